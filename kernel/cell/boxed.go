package cell

import (
	"fmt"
	"go/ast"
	"go/types"
	"slices"
	"strings"
)

// A value inside an interface keeps the type that it was made with, even after
// that type is compiled again. A type assertion would then fail in silence. So
// an assertion first renews the value, if only the type's methods have changed,
// and otherwise fails aloud.

func (e *emitter) noteCases(s *ast.TypeSwitchStmt) {
	var subject ast.Expr
	switch guard := s.Assign.(type) {
	case *ast.AssignStmt:
		subject = guard.Rhs[0]
	case *ast.ExprStmt:
		subject = guard.X
	}
	assertion := ast.Unparen(subject).(*ast.TypeAssertExpr)
	for _, clause := range s.Body.List {
		e.cases[assertion] = append(e.cases[assertion], clause.(*ast.CaseClause).List...)
	}
}

// renewal writes the operand of an assertion, or "" if it needs no renewing.
func (e *emitter) renewal(x *ast.TypeAssertExpr) string {
	targets := e.cases[x]
	if x.Type != nil {
		targets = []ast.Expr{x.Type}
	}
	var renewals []string
	for _, target := range targets {
		typ, pointer := types.Unalias(e.info.TypeOf(target)), ""
		if p, ok := typ.(*types.Pointer); ok {
			typ, pointer = types.Unalias(p.Elem()), "*"
		}
		named, ok := typ.(*types.Named)
		if !ok || e.declOf(named.Obj()) == nil || types.IsInterface(named) {
			continue
		}
		name := named.Obj().Name()
		now := e.next.built[name]
		for was := now.earlier; was != nil; was = was.earlier {
			if was.unit.Path == now.unit.Path {
				continue
			}
			fate := fmt.Sprintf("To: *new(%s%s)", pointer, e.speller.spell(named))
			if was.value != now.value {
				fate = fmt.Sprintf("Reason: %q", "this value was made before the type "+name+" changed. Run again the cell that made it.")
			}
			renewals = append(renewals, fmt.Sprintf("{From: *new(%s%s%s), %s}", pointer, e.in(was.unit), exported+name, fate))
		}
	}
	if renewals == nil {
		return ""
	}
	table := "[]" + rt + "Renewal{" + strings.Join(renewals, ", ") + "}"
	name := hidden + "r" + digest(table)
	e.extras[name] = "var " + name + " = " + table
	return rt + "Renew(" + e.text(x.X) + ", " + name + ")"
}

// boxedNotices names the variables that may hold values of a type that the cell
// has changed, and notes what the cell's own statements put in interfaces.
func (c *checker) boxedNotices(outdated []*decl) (lines []string) {
	for _, id := range c.cell.variables {
		delete(c.next.boxes, id.Name)
	}
	for _, d := range outdated {
		if now := c.next.built[d.name]; now.earlier != nil && now.earlier.value != now.value {
			holders := slices.DeleteFunc(c.next.names(), func(name string) bool { return !slices.Contains(c.next.boxes[name], d.name) })
			if len(holders) > 0 {
				lines = append(lines, fmt.Sprintf("These variables may hold values of the old %s: %s. Run their cells again.", d.name, strings.Join(holders, ", ")))
			}
		}
	}
	for _, statement := range c.cell.statements {
		for _, name := range c.factOf(0, statement).sets {
			if d := c.next.decls[name]; d != nil && strings.Contains(d.layout, "interface{") {
				held := slices.Concat(c.next.boxes[name], c.typesIn(statement))
				slices.Sort(held)
				c.next.boxes[name] = slices.Compact(held)
			}
		}
	}
	return lines
}

// typesIn returns the user's types that a statement has values of.
func (c *checker) typesIn(statement ast.Stmt) (names []string) {
	for n := range ast.Preorder(statement) {
		expr, _ := n.(ast.Expr)
		if found := c.info.Types[expr]; found.IsValue() && !found.IsNil() {
			if named, ok := types.Unalias(deref(found.Type)).(*types.Named); ok && c.declOf(named.Obj()) != nil && !types.IsInterface(named) {
				names = append(names, named.Obj().Name())
			}
		}
	}
	return names
}
