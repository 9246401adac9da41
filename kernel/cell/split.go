package cell

import (
	"fmt"
	"go/scanner"
	"go/token"
	"strings"
)

// Limits on one cell, far above what anyone writes.
const (
	MaxSize    = 4 << 20
	maxNesting = 500
)

type lexeme struct {
	offset int
	token  token.Token
	text   string
}

// lex returns the tokens of text without its comments, and the first complaint.
func lex(text string) (tokens []lexeme, complaint string) {
	file := token.NewFileSet().AddFile("", -1, len(text))
	var s scanner.Scanner
	s.Init(file, []byte(text), func(_ token.Position, message string) {
		if complaint == "" {
			complaint = message
		}
	}, 0)
	for {
		pos, tok, literal := s.Scan()
		if tok == token.EOF {
			return tokens, complaint
		}
		tokens = append(tokens, lexeme{file.Offset(pos), tok, literal})
	}
}

func (l lexeme) nesting() int {
	switch l.token {
	case token.LPAREN, token.LBRACK, token.LBRACE:
		return +1
	case token.RPAREN, token.RBRACK, token.RBRACE:
		return -1
	}
	return 0
}

// split finds the parts of a cell that cannot stand inside a function, or must
// not: the package clause, imports, constants, types and functions.
func split(src *Source) (declarations []span, err error) {
	if len(src.Text) > MaxSize {
		return nil, src.errorAt(0, "this cell is larger than 4 MiB", "Put the data in a file, and read it from the cell.")
	}
	tokens, _ := lex(src.Text)
	var open []lexeme
	start := -1
	for i, t := range tokens {
		if len(open) == 0 && (i == 0 || tokens[i-1].token == token.SEMICOLON) && startsDeclaration(tokens[i:]) {
			start = t.offset
		}
		switch change := t.nesting(); {
		case change > 0 && len(open) == maxNesting:
			return nil, src.errorAt(t.offset, fmt.Sprintf("brackets are nested more than %d deep", maxNesting), "")
		case change > 0:
			open = append(open, t)
		case change < 0 && len(open) == 0:
			return nil, src.errorAt(t.offset, fmt.Sprintf("this %s closes nothing", t.token), "")
		case change < 0:
			open = open[:len(open)-1]
		case t.token == token.SEMICOLON && len(open) == 0 && start >= 0:
			declarations, start = append(declarations, span{start, t.offset}), -1
		}
	}
	if start >= 0 {
		declarations = append(declarations, span{start, len(src.Text)})
	}
	return declarations, nil
}

func startsDeclaration(tokens []lexeme) bool {
	switch tokens[0].token {
	case token.PACKAGE, token.IMPORT, token.CONST, token.TYPE:
		return true
	case token.FUNC:
		// A method has a name and a "(" after its first brackets; a literal has not.
		depth := 0
		for i, t := range tokens[1:] {
			if depth += t.nesting(); depth == 0 {
				rest := tokens[i+2:]
				return t.token == token.IDENT || len(rest) > 1 && rest[0].token == token.IDENT && rest[1].token == token.LPAREN
			}
		}
	}
	return false
}

// without returns text with the spans blanked, so that the rest keeps its place.
func without(text string, spans []span) string {
	rest := []byte(text)
	for _, at := range spans {
		for i := at.start; i < at.end; i++ {
			if rest[i] != '\n' {
				rest[i] = ' '
			}
		}
	}
	return string(rest)
}

func (s *Source) errorAt(offset int, message, hint string) error {
	return Diagnostics{{Position: s.position(offset), Message: message, Hint: hint}}
}

// unclosed returns the brackets that are still open at the end of tokens.
func unclosed(tokens []lexeme) (open []lexeme) {
	for _, t := range tokens {
		if change := t.nesting(); change > 0 {
			open = append(open, t)
		} else if change < 0 && len(open) > 0 {
			open = open[:len(open)-1]
		}
	}
	return open
}

// Readiness says whether a text is a whole cell. It is unfinished if more lines
// could complete it; depth is then the number of brackets left open.
func Readiness(text string) (valid, unfinished bool, depth int) {
	if _, err := parse(token.NewFileSet(), NewSource(text), nil); err == nil {
		return true, false, 0
	}
	tokens, complaint := lex(text)
	if complaint != "" {
		return false, strings.HasPrefix(complaint, "raw string") || strings.HasPrefix(complaint, "comment"), 0
	}
	if _, err := split(NewSource(text)); err != nil || len(tokens) == 0 {
		return false, false, 0
	}
	depth = len(unclosed(tokens))
	return false, depth > 0 || tokens[len(tokens)-1].token != token.SEMICOLON, depth
}

// fingerprint is the same for texts that differ only in layout and comments.
func fingerprint(text string) string {
	tokens, _ := lex(text)
	var b strings.Builder
	for i, t := range tokens {
		if t.token != token.SEMICOLON {
			b.WriteString(t.token.String() + t.text + " ")
		} else if i+1 < len(tokens) && tokens[i+1].nesting() >= 0 {
			b.WriteString("; ")
		}
	}
	return b.String()
}
