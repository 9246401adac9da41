package cell

import (
	"fmt"
	"go/ast"
	"go/types"
	"maps"
	"slices"
	"strings"

	"github.com/cahier-go/cahier/kernel/worker/wire"
)

// EntryFunction is the function of a unit that returns its rt.Unit.
const EntryFunction = exported + hidden + "Unit"

// A Unit is the Go package made from a cell.
type Unit struct {
	Path string // named by content
	Code []byte
	// Storage, if not nil, is a package of variables that the unit imports.
	Storage *Unit
	depth   int // the length of the chain of units that its statements import
}

// An instance is a declaration as it was compiled.
type instance struct {
	serial      int
	decl        *decl
	fingerprint string
	needs       map[string]*instance
	unit        *Unit // where it is; for a variable, where its storage is

	guard     int       // of a function or method
	signature string    // of one whose calls can be forwarded
	value     string    // of a constant; of a type, its layout
	earlier   *instance // of a type: the one that it replaced
	// isCarried marks a variable whose type was compiled again, with the same
	// layout, after its storage was made.
	isCarried bool
}

// A Plan says how to run a cell.
type Plan struct {
	Unit    *Unit // nil if there is nothing to load or run
	Guards  []wire.Guard
	Notices []string
	// Next is the state once the cell has run to its end.
	Next *State

	checker *checker
}

// Plan checks a cell and translates it. If the cell is at fault, the error is
// [Diagnostics].
func (s *State) Plan(src *Source, packages Packages) (*Plan, error) {
	s.Lock()
	defer s.Unlock()
	cell, err := parse(s.fset, src, s.dots)
	if err != nil {
		return nil, err
	}
	c, err := s.check(cell, packages)
	if err != nil {
		return nil, err
	}
	if err := c.diagnose(); err != nil {
		return nil, err
	}
	plan := &Plan{Next: c.next, Notices: c.notices(), checker: c}
	unit := new(Unit)
	outdated := c.instantiate(unit)
	plan.Notices = append(plan.Notices, c.boxedNotices(outdated)...)
	key := c.runKey()
	switch {
	case len(outdated) == 0 && c.next.runs[key] != nil:
		plan.Unit = c.next.runs[key]
	case len(outdated) > 0 || c.hasWork():
		if err := emit(c, unit, outdated); err != nil {
			return nil, err
		}
		plan.Unit, c.next.runs[key] = unit, unit
	}
	for _, d := range cell.decls {
		if d.isTransient() {
			delete(c.next.decls, d.name)
		}
	}
	plan.Guards = c.next.guardSettings()
	return plan, nil
}

func (c *checker) hasWork() bool {
	return len(c.cell.statements) > 0 || len(c.initFunctions()) > 0 || c.runsMain() ||
		slices.ContainsFunc(c.cell.imports, func(spec importSpec) bool { return spec.name == "_" })
}

func (c *checker) initFunctions() []*decl {
	return slices.DeleteFunc(slices.Clone(c.cell.decls), func(d *decl) bool { return !d.isTransient() || d.ident.Name == "_" })
}

// runsMain reports whether the cell declares main and does not call it itself.
func (c *checker) runsMain() bool {
	main := c.next.decls["main"]
	return main != nil && main.kind == Function && !c.isOld(main) && !slices.Contains(c.usedBy(c.run.Body), main)
}

// After returns the state of a cell that failed when so many of its statements
// were complete. The variables that it did not reach are as they were before.
func (p *Plan) After(statements int) *State {
	c := p.checker
	next := p.Next.clone()
	reached := map[string]bool{}
	for i, statement := range c.cell.statements {
		for _, id := range declaredBy(statement) {
			name := id.Name
			if reached[name] = reached[name] || i < statements; reached[name] || c.isOld(p.Next.decls[name]) {
				continue
			}
			next.remove(name, fmt.Sprintf("The cell that declares %s stopped before it got there.", name))
			if old := c.shadowed[name]; old != nil {
				next.decls[name], next.built[name] = old, c.before.built[name]
			}
		}
	}
	return next
}

