package cell

import (
	"go/ast"
	"go/token"
	"go/types"
	"maps"
	"slices"
	"strings"
)

// Reach is what a cell's statements depend on.
type Reach struct {
	Declares []string
	// Needs lists the earlier cells without which it would not compile, or
	// might see other values.
	Needs []int
	// Calls lists the symbols of other packages that it can reach, as
	// "path.Name" or "path.Type.Method".
	Calls []string
}

// A Ledger follows the cells of a notebook, in order, to tell their Reach.
type Ledger struct {
	decls    map[string]fact
	methods  map[string][]string
	setters  map[string][]fact // the statements that have set each variable
	changers map[string][]int  // the cells that may have changed it
	imports  map[string]int
	needs    map[int][]int
}

// A fact is about one declaration or statement.
type fact struct {
	cell    int
	uses    []string
	calls   []string
	sets    []string // variables that it assigns to, in whole or in part
	changes []string // those, and the ones that it gives a callee the means to change
}

// NewLedger returns the ledger of an empty notebook.
func NewLedger() *Ledger {
	return &Ledger{
		decls: map[string]fact{}, methods: map[string][]string{}, setters: map[string][]fact{},
		changers: map[string][]int{}, imports: map[string]int{}, needs: map[int][]int{},
	}
}

// Add enters the cell with the given index.
func (l *Ledger) Add(index int, plan *Plan) (reach Reach) {
	c := plan.checker
	for _, spec := range c.cell.imports {
		l.imports[spec.path] = index
	}
	var roots, statements []fact
	for _, d := range c.cell.decls {
		f := c.factOf(index, d.node)
		l.decls[d.name], roots = f, append(roots, f)
		if d.kind == Method {
			l.methods[d.receiver] = append(l.methods[d.receiver], d.name)
		}
		if !d.isTransient() {
			reach.Declares = append(reach.Declares, d.name)
		}
		if d.isTransient() || d.name == "main" {
			statements = append(statements, f)
		}
	}
	for _, statement := range c.cell.statements {
		statements = append(statements, c.factOf(index, statement))
	}
	roots = append(roots, statements...)
	reach.Needs, reach.Calls = l.follow(index, roots)
	for _, path := range c.cell.dots {
		reach.Needs = append(reach.Needs, l.imports[path])
	}
	for _, chunk := range c.newChunks() {
		for _, path := range chunk.imports {
			if cell, ok := l.imports[path]; ok {
				reach.Needs = append(reach.Needs, cell)
			}
		}
	}
	for _, cell := range slices.Clone(reach.Needs) {
		reach.Needs = append(reach.Needs, l.needs[cell]...)
	}
	slices.Sort(reach.Needs)
	reach.Needs = slices.DeleteFunc(slices.Compact(reach.Needs), func(cell int) bool { return cell == index })
	l.needs[index] = reach.Needs

	for _, id := range c.cell.variables {
		delete(l.setters, id.Name)
		delete(l.changers, id.Name)
		l.decls[id.Name] = c.factOf(index, c.next.decls[id.Name].valueSpec().Type)
		if !slices.Contains(reach.Declares, id.Name) {
			reach.Declares = append(reach.Declares, id.Name)
		}
	}
	for _, f := range statements {
		l.recordEffects(f)
	}
	return reach
}

func (l *Ledger) recordEffects(statement fact) {
	set, changed := statement.sets, statement.changes
	for _, name := range closure(statement.uses, func(name string) []string { return l.decls[name].uses }) {
		set, changed = slices.Concat(set, l.decls[name].sets), slices.Concat(changed, l.decls[name].changes)
	}
	for _, name := range set {
		l.setters[name] = append(l.setters[name], statement)
	}
	for _, name := range changed {
		l.changers[name] = append(l.changers[name], statement.cell)
	}
}

func (l *Ledger) follow(index int, roots []fact) (cells []int, calls []string) {
	called := map[string]bool{}
	enter := func(facts ...fact) (uses []string) {
		for _, f := range facts {
			cells, uses = append(cells, f.cell), append(uses, f.uses...)
			for _, symbol := range f.calls {
				called[symbol] = true
			}
		}
		return uses
	}
	closure(enter(roots...), func(name string) []string {
		f, ok := l.decls[name]
		if !ok {
			return nil
		}
		cells = append(cells, l.changers[name]...)
		return slices.Concat(enter(f), enter(l.setters[name]...), l.methods[name])
	})
	return append(cells, index), slices.Sorted(maps.Keys(called))
}

