package cell

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"maps"
	"slices"
	"strings"

	"github.com/cahier-go/cahier/internal/lazy"
)

var directives = lazy.Regexp(`/\*line [^*]*\*/`)

// A checker type-checks a cell among the declarations that it touches.
//
// It works in rounds. A round can show that a variable has this or that type,
// that a name is a package, or that something old no longer fits; the next
// round starts from that knowledge. Two rounds are usual.
type checker struct {
	before, next *State
	cell         *parsed
	packages     Packages
	shadowed     map[string]*decl // old variables that the cell declares again with another type
	importErrors map[string]error // by the name of a package that was wanted and does not build
	dropped      []string         // old variables and methods that the cell makes obsolete

	// The last round.
	decls  []*decl
	pkg    *types.Package
	info   *types.Info
	scope  *types.Scope // of the variables that the statements declare
	run    *ast.FuncDecl
	faults map[*decl][]types.Error // those of the statements are under nil
	unused map[token.Pos]bool      // variables and labels
	uses   map[*decl][]*decl
	bad    map[*decl]*decl // for each one that cannot be compiled, the one with the fault
}

func (s *State) check(cell *parsed, packages Packages) (*checker, error) {
	c := &checker{before: s, next: s.clone(), cell: cell, packages: packages, shadowed: map[string]*decl{}, importErrors: map[string]error{}}
	if err := c.declare(); err != nil {
		return nil, err
	}
	c.resolveCertainPackages()
	// Each round settles something, so the bound is only a safeguard.
	for range 100 + len(cell.variables) {
		c.round()
		if !c.dropObsolete() && !c.resolveShadowedNames() && !c.inferVariables() {
			break
		}
	}
	return c, nil
}

// declare puts the cell's imports and declarations in force.
func (c *checker) declare() error {
	if err := c.declareImports(); err != nil {
		return err
	}
	seen := map[string]bool{}
	add := func(d *decl) error {
		if seen[d.name] {
			return Diagnostics{{Position: d.at, Message: d.name + " is declared twice in this cell"}}
		}
		seen[d.name], c.next.decls[d.name] = true, d
		delete(c.next.gone, d.name)
		return nil
	}
	for _, methods := range []bool{false, true} { // a method's name depends on the types
		for _, d := range c.cell.decls {
			if (d.kind == Method) != methods {
				continue
			}
			if methods && !d.isTransient() {
				d.receiver = c.unalias(d.receiver)
				d.name = d.receiver + "." + d.ident.Name
			}
			if err := add(d); err != nil {
				return err
			}
		}
	}
	for _, id := range c.cell.variables {
		if seen[id.Name] {
			return Diagnostics{{Position: c.cell.position(id.Pos()), Message: id.Name + " is declared twice in this cell"}}
		}
		if old := c.next.decls[id.Name]; old != nil && old.kind != Variable {
			delete(c.next.decls, id.Name)
		}
	}
	return nil
}

func (c *checker) unalias(name string) string {
	for range len(c.next.decls) { // aliases may form a cycle
		d := c.next.decls[name]
		if d == nil || d.kind != Type || !d.typeSpec().Assign.IsValid() || baseName(d.typeSpec().Type) == "" {
			break
		}
		name = baseName(d.typeSpec().Type)
	}
	return name
}

func (d *decl) typeSpec() *ast.TypeSpec { return d.node.(*ast.GenDecl).Specs[0].(*ast.TypeSpec) }

// relevant returns the declarations that the cell may affect, and all that
// those and the cell's statements may need.
func (c *checker) relevant() []*decl {
	users, methods := map[string][]string{}, map[string][]string{}
	for name, d := range c.next.decls {
		for _, used := range d.free {
			users[used] = append(users[used], name)
		}
		if d.kind == Method {
			users[name] = append(users[name], d.receiver)
			methods[d.receiver] = append(methods[d.receiver], name)
		}
	}
	var roots []string
	for _, d := range c.cell.decls {
		roots = append(roots, d.name)
	}
	for _, id := range c.cell.variables {
		roots = append(roots, id.Name)
	}
	roots = append(closure(roots, func(name string) []string { return users[name] }), c.cell.body.free...)
	for _, old := range c.shadowed {
		roots = append(roots, old.free...)
	}
	var decls []*decl
	for _, name := range closure(roots, func(name string) []string {
		if d := c.next.decls[name]; d != nil {
			return slices.Concat(d.free, methods[name])
		}
		return nil
	}) {
		if d := c.next.decls[name]; d != nil {
			decls = append(decls, d)
		}
	}
	return decls
}

