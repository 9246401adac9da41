package markup

import (
	"fmt"
	"go/scanner"
	"go/token"
	"html"
	"strings"
)

// Code returns a listing, highlighted if its language is "go". Each line is an
// element, so that a long one wraps with a hanging indent.
func Code(language, source string) string {
	source = strings.TrimRight(strings.ReplaceAll(source, "\r", ""), "\n")
	classes := make([]byte, len(source))
	if language == "go" {
		classifyGo(source, classes)
	}
	var b strings.Builder
	b.WriteString(`<pre class="code">`)
	for start := 0; start <= len(source); {
		line, _, _ := strings.Cut(source[start:], "\n")
		text := strings.TrimLeft(line, "\t")
		// Tabs would be measured from the hanging indent, so they become spaces.
		const tab = 4
		indent := tab * (len(line) - len(text))
		if indent > 0 {
			fmt.Fprintf(&b, `<span class="line" style="--indent:%dch">%s`, min(indent, 40), strings.Repeat(" ", indent))
		} else {
			b.WriteString(`<span class="line">`)
		}
		for i, end := start+len(line)-len(text), start+len(line); i < end; {
			j := i
			for j < end && classes[j] == classes[i] {
				j++
			}
			if run := html.EscapeString(source[i:j]); classes[i] == 0 {
				b.WriteString(run)
			} else {
				fmt.Fprintf(&b, `<span class="%c">%s</span>`, classes[i], run)
			}
			i = j
		}
		b.WriteString("\n</span>")
		start += len(line) + 1
	}
	return b.String() + "</pre>"
}

// The classes of highlighted tokens.
const (
	keyword  = 'k'
	comment  = 'c'
	literal  = 's'
	number   = 'n'
	builtin  = 'b'
	declared = 'f'
)

const predeclared = " any append bool byte cap clear close comparable complex complex64 complex128 copy delete error false" +
	" float32 float64 imag int int8 int16 int32 int64 iota len make max min new nil panic print println real recover rune" +
	" string true uint uint8 uint16 uint32 uint64 uintptr "

// classifyGo sets the class of each byte of source. The code need not be valid.
func classifyGo(source string, classes []byte) {
	mark := func(start, length int, class byte) {
		for i := start; i < min(start+length, len(classes)); i++ {
			classes[i] = class
		}
	}
	if strings.HasPrefix(source, "%%") { // the rest of a magic's cell may be any language
		first, _, _ := strings.Cut(source, "\n")
		mark(0, len(first), keyword)
		return
	}
	file := token.NewFileSet().AddFile("", -1, len(source))
	var s scanner.Scanner
	s.Init(file, []byte(source), nil, scanner.ScanComments)
	for previous := token.ILLEGAL; ; {
		position, kind, text := s.Scan()
		var class byte
		switch {
		case kind == token.EOF:
			return
		case kind.IsKeyword():
			class = keyword
		case kind == token.COMMENT:
			class = comment
		case kind == token.STRING || kind == token.CHAR:
			class = literal
		case kind == token.INT || kind == token.FLOAT || kind == token.IMAG:
			class = number
		case kind == token.IDENT && (previous == token.FUNC || previous == token.TYPE):
			class = declared
		case kind == token.IDENT && previous != token.PERIOD && among(predeclared, text):
			class = builtin
		}
		if previous = kind; class != 0 {
			mark(file.Offset(position), len(text), class)
		}
	}
}

// Text returns printed output as a terminal would leave it: without colour
// codes, and with each line as it was after its last carriage return.
func Text(output string) string {
	lines := strings.Split(strings.ToValidUTF8(output, "\uFFFD"), "\n")
	for i, line := range lines {
		line = strings.TrimRight(line, "\r")
		line = line[strings.LastIndexByte(line, '\r')+1:]
		parts := strings.Split(line, "\x1b[")
		for j := 1; j < len(parts); j++ {
			rest := strings.TrimLeft(parts[j], "0123456789;?")
			parts[j] = rest[min(1, len(rest)):]
		}
		lines[i] = strings.Map(func(r rune) rune {
			if r < ' ' && r != '\t' {
				return -1
			}
			return r
		}, strings.Join(parts, ""))
	}
	return strings.Replace(Code("", strings.Join(lines, "\n")), `class="code"`, `class="printed"`, 1)
}
