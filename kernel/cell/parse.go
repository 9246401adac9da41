package cell

import (
	"errors"
	"fmt"
	"go/ast"
	"go/parser"
	"go/scanner"
	"go/token"
	"slices"
	"strconv"
	"strings"

	"github.com/cahier-go/cahier/kernel/worker/wire"
)

// A parsed cell.
type parsed struct {
	src     *Source
	fset    *token.FileSet
	header  string // begins each chunk
	imports []importSpec
	dots    []string // the packages imported with a dot, by this cell or earlier
	decls   []*decl

	body       chunk
	statements []ast.Stmt   // in the order in which they run
	variables  []*ast.Ident // that they declare
	last       ast.Expr     // the expression that ends the cell, or nil
	isQuiet    bool         // a semicolon follows it
}

type importSpec struct {
	name, path string // name is empty unless it was given
	at         Position
}

func parse(fset *token.FileSet, src *Source, dots []string) (*parsed, error) {
	spans, err := split(src)
	if err != nil {
		return nil, err
	}
	p := &parsed{src: src, fset: fset, header: "package main;", dots: slices.Clone(dots)}
	// Dot imports change the header, so the imports go first.
	var others []span
	for _, at := range spans {
		switch text := src.Text[at.start:at.end]; {
		case strings.HasPrefix(text, "package"):
			_, err = p.parseChunk(src.piece(at))
		case strings.HasPrefix(text, "import"):
			err = p.parseImports(at)
		default:
			others = append(others, at)
		}
		if err != nil {
			return nil, err
		}
	}
	for _, path := range p.dots {
		p.header += "import . " + strconv.Quote(path) + ";"
	}
	var faults Diagnostics
	for _, at := range others {
		faults = appendFault(faults, p.parseDeclaration(at))
	}
	if faults = appendFault(faults, p.parseStatements(without(src.Text, spans))); faults != nil {
		// Later syntax errors tend to follow from the first.
		return nil, Diagnostics{slices.MinFunc(faults, func(a, b Diagnostic) int { return a.Line - b.Line })}
	}
	return p, nil
}

func appendFault(faults Diagnostics, err error) Diagnostics {
	var more Diagnostics
	errors.As(err, &more)
	return append(faults, more...)
}

func (p *parsed) parseChunk(text string) (chunk, error) {
	file, err := parser.ParseFile(p.fset, "", text, 0)
	var list scanner.ErrorList
	if errors.As(err, &list) {
		first := slices.MinFunc(list, func(a, b *scanner.Error) int { return a.Pos.Offset - b.Pos.Offset })
		return chunk{}, Diagnostics{explainSyntax(p.src, positionOf(first.Pos), first.Msg)}
	}
	return chunk{text: text, base: file.FileStart, file: file}, nil
}

func (p *parsed) position(pos token.Pos) Position { return positionOf(p.fset.Position(pos)) }

func (p *parsed) parseImports(at span) error {
	c, err := p.parseChunk(p.header + p.src.piece(at))
	if err != nil {
		return err
	}
	for _, spec := range c.file.Imports {
		found := importSpec{at: p.position(spec.Path.Pos())}
		found.path, _ = strconv.Unquote(spec.Path.Value)
		if spec.Name != nil {
			found.name = spec.Name.Name
		}
		if found.name == "." && !slices.Contains(p.dots, found.path) {
			p.dots = append(p.dots, found.path)
		}
		p.imports = append(p.imports, found)
	}
	return nil
}

// parseDeclaration cuts a group into its names, so that a later cell can
// replace one of them alone.
func (p *parsed) parseDeclaration(at span) error {
	text := p.header + p.src.piece(at)
	c, err := p.parseChunk(text)
	if err != nil {
		return err
	}
	shift := at.end - len(text) - int(c.base)
	spanOf := func(n ast.Node) span { return span{int(n.Pos()) + shift, int(n.End()) + shift} }
	group, ok := c.file.Decls[len(c.file.Decls)-1].(*ast.GenDecl)
	if !ok {
		p.add(newDecl(c), at)
		return nil
	}
	var values *ast.ValueSpec // the last one with values, which bare names repeat
	for iota, spec := range group.Specs {
		var texts []string
		if constant, ok := spec.(*ast.ValueSpec); ok {
			if constant.Values != nil || constant.Type != nil || values == nil {
				values = constant
			}
			if len(constant.Names) != len(values.Values) {
				return p.src.errorAt(spanOf(spec).start, "each constant needs exactly one value", "")
			}
			for i, name := range constant.Names {
				texts = append(texts, p.constantText(name, values.Type, values.Values[i], iota, spanOf))
			}
		} else {
			texts = []string{"type " + p.src.piece(spanOf(spec))}
		}
		for _, text := range texts {
			if c, err = p.parseChunk(p.header + text); err != nil {
				return err
			}
			p.add(newDecl(c), at)
		}
	}
	return nil
}