// closure returns, in order, all that can be reached from roots.
func closure(roots []string, next func(string) []string) []string {
	seen := map[string]bool{}
	for queue := slices.Clone(roots); len(queue) > 0; queue = queue[1:] {
		if !seen[queue[0]] {
			seen[queue[0]], queue = true, append(queue, next(queue[0])...)
		}
	}
	return slices.Sorted(maps.Keys(seen))
}

func (c *checker) round() {
	c.decls = c.relevant()
	c.pkg = types.NewPackage("main", "main")
	c.predeclare()
	c.info = &types.Info{
		Types: map[ast.Expr]types.TypeAndValue{}, Defs: map[*ast.Ident]types.Object{}, Uses: map[*ast.Ident]types.Object{},
		Selections: map[*ast.SelectorExpr]*types.Selection{}, Scopes: map[ast.Node]*types.Scope{},
	}
	statements := c.statementsFile()
	files := []*ast.File{statements}
	owners := map[*token.File]*decl{c.cell.fset.File(c.cell.body.base): nil}
	for _, d := range c.decls {
		files, owners[c.cell.fset.File(d.base)] = append(files, d.file), d
	}
	c.faults, c.unused = map[*decl][]types.Error{}, map[token.Pos]bool{}
	config := types.Config{Importer: c.packages, Error: func(err error) {
		fault, _ := err.(types.Error) //nolint:errorlint // the checker passes nothing else
		if owner, ok := owners[c.cell.fset.File(fault.Pos)]; ok && !c.isAllowed(fault) {
			c.faults[owner] = append(c.faults[owner], fault)
		}
	}}
	_ = types.NewChecker(&config, c.cell.fset, c.pkg, c.info).Files(files)
	c.scope = c.info.Scopes[c.run.Body.List[0]]
	c.uses = map[*decl][]*decl{}
	for _, d := range c.decls {
		c.uses[d] = c.usedBy(d.node)
	}
	c.findBad()
}

// statementsFile wraps the statements in a function. Its parameters are the old
// variables that the cell replaces, which are visible until it does.
func (c *checker) statementsFile() *ast.File {
	original := c.cell.runFunction()
	block := *original.Body
	block.List = c.cell.statements
	params := new(ast.FieldList)
	for _, name := range slices.Sorted(maps.Keys(c.shadowed)) {
		params.List = append(params.List, &ast.Field{Names: []*ast.Ident{ast.NewIdent(name)}, Type: c.shadowed[name].valueSpec().Type})
	}
	c.run = &ast.FuncDecl{
		Name: original.Name, Type: &ast.FuncType{Func: original.Pos(), Params: params},
		Body: &ast.BlockStmt{Lbrace: block.Lbrace, List: []ast.Stmt{&block}, Rbrace: block.Rbrace},
	}
	file := *c.cell.body.file
	file.Decls = append(slices.Clone(file.Decls[:len(file.Decls)-1]), c.run)
	return &file
}

func (d *decl) valueSpec() *ast.ValueSpec { return d.node.(*ast.GenDecl).Specs[0].(*ast.ValueSpec) }

// isAllowed reports whether a notebook permits what Go does not.
func (c *checker) isAllowed(fault types.Error) bool {
	switch message := fault.Msg; {
	case strings.Contains(message, "declared and not used"):
		c.unused[fault.Pos] = true
		return true
	case strings.HasPrefix(message, "no new variables"):
		return slices.ContainsFunc(c.cell.statements, func(s ast.Stmt) bool {
			assignment, ok := s.(*ast.AssignStmt)
			return ok && assignment.TokPos == fault.Pos
		})
	case strings.HasSuffix(message, " is not used"):
		return c.cell.last != nil && within(c.cell.last, fault.Pos) && !insideLiteral(c.cell.last, fault.Pos)
	default:
		return strings.HasPrefix(message, "\t") || // the second part of an error
			strings.Contains(message, "imported and not used") || strings.HasSuffix(message, "not exported by package "+hidden)
	}
}

func insideLiteral(root ast.Node, pos token.Pos) (inside bool) {
	ast.Inspect(root, func(n ast.Node) bool {
		if literal, ok := n.(*ast.FuncLit); ok && within(literal.Body, pos) {
			inside = true
		}
		return !inside
	})
	return inside
}

