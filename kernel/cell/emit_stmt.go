package cell

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"
)

// tick lets a loop be interrupted.
const tick = rt + "Tick();"

// statement returns the text of a statement, unless copying it will do.
func (e *emitter) statement(statement ast.Stmt) (text string, isReplaced bool) {
	switch s := statement.(type) {
	case *ast.BlockStmt:
		return e.opened(s, s.Lbrace, s.List), true
	case *ast.CaseClause:
		return e.opened(s, s.Colon, s.Body), true
	case *ast.CommClause:
		e.header(s.Comm, s)
		e.keepChannelOperation(s.Comm)
		return e.opened(s, s.Colon, s.Body), true
	case *ast.AssignStmt, *ast.DeclStmt:
		if uses := e.useUnused(s); uses != "" && !e.inHeader[s] {
			return e.splice(s) + ";" + strings.TrimSuffix(uses, ";"), true
		}
	case *ast.IfStmt:
		e.header(s.Init, s.Body)
	case *ast.ForStmt:
		e.header(s.Init, s.Body)
		e.openers[s.Body] += tick
		if s.Post != nil {
			e.inHeader[s.Post] = true
		}
		return e.countedLoop(s, s.Body, e.turnsOfFor(s))
	case *ast.RangeStmt:
		return e.rangeLoop(s)
	case *ast.SwitchStmt:
		return e.switchHeader(s, s.Body, s.Init)
	case *ast.TypeSwitchStmt:
		e.noteCases(s)
		return e.switchHeader(s, s.Body, s.Init, s.Assign)
	case *ast.SelectStmt:
		if !slices.ContainsFunc(s.Body.List, func(clause ast.Stmt) bool { return clause.(*ast.CommClause).Comm == nil }) {
			// The loop is never reached; it keeps the select a terminating statement.
			return strings.TrimSuffix(e.splice(s), "}") + e.separator(s.Body) + "case <-" + rt + "Done(): " + rt + "Quit(); for {} }", true
		}
	case *ast.SendStmt:
		if !e.verbatim[s] {
			return rt + "To(" + e.text(s.Chan) + ").Send(" + e.text(s.Value) + ")", true
		}
	case *ast.GoStmt:
		return e.goStatement(s.Call), true
	case *ast.BranchStmt:
		if s.Tok == token.GOTO {
			return "{" + tick + e.splice(s) + "}", true
		}
	case *ast.LabeledStmt:
		e.inHeader[s.Stmt] = isLoop(s.Stmt)
		return e.label(s) + e.spliceRange(s.Colon+1, s.End(), []ast.Node{s.Stmt}), true
	}
	return "", false
}

func (e *emitter) label(s *ast.LabeledStmt) string {
	if e.unused[s.Label.Pos()] {
		return ""
	}
	e.inHeader[s.Stmt] = isLoop(s.Stmt)
	return s.Label.Name + ":"
}

func isLoop(n ast.Node) bool {
	switch n.(type) {
	case *ast.ForStmt, *ast.RangeStmt:
		return true
	}
	return false
}

// separator is what must precede a clause added at the end of a body.
func (e *emitter) separator(body *ast.BlockStmt) string {
	if len(body.List) == 0 {
		return ""
	}
	return ";"
}

// opened writes a block or clause, with its opener after the { or : at mark.
func (e *emitter) opened(node ast.Node, mark token.Pos, body []ast.Stmt) string {
	all := children(node)
	head := e.spliceRange(node.Pos(), mark+1, all[:len(all)-len(body)])
	opener := e.openers[node]
	delete(e.openers, node)
	return head + opener + e.spliceRange(mark+1, node.End(), asNodes(body))
}

// useUnused returns statements that use the variables which a statement
// declares and nothing uses. The compiler would refuse them otherwise.
func (e *emitter) useUnused(statement ast.Stmt) (uses string) {
	for _, id := range declaredBy(statement) {
		if e.unused[id.Pos()] {
			uses += "_ = " + id.Name + ";"
		}
	}
	return uses
}

// header uses the unused variables of a header statement in the blocks after it.
func (e *emitter) header(statement ast.Stmt, blocks ...ast.Node) (uses string) {
	if statement == nil {
		return ""
	}
	e.inHeader[statement], uses = true, e.useUnused(statement)
	for _, block := range blocks {
		e.openers[block] += uses
	}
	return uses
}

