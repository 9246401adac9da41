package cell

import (
	"fmt"
	"go/ast"
	"go/constant"
	"go/token"
	"go/types"
	"strings"
)

// The test for an interrupt is a large share of a tight inner loop. Such a loop
// goes without it when its turns are brief, and known on entry to be few.
const fewTurns = 1 << 16

// isBrief reports whether a loop's body has no loop, and calls only what is
// quick or has a guard of its own.
func (e *emitter) isBrief(body ast.Node) bool {
	for n := range ast.Preorder(body) {
		switch n := n.(type) {
		case *ast.ForStmt, *ast.RangeStmt, *ast.FuncLit, *ast.LabeledStmt, *ast.GoStmt, *ast.DeferStmt:
			return false
		case *ast.AssignStmt:
			if n.Tok == token.ADD_ASSIGN && !isNumber(e.info.TypeOf(n.Lhs[0])) {
				return false // strings can grow without bound
			}
		case *ast.BinaryExpr:
			if n.Op == token.ADD && !isNumber(e.info.TypeOf(n)) {
				return false
			}
		case *ast.CallExpr:
			if !e.isQuickCall(n) {
				return false
			}
		}
	}
	return true
}

func isNumber(t types.Type) bool {
	basic, ok := t.Underlying().(*types.Basic)
	return ok && basic.Info()&types.IsNumeric != 0
}

func (e *emitter) isQuickCall(call *ast.CallExpr) bool {
	if found := e.info.Types[call.Fun]; found.IsType() {
		return isNumber(found.Type)
	}
	name, _ := call.Fun.(*ast.Ident)
	if selector, ok := call.Fun.(*ast.SelectorExpr); ok {
		name = selector.Sel
	}
	switch object := e.info.Uses[name].(type) {
	case *types.Builtin:
		return strings.Contains(" len cap min max ", " "+object.Name()+" ")
	case *types.Func:
		return e.declOf(object) != nil
	}
	return false
}

// turnsOfFor returns what [emitter.few] does, for a loop of the form
// for i := a; i < b; i++, in which the body changes neither i nor b.
func (e *emitter) turnsOfFor(s *ast.ForStmt) string {
	init, _ := s.Init.(*ast.AssignStmt)
	condition, _ := s.Cond.(*ast.BinaryExpr)
	post, _ := s.Post.(*ast.IncDecStmt)
	if init == nil || condition == nil || post == nil || init.Tok != token.DEFINE || len(init.Lhs) != 1 {
		return ""
	}
	counter := e.info.Defs[init.Lhs[0].(*ast.Ident)]
	isCounter := func(expr ast.Expr) bool { id, _ := expr.(*ast.Ident); return id != nil && e.info.Uses[id] == counter }
	if counter == nil || counter.Type() != types.Typ[types.Int] || !isCounter(condition.X) || !isCounter(post.X) ||
		e.mayChange(s.Body, condition) || e.mayChange(post, condition.Y) {
		return ""
	}
	switch up := post.Tok == token.INC; {
	case up && (condition.Op == token.LSS || condition.Op == token.LEQ):
		return e.few(init.Rhs[0], condition.Y)
	case !up && (condition.Op == token.GTR || condition.Op == token.GEQ):
		return e.few(condition.Y, init.Rhs[0])
	}
	return ""
}

// few returns a condition under which low (nil for 0) and high are close, and
// too small to overflow: "true" if they always are, or "" if there is none.
func (e *emitter) few(low, high ast.Expr) string {
	var tests []string
	for i, bound := range []ast.Expr{low, high} {
		if bound == nil {
			continue
		}
		if value := e.info.Types[bound].Value; value != nil {
			if n, exact := constant.Int64Val(constant.ToInt(value)); !exact || n < -fewTurns || n > fewTurns {
				return ""
			}
		} else if e.isSimple(bound) && e.info.TypeOf(bound) == types.Typ[types.Int] {
			tests = append(tests, fmt.Sprintf([]string{"(%s) > -%d", "(%s) < %d"}[i], e.text(bound), fewTurns))
		} else {
			return ""
		}
	}
	if tests == nil {
		return "true"
	}
	return strings.Join(tests, " && ")
}

// isSimple reports whether an expression can be evaluated twice, and cannot panic.
func (e *emitter) isSimple(expr ast.Expr) bool {
	switch expr := expr.(type) {
	case *ast.Ident, *ast.BasicLit:
		return true
	case *ast.BinaryExpr:
		return (expr.Op == token.ADD || expr.Op == token.SUB || expr.Op == token.MUL) && e.isSimple(expr.X) && e.isSimple(expr.Y)
	case *ast.CallExpr:
		name, _ := expr.Fun.(*ast.Ident)
		return e.info.Uses[name] == types.Universe.Lookup("len") && e.isSimple(expr.Args[0])
	}
	return false
}

// mayChange reports whether code could assign to a variable of expr. A change
// that it misses goes through a call, whose guard is tested on each turn, or
// through a pointer to the bound, which at worst leaves the loop running.
func (e *emitter) mayChange(code, expr ast.Node) bool {
	variables := map[types.Object]bool{}
	eachName(expr, func(id *ast.Ident) { variables[e.info.Uses[id]] = true })
	for n := range ast.Preorder(code) {
		var targets []ast.Expr
		switch n := n.(type) {
		case *ast.AssignStmt:
			targets = n.Lhs
		case *ast.IncDecStmt:
			targets = []ast.Expr{n.X}
		case *ast.UnaryExpr:
			if n.Op == token.AND {
				targets = []ast.Expr{n.X}
			}
		}
		for _, target := range targets {
			if id, ok := ast.Unparen(target).(*ast.Ident); ok && variables[e.info.Uses[id]] {
				return true
			}
		}
	}
	return false
}

// countedLoop writes a loop whose opener ends with a tick. If few says when it
// has few turns, it writes a second copy without the tick for that case.
func (e *emitter) countedLoop(loop ast.Stmt, body *ast.BlockStmt, few string) (string, bool) {
	if few == "" || e.inHeader[loop] || !e.isBrief(body) {
		return "", false
	}
	careful := e.openers[body]
	e.openers[body] = strings.TrimSuffix(careful, tick)
	quick := e.splice(loop)
	if few == "true" {
		return quick, true
	}
	e.openers[body] = careful
	start := e.directive(loop.Pos())
	return "if " + few + " {" + start + quick + "} else {" + start + e.splice(loop) + "}", true
}
