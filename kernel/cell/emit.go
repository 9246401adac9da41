package cell

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/cahier-go/cahier/kernel/worker/wire"
)

const (
	runtimePath = "github.com/cahier-go/cahier/kernel/worker/rt"
	rt          = hidden + "rt."
	// generated is where code that is not the user's claims to be, so that stack
	// traces can leave it out.
	generated = "/*line generated:1:1*/"
)

// An emitter writes a unit. It copies the user's text, and replaces only the
// nodes that need it.
type emitter struct {
	*checker
	unit    *Unit
	speller *speller
	owners  map[*types.Var]fieldOwner

	imports    map[string]string // path to name
	extras     map[string]string // declarations written on demand, by name
	guards     []guard
	guardCount int
	entries    []string
	faults     Diagnostics

	// The declaration being written.
	chunk     *chunk
	isGeneric bool
	at        token.Pos                          // the node last entered
	rawNames  bool                               // write the unit's own types by their plain names
	renamed   map[types.Object]string            // type parameters, and types that stand in for others
	openers   map[ast.Node]string                // code for the start of a block or clause
	inHeader  map[ast.Node]bool                  // statements of an if, for or switch line
	cases     map[*ast.TypeAssertExpr][]ast.Expr // the types of a type switch
	verbatim  map[ast.Node]bool                  // channel operations of a select
}

func newEmitter(c *checker, unit *Unit) *emitter {
	e := &emitter{
		checker: c, unit: unit, imports: map[string]string{}, extras: map[string]string{},
		cases:   map[*ast.TypeAssertExpr][]ast.Expr{},
		renamed: map[types.Object]string{}, openers: map[ast.Node]string{}, inHeader: map[ast.Node]bool{}, verbatim: map[ast.Node]bool{},
	}
	e.speller = &speller{name: e.typeName, method: e.methodName, structure: e.structName}
	return e
}

func emit(c *checker, unit *Unit, outdated []*decl) error {
	outdated, err := c.detachStorage(unit, outdated)
	if err != nil {
		return err
	}
	e := newEmitter(c, unit)
	e.imports[runtimePath] = hidden + "rt"
	e.findFieldOwners()
	var parts []string
	for _, d := range slices.Concat(outdated, c.initFunctions()) {
		e.chunk, e.isGeneric, e.at = &d.chunk, false, d.ident.Pos()
		parts = append(parts, e.declaration(d))
	}
	e.chunk, e.isGeneric = &c.cell.body, false
	parts = append(parts, e.statements(), generated)
	if e.faults != nil {
		return e.faults[:1]
	}
	for _, name := range slices.Sorted(maps.Keys(e.extras)) {
		parts = append(parts, e.extras[name])
	}
	parts = append(parts,
		fmt.Sprintf("var %sg [%d]%sGuard", hidden, e.guardCount, rt),
		fmt.Sprintf("func %s() %sUnit { return %[2]sUnit{Run: %s, Guards: %sg[:], Entries: []%[2]sEntry{%[5]s}} }",
			EntryFunction, rt, wire.RunFunction, hidden, strings.Join(e.entries, ", ")))
	e.seal(parts)
	c.next.guards[unit.Path] = e.guards
	return nil
}

// seal completes the unit, and names it.
func (e *emitter) seal(declarations []string) {
	header := "package main\n"
	for _, path := range slices.Sorted(maps.Keys(e.imports)) {
		header += fmt.Sprintf("import %s %q\n", e.imports[path], path)
	}
	for _, spec := range e.cell.imports {
		if spec.name == "_" {
			header += fmt.Sprintf("import _ %q\n", spec.path)
		}
	}
	code := header + strings.Join(declarations, "\n") + "\n"
	e.unit.Path, e.unit.Code = wire.UnitPrefix+digest(code), []byte(code)
}

func (e *emitter) fail(message, hint string) {
	e.faults = append(e.faults, Diagnostic{e.cell.position(e.at), message, hint})
}

// qualifier imports a package, and returns what goes before its names.
func (e *emitter) qualifier(path string) string {
	if e.imports[path] == "" {
		e.imports[path] = hidden + "p" + strconv.Itoa(len(e.imports))
	}
	return e.imports[path] + "."
}

// in returns what goes before a name that is declared in unit.
func (e *emitter) in(unit *Unit) string {
	if unit == e.unit {
		return ""
	}
	return e.qualifier(unit.Path)
}

func (e *emitter) directive(pos token.Pos) string { return e.cell.position(pos).directive() }

// text returns a node as it is to be compiled.
func (e *emitter) text(node ast.Node) string {
	e.at = node.Pos()
	text, isReplaced := "", false
	switch node := node.(type) {
	case ast.Expr:
		text, isReplaced = e.expression(node)
	case ast.Stmt:
		text, isReplaced = e.statement(node)
	}
	if !isReplaced {
		return e.splice(node)
	}
	// What follows must stay on its line.
	if _, isName := node.(*ast.Ident); !isName && strings.Count(text, "\n") != strings.Count(e.chunk.slice(node.Pos(), node.End()), "\n") {
		text += e.directive(node.End())
	}
	return text
}