// declOf returns the declaration of an object, if it is one of the session's.
func (c *checker) declOf(object types.Object) *decl {
	if object == nil || object.Pkg() != c.pkg {
		return nil
	}
	if object.Parent() == c.pkg.Scope() {
		return c.next.decls[object.Name()]
	}
	if method, ok := object.(*types.Func); ok && method.Signature().Recv() != nil {
		if named, ok := types.Unalias(deref(method.Signature().Recv().Type())).(*types.Named); ok && named.Obj().Parent() == c.pkg.Scope() {
			return c.next.decls[named.Obj().Name()+"."+method.Name()]
		}
	}
	return nil
}

func deref(t types.Type) types.Type {
	if pointer, ok := t.Underlying().(*types.Pointer); ok {
		return pointer.Elem()
	}
	return t
}

// usedBy returns the session's declarations that some code mentions.
func (c *checker) usedBy(nodes ...ast.Node) (used []*decl) {
	seen := map[*decl]bool{nil: true}
	for _, node := range nodes {
		for n := range ast.Preorder(node) {
			if id, ok := n.(*ast.Ident); ok {
				if d := c.declOf(c.info.Uses[id]); !seen[d] {
					seen[d], used = true, append(used, d)
				}
			}
		}
	}
	return used
}

func (c *checker) findBad() {
	c.bad = map[*decl]*decl{}
	users := map[*decl][]*decl{}
	var queue []*decl
	for _, d := range c.decls {
		for _, used := range c.uses[d] {
			users[used] = append(users[used], d)
		}
		if c.faults[d] != nil {
			c.bad[d], queue = d, append(queue, d)
		}
	}
	for ; len(queue) > 0; queue = queue[1:] {
		for _, user := range users[queue[0]] {
			if c.bad[user] == nil {
				c.bad[user], queue = c.bad[queue[0]], append(queue, user)
			}
		}
	}
}

func (c *checker) isOld(d *decl) bool { return c.before.decls[d.name] == d }

// dropObsolete removes the old variables whose type has changed, and the old
// methods that no longer fit their type.
func (c *checker) dropObsolete() (changed bool) {
	for _, d := range c.decls {
		why := ""
		switch {
		case !c.isOld(d):
		case d.kind == Variable && (c.bad[d] != nil || layoutOf(c.pkg, c.info.Defs[d.ident].Type()) != d.layout):
			why = fmt.Sprintf("%s was dropped when its type changed. Run the cell that declares it again.", d.name)
		case d.kind == Method && c.bad[c.next.decls[d.receiver]] == nil && !c.hasSoundSignature(d):
			why = fmt.Sprintf("The method %s was dropped when a type in its signature changed. Declare it again.", d.name)
		}
		if why != "" {
			c.next.remove(d.name, why)
			c.dropped, changed = append(c.dropped, d.name), true
		}
	}
	return changed
}

func (c *checker) hasSoundSignature(method *decl) bool {
	f := method.function()
	return !slices.ContainsFunc(c.faults[method], func(fault types.Error) bool { return !within(f.Body, fault.Pos) }) &&
		!slices.ContainsFunc(c.usedBy(f.Recv, f.Type), func(d *decl) bool { return c.bad[d] != nil })
}

// inferVariables declares the statements' variables at package level, where
// functions see them. One that keeps its type keeps its storage too.
func (c *checker) inferVariables() (changed bool) {
	for _, name := range c.scope.Names() {
		variable, ok := c.scope.Lookup(name).(*types.Var)
		if !ok {
			continue
		}
		text, secret, ok := c.spellForChecker(variable.Type())
		current := c.next.decls[name]
		if !ok || current != nil && current.typeText == text {
			continue
		}
		at := c.cell.position(variable.Pos())
		declaration, err := c.cell.parseChunk("package main; var " + at.directive() + name + " " + text)
		if err != nil {
			continue
		}
		d := newDecl(declaration)
		d.at, d.doc, d.written = at, c.cell.src.commentAbove(at.Line), strings.TrimSpace(c.cell.src.Line(at.Line))
		d.typeText, d.secret, d.layout = text, secret, layoutOf(c.pkg, variable.Type())
		if current != nil && c.isOld(current) {
			c.shadowed[name] = current
		}
		c.next.decls[name], changed = d, true
		delete(c.next.gone, name)
	}
	return changed
}