// instantiate finds the declarations that must be compiled, and gives them new
// instances in unit.
func (c *checker) instantiate(unit *Unit) (outdated []*decl) {
	var live []*decl
	for _, d := range c.decls {
		c.next.broken[d.name] = c.bad[d] != nil
		// A method that does not compile stays, without a body, to keep its type whole.
		if owner := c.next.decls[d.receiver]; c.bad[d] != nil && (owner == nil || c.bad[owner] != nil) {
			delete(c.next.built, d.name)
		} else if !d.isTransient() {
			live = append(live, d)
		}
	}
	methods := map[string][]*decl{}
	for _, d := range live {
		methods[d.receiver] = append(methods[d.receiver], d)
	}
	needs, prints, users := map[string][]*decl{}, map[string]string{}, map[string][]string{}
	var changed []string
	for _, d := range live {
		prints[d.name], needs[d.name] = c.recipe(d, methods[d.name])
		for _, needed := range needs[d.name] {
			users[needed.name] = append(users[needed.name], d.name)
		}
		if !c.isCurrent(d, prints[d.name], needs[d.name]) {
			changed = append(changed, d.name)
		}
	}
	for _, name := range closure(changed, func(name string) []string { return users[name] }) {
		d, old := c.next.decls[name], c.next.built[name]
		c.next.serial++
		fresh := &instance{serial: c.next.serial, decl: d, fingerprint: prints[name], unit: unit}
		if d.kind == Variable && old != nil && old.decl == d {
			fresh.unit, fresh.isCarried = old.unit, true
		}
		switch object := c.info.Defs[d.ident].(type) {
		case *types.Const:
			fresh.value = object.Val().ExactString() + " " + layoutOf(c.pkg, object.Type())
		case *types.TypeName:
			if named, ok := object.Type().(*types.Named); ok && named.TypeParams() == nil {
				if fresh.value = layoutOf(c.pkg, named); old != nil && old.decl.kind == Type && old.value != "" {
					fresh.earlier = old
				}
			}
		}
		c.next.built[name], outdated = fresh, append(outdated, d)
	}
	for _, d := range outdated {
		c.next.built[d.name].needs = c.instancesOf(needs[d.name])
	}
	return outdated
}

// recipe returns what the code of a declaration depends on: a text, and other
// declarations.
//
// A type depends on the signatures of its methods but not on their bodies,
// which its guards can replace. So mending a method keeps the type's identity.
// That cannot be done for a generic type.
func (c *checker) recipe(d *decl, methods []*decl) (fingerprint string, needs []*decl) {
	fingerprint, needs = d.fingerprint(), c.uses[d]
	if c.bad[d] != nil {
		fingerprint, needs = "broken "+fingerprint, c.usedBy(d.function().Recv, d.function().Type)
	}
	needs = slices.DeleteFunc(slices.Clone(needs), func(used *decl) bool { return used.kind == Method })
	if d.kind == Method {
		needs = append(needs, c.next.decls[d.receiver])
	}
	for _, method := range methods {
		signature := c.info.Defs[method.ident].(*types.Func).Signature()
		fingerprint += "\n" + method.name + layoutSpeller(c.pkg).signature(signature, signature.Recv())
		if d.typeSpec().TypeParams != nil {
			needs = append(needs, method)
		} else {
			needs = append(needs, c.usedBy(method.function().Type)...)
		}
	}
	return fingerprint, needs
}

func (c *checker) isCurrent(d *decl, fingerprint string, needs []*decl) bool {
	built := c.next.built[d.name]
	if built == nil || built.fingerprint != fingerprint || d.kind == Variable && built.decl != d {
		return false
	}
	return maps.Equal(built.needs, c.instancesOf(needs))
}

func (c *checker) instancesOf(decls []*decl) map[string]*instance {
	instances := map[string]*instance{}
	for _, d := range decls {
		instances[d.name] = c.next.built[d.name]
	}
	return instances
}

// runKey is the same whenever the cell's statements would do the same, so that
// running a cell again costs a call.
func (c *checker) runKey() string {
	nodes, imports := []ast.Node{c.run.Body}, c.cell.body.importsKey()
	for _, d := range c.initFunctions() {
		nodes, imports = append(nodes, d.node), imports+d.importsKey()
	}
	used := c.usedBy(nodes...)
	for _, id := range c.cell.variables {
		used = append(used, c.next.decls[id.Name])
	}
	if c.runsMain() {
		used = append(used, c.next.decls["main"])
	}
	serials := map[int]bool{}
	for _, d := range used {
		serials[c.next.built[d.name].serial] = true
	}
	for n := range ast.Preorder(c.run.Body) {
		if id, ok := n.(*ast.Ident); ok && c.isShadowed(c.info.Uses[id]) {
			serials[c.before.built[id.Name].serial] = true
		}
	}
	return fmt.Sprint(c.cell.src.ID, imports, strings.Join(c.cell.dots, " "), slices.Sorted(maps.Keys(serials)))
}

// isShadowed reports whether an object is an old variable that the cell replaces.
func (c *checker) isShadowed(object types.Object) bool {
	return object != nil && object.Parent() == c.scope.Parent()
}