func (e *emitter) switchHeader(s ast.Stmt, body *ast.BlockStmt, headers ...ast.Stmt) (string, bool) {
	uses := ""
	for _, statement := range headers {
		uses += e.header(statement, asNodes(body.List)...)
	}
	if uses != "" && len(body.List) == 0 {
		e.openers[body] = "default:" + uses
	}
	return e.splice(s), true
}

func (e *emitter) keepChannelOperation(comm ast.Stmt) {
	switch s := comm.(type) {
	case *ast.SendStmt:
		e.verbatim[s] = true
	case *ast.ExprStmt:
		e.verbatim[ast.Unparen(s.X)] = true
	case *ast.AssignStmt:
		e.verbatim[ast.Unparen(s.Rhs[0])] = true
	}
}

func (e *emitter) rangeLoop(s *ast.RangeStmt) (string, bool) {
	e.header(&ast.AssignStmt{Lhs: []ast.Expr{s.Key, s.Value}, Tok: s.Tok}, s.Body)
	switch over := e.info.TypeOf(s.X).Underlying().(type) {
	case *types.Chan:
		e.openers[s.Body] += tick
		head := e.spliceRange(s.Pos(), s.X.Pos(), slices.DeleteFunc(children(s), func(n ast.Node) bool { return n.Pos() >= s.X.Pos() }))
		return head + " " + rt + "Range(" + e.text(s.X) + ") " + e.text(s.Body), true
	case *types.Slice, *types.Array, *types.Map, *types.Pointer:
		if e.isBrief(s.Body) { // memory bounds the number of turns
			return "", false
		}
	case *types.Basic:
		if over.Info()&types.IsInteger != 0 {
			e.openers[s.Body] += tick
			return e.countedLoop(s, s.Body, e.few(nil, s.X))
		}
	}
	e.openers[s.Body] += tick
	return "", false
}

// goStatement evaluates the function and its arguments at once, as go does, and
// makes the call on a goroutine that the worker watches.
func (e *emitter) goStatement(call *ast.CallExpr) string {
	setup, count := "{", 0
	evaluate := func(expr ast.Expr, results int) string {
		var names []string
		for range results {
			names, count = append(names, fmt.Sprint(hidden, "v", count)), count+1
		}
		setup += strings.Join(names, ", ") + " := " + e.directive(expr.Pos()) + e.text(expr) + ";"
		return strings.Join(names, ", ")
	}
	callee := ""
	if e.isDeclaredFunction(call.Fun) { // it may be generic or built in, and so no value
		callee = e.text(call.Fun)
	} else {
		callee = evaluate(call.Fun, 1)
	}
	var arguments []string
	for _, argument := range call.Args {
		found := e.info.Types[argument]
		_, isShift := ast.Unparen(argument).(*ast.BinaryExpr)
		switch tuple, isTuple := found.Type.(*types.Tuple); {
		case found.Value != nil || found.IsNil() || e.isDeclaredFunction(argument):
			arguments = append(arguments, e.text(argument))
		case isTuple:
			arguments = append(arguments, evaluate(argument, tuple.Len()))
		case isShift: // an untyped operand takes its type from the parameter
			name := fmt.Sprint(hidden, "v", count)
			setup += "var " + name + " " + e.speller.spell(types.Default(found.Type)) + " = " + e.text(argument) + ";"
			arguments, count = append(arguments, name), count+1
		default:
			arguments = append(arguments, evaluate(argument, 1))
		}
	}
	return setup + rt + "Go(func() {" + generated + callee + "(" + strings.Join(arguments, ", ") +
		map[bool]string{true: "..."}[call.Ellipsis.IsValid()] + ")})" + e.directive(call.End()) + "}"
}

func (e *emitter) isDeclaredFunction(expr ast.Expr) bool {
	switch expr := ast.Unparen(expr).(type) {
	case *ast.IndexExpr:
		return e.isDeclaredFunction(expr.X)
	case *ast.IndexListExpr:
		return e.isDeclaredFunction(expr.X)
	case *ast.SelectorExpr:
		return e.packageOf(expr.X) != nil && e.isDeclaredFunction(expr.Sel)
	case *ast.Ident:
		switch e.info.Uses[expr].(type) {
		case *types.Func, *types.Builtin:
			return true
		}
	}
	return false
}
