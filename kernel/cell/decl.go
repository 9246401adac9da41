package cell

import (
	"go/ast"
	"go/token"
	"go/types"
	"maps"
	"slices"
	"strings"
)

// Kind is what a name stands for.
type Kind string

// The kinds of name. The first five are those that a cell declares.
const (
	Constant Kind = "constant"
	Type     Kind = "type"
	Function Kind = "function"
	Method   Kind = "method"
	Variable Kind = "variable"
	Field    Kind = "field"
	Package  Kind = "package"
	Keyword  Kind = "keyword"
)

// A chunk is a part of a cell that was parsed as a file of its own.
type chunk struct {
	text string
	base token.Pos // the position of text[0]
	file *ast.File
	free []string // the names that it may take from outside; a few too many do no harm
	// selectors are the x.y in which x is free, and so may be a package.
	selectors []*ast.SelectorExpr
	imports   map[string]string // of those found to be packages: name to path
}

func (c *chunk) slice(from, to token.Pos) string { return c.text[from-c.base : to-c.base] }

// isFree reports whether an identifier is declared outside its chunk.
func isFree(id *ast.Ident) bool {
	return id.Obj == nil // the parser's guess is enough to choose what to type-check
}

// scan finds the free names of node.
func (c *chunk) scan(node ast.Node) {
	c.free = freeNames(node)
	c.imports = map[string]string{}
	ast.Inspect(node, func(n ast.Node) bool {
		if selector, ok := n.(*ast.SelectorExpr); ok {
			if id, ok := selector.X.(*ast.Ident); ok && isFree(id) {
				c.selectors = append(c.selectors, selector)
			}
		}
		return true
	})
}

func freeNames(node ast.Node) []string {
	names := map[string]bool{}
	eachName(node, func(id *ast.Ident) {
		if isFree(id) {
			names[id.Name] = true
		}
	})
	return slices.Sorted(maps.Keys(names))
}

// eachName visits the identifiers of node, except those after a dot.
func eachName(node ast.Node, visit func(*ast.Ident)) {
	ast.Inspect(node, func(n ast.Node) bool {
		switch n := n.(type) {
		case *ast.SelectorExpr:
			eachName(n.X, visit)
			return false
		case *ast.Ident:
			visit(n)
		}
		return true
	})
}

func (c *chunk) importsKey() string {
	return strings.Join(slices.Sorted(maps.Values(c.imports)), " ")
}

// A decl declares one name. It does not change once its cell is accepted.
type decl struct {
	chunk
	name     string // "T.m" for a method
	kind     Kind
	node     ast.Decl
	ident    *ast.Ident
	receiver string // of a method: its type's name
	at       Position
	doc      string
	written  string // as the user wrote it

	// A variable's declaration is made up, from the type that it was found to have.
	typeText string
	layout   string
	secret   []*types.TypeName // unexported library types in it, which typeText numbers
}

// fingerprint changes when the declaration's meaning may have.
func (d *decl) fingerprint() string {
	if d.kind == Function || d.kind == Method {
		return d.written + d.importsKey() // its layout matters: stack traces go by line
	}
	return fingerprint(d.text) + d.importsKey()
}

func (d *decl) function() *ast.FuncDecl {
	function, _ := d.node.(*ast.FuncDecl)
	return function
}

// isTransient reports whether nothing can refer to the declaration: init and _.
func (d *decl) isTransient() bool {
	return d.ident.Name == "_" || d.kind == Function && d.ident.Name == "init"
}

func within(node ast.Node, pos token.Pos) bool { return node.Pos() <= pos && pos <= node.End() }