// splice copies a node's own tokens, and writes its children with text.
func (e *emitter) splice(node ast.Node) string {
	return e.spliceRange(node.Pos(), node.End(), children(node))
}

func (e *emitter) spliceRange(from, to token.Pos, nodes []ast.Node) string {
	var b strings.Builder
	for _, child := range nodes {
		b.WriteString(e.chunk.slice(from, child.Pos()))
		b.WriteString(e.text(child))
		from = child.End()
	}
	b.WriteString(e.chunk.slice(from, to))
	return b.String()
}

func children(parent ast.Node) (nodes []ast.Node) {
	ast.Inspect(parent, func(n ast.Node) bool {
		if n != nil && n != parent {
			nodes = append(nodes, n)
		}
		return n == parent
	})
	return nodes
}

func asNodes[N ast.Node](list []N) []ast.Node {
	nodes := make([]ast.Node, len(list))
	for i, n := range list {
		nodes[i] = n
	}
	return nodes
}

// list writes expressions with the commas between them.
func (e *emitter) list(exprs []ast.Expr) string {
	if len(exprs) == 0 {
		return ""
	}
	return e.spliceRange(exprs[0].Pos(), exprs[len(exprs)-1].End(), asNodes(exprs))
}

// reference writes the name of an object.
func (e *emitter) reference(object types.Object) string {
	name := object.Name()
	switch pkg := object.Pkg(); {
	case e.renamed[object] != "":
		return e.renamed[object]
	case pkg == nil:
		return name
	case pkg != e.pkg && object.Parent() == pkg.Scope():
		return e.libraryName(object)
	case e.isShadowed(object):
		return e.variable(object, e.before.built[name])
	case e.isBuiltinContext(object) || name == contextName && object.Parent() == e.pkg.Scope() && e.chunk == &e.cell.body && e.isCellVariable(name) && !e.isOld(e.next.decls[name]):
		return "(*" + rt + "Context())"
	case object.Parent() == e.scope:
		return e.variable(object, e.next.built[name])
	case object.Parent() != e.pkg.Scope():
		if method, ok := object.(*types.Func); ok {
			return e.methodName(method)
		}
		return name
	}
	built := e.next.built[name]
	switch {
	case built == nil: // a name that only the checker has
		return strings.TrimSuffix(name, hidden)
	case built.decl.kind == Variable:
		return e.variable(object, built)
	case built.decl.kind == Type && built.unit == e.unit && e.rawNames:
		return name
	}
	return e.in(built.unit) + exported + name
}

func (e *emitter) variable(object types.Object, built *instance) string {
	storage := e.in(built.unit) + exported + object.Name()
	if built.isCarried || e.isShadowed(object) && len(built.needs) > 0 {
		return "(*" + e.cast(object.Type(), "&"+storage) + ")"
	}
	return storage
}

// cast writes a pointer as one to another type.
func (e *emitter) cast(to types.Type, pointer string) string {
	return e.castTo(e.speller.spell(to), pointer)
}

func (e *emitter) castTo(typ, pointer string) string {
	return "(*" + typ + ")(" + e.qualifier("unsafe") + "Pointer(" + pointer + "))"
}

// methodName exports every method of the user's, so that an interface from one
// cell can be implemented in another.
func (e *emitter) methodName(method *types.Func) string {
	if method.Pkg() == e.pkg && !method.Exported() {
		return exported + method.Name()
	}
	return method.Name()
}

func (e *emitter) typeName(object *types.TypeName, isEmbedded bool) string {
	switch pkg := object.Pkg(); {
	case e.renamed[object] != "":
	case pkg != nil && pkg != e.pkg && !object.Exported():
		e.fail(fmt.Sprintf("a value of the unexported type %s.%s cannot be used like this across cells", pkg.Name(), object.Name()),
			"Give it an interface type, or keep its uses in one cell.")
	case isEmbedded && e.declOf(object) != nil:
		e.importType(object)
		return object.Name()
	}
	return e.reference(object)
}

// importType gives an earlier unit's type its plain name in this one too.
func (e *emitter) importType(object *types.TypeName) {
	if unit := e.next.built[object.Name()].unit; unit != e.unit {
		e.extras[object.Name()] = e.alias(object, object.Name(), e.in(unit)+exported+object.Name())
	}
}

// alias declares name as another name of a type, which is written target.
func (e *emitter) alias(object *types.TypeName, name, target string) string {
	defer func(raw bool) { e.rawNames = raw }(e.rawNames)
	e.rawNames = true
	var params, arguments []string
	if generic, ok := object.Type().(interface{ TypeParams() *types.TypeParamList }); ok && generic.TypeParams().Len() > 0 {
		for param := range generic.TypeParams().TypeParams() {
			arguments = append(arguments, hidden+"T"+strconv.Itoa(param.Index()))
			e.renamed[param.Obj()] = arguments[param.Index()]
			defer delete(e.renamed, param.Obj())
		}
		for param := range generic.TypeParams().TypeParams() {
			params = append(params, arguments[param.Index()]+" interface{"+e.speller.spell(param.Constraint())+"}")
		}
	}
	return "type " + name + bracketed(params) + " = " + target + bracketed(arguments)
}
