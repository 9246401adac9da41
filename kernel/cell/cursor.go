package cell

import (
	"go/ast"
	"go/token"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// cursorName stands for the name that is being typed.
const cursorName = hidden + "here"

func isNameRune(r rune) bool { return r == '_' || unicode.IsLetter(r) || unicode.IsDigit(r) }

// nameAround returns the extent of the identifier that touches offset.
func nameAround(text string, offset int) span {
	return span{
		len(strings.TrimRightFunc(text[:offset], isNameRune)),
		len(text) - len(strings.TrimLeftFunc(text[offset:], isNameRune)),
	}
}

// clamp moves an offset onto the start of a character of text, or its end.
func clamp(text string, offset int) int {
	offset = min(max(offset, 0), len(text))
	for offset > 0 && offset < len(text) && !utf8.RuneStart(text[offset]) {
		offset--
	}
	return offset
}

// A focus is a name in unfinished code, with all that could be learned around it.
type focus struct {
	*checker
	id   *ast.Ident
	path []ast.Node // the nodes around it, innermost first
}

// focusOn checks the text before + name + after, mending it until it parses.
// It returns nil if nothing helps, or if the name is in a comment or a string.
func (s *State) focusOn(before, name, after string, packages Packages) *focus {
	lineStart := strings.LastIndexByte(before, '\n') + 1
	// If the fault is further up, the last line may make sense alone.
	for _, before := range []string{before, without(before, []span{{0, lineStart}})} {
		for _, ending := range endings(before+name, after) {
			src := NewSource(before + name + ending)
			cell, err := parse(s.fset, src, s.dots)
			if err != nil {
				continue
			}
			// An import that is not there yet must not start a download.
			cell.imports = slices.DeleteFunc(cell.imports, func(spec importSpec) bool { return !slices.Contains(packages.Paths(), spec.path) })
			if c, err := s.check(cell, packages); err == nil {
				return c.find(src.position(len(before)))
			}
		}
	}
	return nil
}

// endings returns ways to finish text, likeliest first.
func endings(text, after string) []string {
	tokens, _ := lex(text)
	closers := ""
	for _, bracket := range slices.Backward(unclosed(tokens)) {
		closers += map[token.Token]string{token.LPAREN: ")", token.LBRACK: "]", token.LBRACE: "}"}[bracket.token]
	}
	all := []string{after, closers}
	const deepest = 6 // brackets that one statement may have open
	for i := range min(len(closers), deepest) + 1 {
		// The rest of an if, for, switch, case or func line.
		for _, missing := range []string{" {}", ":", "; {}", ";; {}", " int {}", " int"} {
			all = append(all, closers[:i]+missing+closers[i:])
		}
	}
	return all
}

func (c *checker) find(at Position) (found *focus) {
	roots := []ast.Node{c.run.Body}
	for _, d := range c.cell.decls {
		roots = append(roots, d.node)
	}
	for _, root := range roots {
		ast.PreorderStack(root, nil, func(n ast.Node, stack []ast.Node) bool {
			if id, ok := n.(*ast.Ident); ok && c.cell.position(id.Pos()) == at {
				found = &focus{c, id, slices.Clone(stack)}
				slices.Reverse(found.path)
			}
			return true
		})
	}
	return found
}

// selected returns the x of x.name, or nil.
func (f *focus) selected() ast.Expr {
	if selector, ok := f.path[0].(*ast.SelectorExpr); ok && selector.Sel == f.id {
		return selector.X
	}
	return nil
}
