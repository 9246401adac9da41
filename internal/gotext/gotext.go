// Package gotext looks into Go cells by their tokens alone, so that it also
// works on code that does not compile.
package gotext

import (
	"go/scanner"
	"go/token"
	"slices"
	"strings"
)

// A Token is a word or a sign of a cell. Comments are left out.
type Token struct {
	Kind   token.Token
	Text   string
	Offset int
	Depth  int // how many brackets are open around it
}

// Tokens splits a cell into tokens.
func Tokens(code string) []Token {
	file := token.NewFileSet().AddFile("", -1, len(code))
	var s scanner.Scanner
	s.Init(file, []byte(code), nil, 0)
	var tokens []Token
	for depth := 0; ; {
		pos, kind, text := s.Scan()
		switch kind {
		case token.EOF:
			return tokens
		case token.RPAREN, token.RBRACK, token.RBRACE:
			depth = max(depth-1, 0)
		}
		if text == "" || kind == token.SEMICOLON {
			text = kind.String()
		}
		tokens = append(tokens, Token{kind, text, file.Offset(pos), depth})
		if kind == token.LPAREN || kind == token.LBRACK || kind == token.LBRACE {
			depth++
		}
	}
}

// Same reports whether two cells differ only in layout and comments.
func Same(a, b string) bool { return slices.Equal(words(a), words(b)) }

func words(code string) (texts []string) {
	for _, t := range Tokens(code) {
		if t.Kind != token.SEMICOLON {
			texts = append(texts, t.Text)
		}
	}
	return texts
}

// Declared returns the names that a cell declares at its top level, in order.
// Methods are not among them.
func Declared(code string) []string {
	first, _, _ := strings.Cut(strings.TrimSpace(code), "\n")
	if strings.HasPrefix(first, "%%") {
		if fields := strings.Fields(first); len(fields) > 1 && token.IsIdentifier(fields[1]) {
			return fields[1:2]
		}
	}
	var names []string
	tokens := Tokens(code)
	inGroup, inHeader := false, false // within "var (...)"; between "for" and its block
	for i, t := range tokens {
		starts := i == 0 || tokens[i-1].Kind == token.SEMICOLON || inGroup && tokens[i-1].Kind == token.LPAREN
		inGroup = inGroup && (t.Depth > 0 || t.Kind == token.LPAREN)
		inHeader = inHeader && (t.Depth > 0 || t.Kind != token.LBRACE)
		switch {
		case !starts || inHeader:
		case inGroup && t.Depth == 1:
			list, _ := nameList(tokens[i:])
			names = append(names, list...)
		case t.Depth > 0:
		case t.Kind == token.FOR || t.Kind == token.IF || t.Kind == token.SWITCH:
			inHeader = true
		case t.Kind == token.FUNC || t.Kind == token.VAR || t.Kind == token.CONST || t.Kind == token.TYPE:
			list, next := nameList(tokens[i+1:])
			names = append(names, list...)
			inGroup = t.Kind != token.FUNC && len(list) == 0 && next == token.LPAREN
		default:
			if list, next := nameList(tokens[i:]); next == token.DEFINE {
				names = append(names, list...)
			}
		}
	}
	return slices.DeleteFunc(names, func(name string) bool { return name == "_" })
}

// nameList reads "a, b, c" and returns the kind of the token that follows.
func nameList(tokens []Token) (names []string, next token.Token) {
	for i, t := range tokens {
		switch {
		case i%2 == 0 && t.Kind == token.IDENT:
			names = append(names, t.Text)
		case i%2 == 0 || t.Kind != token.COMMA:
			return names, t.Kind
		}
	}
	return names, token.EOF
}

// Inert reports whether running a cell calls nothing: it only declares, and
// gives its variables plain values.
func Inert(code string) bool {
	var first Token // of the statement at the top level
	tokens := Tokens(code)
	for i, t := range tokens {
		if i == 0 || tokens[i-1].Kind == token.SEMICOLON && tokens[i-1].Depth == 0 {
			first = t
		}
		switch first.Kind {
		case token.TYPE, token.CONST, token.IMPORT, token.SEMICOLON:
		case token.FUNC:
			isCalled := t.Depth == 0 && t.Kind == token.LPAREN && tokens[i-1].Kind == token.RBRACE
			if isCalled || t.Depth == 0 && (t.Text == "main" || t.Text == "init") {
				return false
			}
		case token.VAR, token.IDENT:
			if t.Kind == token.LPAREN || t.Kind == token.ARROW || t.Kind == token.COLON && t.Depth == 0 {
				return false
			}
		default:
			return false
		}
	}
	return true
}