func (c *checker) factOf(index int, root ast.Node) fact {
	f := fact{cell: index}
	variable := func(expr ast.Expr) []string {
		if id := rootName(expr); id != nil {
			if v, ok := c.info.ObjectOf(id).(*types.Var); ok && (v.Parent() == c.scope || v.Parent() == c.pkg.Scope() || c.isShadowed(v)) {
				return []string{id.Name}
			}
		}
		return nil
	}
	var targets, exposed []ast.Expr
	for n := range ast.Preorder(root) {
		switch n := n.(type) {
		case *ast.Ident:
			object := c.info.Uses[n]
			if d := c.declOf(object); d != nil {
				f.uses = append(f.uses, d.name)
			} else if symbol := c.symbolOf(object); symbol != "" {
				f.calls = append(f.calls, symbol)
			} else if object != nil {
				f.uses = append(f.uses, variable(n)...)
			}
		case *ast.AssignStmt:
			targets = append(targets, n.Lhs...)
		case *ast.ValueSpec:
			for _, name := range n.Names {
				targets = append(targets, name)
			}
		case *ast.IncDecStmt:
			targets = append(targets, n.X)
		case *ast.SendStmt:
			exposed = append(exposed, n.Chan)
		case *ast.UnaryExpr:
			if n.Op == token.AND || n.Op == token.ARROW {
				exposed = append(exposed, n.X)
			}
		case *ast.CallExpr:
			exposed = append(exposed, c.changedBy(n)...)
		}
	}
	for _, target := range targets {
		f.sets = append(f.sets, variable(target)...)
	}
	for _, target := range append(targets, exposed...) {
		f.changes = append(f.changes, variable(target)...)
	}
	return f
}

// changedBy returns the operands that a call may change. Of the functions of
// libraries, only those that work in place are taken to change an argument.
func (c *checker) changedBy(call *ast.CallExpr) (operands []ast.Expr) {
	name, _ := call.Fun.(*ast.Ident)
	if selector, ok := call.Fun.(*ast.SelectorExpr); ok {
		name, operands = selector.Sel, []ast.Expr{selector.X}
	}
	object := c.info.Uses[name]
	if _, isVariable := object.(*types.Var); isVariable {
		operands = append(operands, call.Fun) // a closure has state
	}
	if object != nil && object.Pkg() != c.pkg {
		if object.Pkg() == nil && !slices.Contains([]string{"copy", "delete", "clear", "close"}, object.Name()) ||
			object.Pkg() != nil && !slices.Contains([]string{"sort", "slices", "maps", "heap"}, object.Pkg().Name()) {
			return operands
		}
	}
	for _, argument := range call.Args {
		if t := c.info.TypeOf(argument); t != nil {
			if _, isValue := t.Underlying().(*types.Basic); !isValue {
				operands = append(operands, argument)
			}
		}
	}
	return operands
}

// rootName returns the x of x, x.f, x[i], x[i:j] and *x.
func rootName(expr ast.Expr) *ast.Ident {
	switch expr := ast.Unparen(expr).(type) {
	case *ast.Ident:
		return expr
	case *ast.SelectorExpr:
		return rootName(expr.X)
	case *ast.IndexExpr:
		return rootName(expr.X)
	case *ast.SliceExpr:
		return rootName(expr.X)
	case *ast.StarExpr:
		return rootName(expr.X)
	}
	return nil
}

// symbolOf names a package-level object or a method of another package.
func (c *checker) symbolOf(object types.Object) string {
	if object == nil || object.Pkg() == nil || object.Pkg() == c.pkg {
		return ""
	}
	if owner := receiverName(object); owner != "" || object.Parent() == object.Pkg().Scope() {
		return strings.ReplaceAll(object.Pkg().Path()+"."+owner+"."+object.Name(), "..", ".")
	}
	return ""
}

// receiverName returns the name of a method's type, or "".
func receiverName(object types.Object) string {
	if method, ok := object.(*types.Func); ok && method.Signature().Recv() != nil {
		if named, ok := types.Unalias(deref(method.Signature().Recv().Type())).(*types.Named); ok {
			return named.Obj().Name()
		}
	}
	return ""
}
