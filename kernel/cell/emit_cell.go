package cell

import (
	"fmt"
	"go/ast"
	"go/constant"
	"go/token"
	"go/types"
	"strconv"
	"strings"

	"github.com/cahier-go/cahier/internal/lazy"
	"github.com/cahier-go/cahier/kernel/worker/wire"
)

// statements writes the function that runs the cell.
func (e *emitter) statements() string {
	lines := []string{generated + "func " + wire.RunFunction + "() {"}
	var inits []string
	for _, d := range e.initFunctions() {
		inits = append(inits, d.at.directive()+d.name+"()")
	}
	for i, statement := range e.cell.statements {
		if _, isVar := statement.(*ast.DeclStmt); !isVar { // as in a program, init follows the variables
			lines, inits = append(lines, inits...), nil
		}
		lines = append(lines, e.directive(statement.Pos())+e.topLevel(statement)+fmt.Sprintf("; %sPassed(%d)", rt, i+1))
	}
	lines = append(lines, inits...)
	if e.runsMain() {
		lines = append(lines, generated+e.in(e.next.built["main"].unit)+exported+"main()")
	}
	return strings.Join(append(lines, generated+"}"), "\n")
}

// topLevel writes one of the cell's own statements. Its variables are at
// package level, so a declaration becomes an assignment.
func (e *emitter) topLevel(statement ast.Stmt) string {
	switch s := statement.(type) {
	case *ast.LabeledStmt:
		return e.label(s) + e.directive(s.Stmt.Pos()) + e.topLevel(s.Stmt)
	case *ast.AssignStmt:
		if s.Tok == token.DEFINE {
			return e.list(s.Lhs) + " = " + e.directive(s.Rhs[0].Pos()) + e.list(s.Rhs)
		}
	case *ast.DeclStmt:
		if spec, ok := s.Decl.(*ast.GenDecl).Specs[0].(*ast.ValueSpec); ok {
			return e.variableSpec(spec, len(declaredBy(s)) > 0)
		}
	case *ast.ExprStmt:
		if s.X == e.cell.last {
			return e.result(s.X)
		}
	}
	return e.text(statement)
}

func (e *emitter) variableSpec(spec *ast.ValueSpec, hasNames bool) string {
	if !hasNames {
		return "var " + e.text(spec)
	}
	var targets, resets []string
	for _, name := range spec.Names {
		targets = append(targets, e.text(name))
		if name.Name != "_" {
			resets = append(resets, rt+"Zero(&"+e.text(name)+")")
		}
	}
	if spec.Values == nil {
		return strings.Join(resets, "; ")
	}
	return strings.Join(targets, ", ") + " = " + e.directive(spec.Values[0].Pos()) + e.list(spec.Values)
}

// result writes the expression that ends the cell, so that its value is shown.
func (e *emitter) result(expr ast.Expr) string {
	found := e.info.Types[expr]
	results, isTuple := found.Type.(*types.Tuple)
	call, isCall := ast.Unparen(expr).(*ast.CallExpr)
	switch {
	case found.IsVoid() || isCall && isTuple && (e.cell.isQuiet || e.isPrint(call)):
		return e.text(expr)
	case found.Value != nil && !fitsDefaultType(found):
		return e.showUnlessQuiet("Show", strconv.Quote(constantText(found.Value)))
	}
	last := found.Type
	if isTuple {
		last = results.At(results.Len() - 1).Type()
	}
	if isCall && types.Identical(last, types.Universe.Lookup("error").Type()) {
		return e.showUnlessQuiet("ShowCall", e.text(expr))
	}
	return e.showUnlessQuiet("Show", e.text(expr))
}

func (e *emitter) showUnlessQuiet(function, value string) string {
	if e.cell.isQuiet {
		return "var _ interface{} = " + value
	}
	return rt + function + "(" + value + ")"
}

func fitsDefaultType(found types.TypeAndValue) bool {
	switch found.Type {
	case types.Typ[types.UntypedInt]:
		_, exact := constant.Int64Val(found.Value)
		return exact
	case types.Typ[types.UntypedFloat]:
		value, _ := constant.Float64Val(found.Value)
		return value-value == 0 // not infinite
	}
	return true
}

var printName = lazy.Regexp(`^(F?[pP]rint|Write|Copy|F?[sS]can)`)

// isPrint reports whether a call only returns how much it wrote or read.
func (e *emitter) isPrint(call *ast.CallExpr) bool {
	var name *ast.Ident
	switch callee := ast.Unparen(call.Fun).(type) {
	case *ast.SelectorExpr:
		name = callee.Sel
	case *ast.Ident:
		name = callee
	}
	object := e.info.Uses[name]
	results := e.info.Types[call].Type.(*types.Tuple)
	count, isBasic := results.At(0).Type().(*types.Basic)
	return object != nil && object.Pkg() != e.pkg && printName().MatchString(name.Name) &&
		results.Len() == 2 && isBasic && count.Info()&types.IsInteger != 0
}

func constantText(value constant.Value) string {
	if value.Kind() == constant.Int {
		return value.ExactString()
	}
	return value.String()
}