func (p *parsed) constantText(name *ast.Ident, typ, value ast.Expr, iota int, spanOf func(ast.Node) span) string {
	text := "const " + p.src.piece(spanOf(name))
	if typ != nil {
		text += " " + p.src.piece(spanOf(typ))
	}
	text += " = "
	rest := spanOf(value)
	eachName(value, func(id *ast.Ident) {
		if id.Name == "iota" {
			text += p.src.piece(span{rest.start, spanOf(id).start}) + strconv.Itoa(iota) + " "
			rest.start = spanOf(id).end
		}
	})
	return text + p.src.piece(rest)
}

func newDecl(c chunk) *decl {
	d := &decl{chunk: c, node: c.file.Decls[len(c.file.Decls)-1]}
	switch node := d.node.(type) {
	case *ast.FuncDecl:
		d.kind, d.ident = Function, node.Name
		if node.Recv != nil {
			d.kind = Method
			if len(node.Recv.List) > 0 {
				d.receiver = baseName(node.Recv.List[0].Type)
			}
		}
	case *ast.GenDecl:
		switch spec := node.Specs[0].(type) {
		case *ast.TypeSpec:
			d.kind, d.ident = Type, spec.Name
		case *ast.ValueSpec:
			d.kind, d.ident = Constant, spec.Names[0]
			if node.Tok == token.VAR {
				d.kind = Variable
			}
		}
	}
	d.name = d.ident.Name
	d.scan(d.node)
	if d.kind == Method { // its name is no reference
		d.free = freeNames(&ast.FuncDecl{Recv: d.function().Recv, Name: ast.NewIdent("_"), Type: d.function().Type, Body: d.function().Body})
	}
	return d
}

// baseName returns the T of T, *T or T[K].
func baseName(typ ast.Expr) string {
	switch typ := ast.Unparen(typ).(type) {
	case *ast.Ident:
		return typ.Name
	case *ast.StarExpr:
		return baseName(typ.X)
	case *ast.IndexExpr:
		return baseName(typ.X)
	case *ast.IndexListExpr:
		return baseName(typ.X)
	}
	return ""
}

func (p *parsed) add(d *decl, whole span) {
	d.at, d.written = p.position(d.ident.Pos()), p.src.Text[whole.start:whole.end]
	if d.doc = p.src.commentAbove(d.at.Line); d.doc == "" {
		d.doc = p.src.commentAbove(p.src.position(whole.start).Line)
	}
	if d.isTransient() {
		d.name = fmt.Sprintf("%s%s%04d", hidden, d.name, len(p.decls))
	}
	p.decls = append(p.decls, d)
}

func (p *parsed) parseStatements(text string) (err error) {
	p.body, err = p.parseChunk(p.header + "func " + wire.RunFunction + "() {" + p.src.position(0).directive() + text + "\n}")
	if err != nil {
		return err
	}
	body := p.runFunction().Body
	p.body.scan(body)
	p.statements = slices.DeleteFunc(body.List, func(s ast.Stmt) bool { _, empty := s.(*ast.EmptyStmt); return empty })
	if n := len(p.statements); n > 0 {
		if last, ok := p.statements[n-1].(*ast.ExprStmt); ok {
			p.last = last.X
			p.isQuiet = strings.HasPrefix(p.body.text[last.End()-p.body.base:], ";")
		}
	}
	p.hoistVariables()
	for _, statement := range p.statements {
		p.variables = append(p.variables, declaredBy(statement)...)
	}
	return nil
}

func (p *parsed) runFunction() *ast.FuncDecl {
	return p.body.file.Decls[len(p.body.file.Decls)-1].(*ast.FuncDecl)
}

// declaredBy returns the names on the left of a var or := statement.
func declaredBy(statement ast.Stmt) (names []*ast.Ident) {
	switch s := statement.(type) {
	case *ast.LabeledStmt:
		return declaredBy(s.Stmt)
	case *ast.AssignStmt:
		for _, left := range s.Lhs {
			if id, ok := left.(*ast.Ident); ok && s.Tok == token.DEFINE {
				names = append(names, id)
			}
		}
	case *ast.DeclStmt:
		for _, spec := range s.Decl.(*ast.GenDecl).Specs {
			if values, ok := spec.(*ast.ValueSpec); ok {
				names = append(names, values.Names...)
			}
		}
	}
	return slices.DeleteFunc(names, func(id *ast.Ident) bool { return id.Name == "_" })
}
