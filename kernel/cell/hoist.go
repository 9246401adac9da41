package cell

import (
	"go/ast"
	"go/token"
	"slices"
)

// hoistVariables moves each var declaration up to before the first statement
// that needs it, as the variables of a Go program are initialised. One that
// needs a := further down stays where it is.
func (p *parsed) hoistVariables() {
	var statements []ast.Stmt
	for _, statement := range p.statements {
		statements = append(statements, ungroup(statement)...)
	}
	declarer := map[string]int{}
	for i, statement := range slices.Backward(statements) {
		for _, id := range declaredBy(statement) {
			declarer[id.Name] = i
		}
	}
	functions := map[string][]*decl{}
	for _, d := range p.decls {
		functions[d.ident.Name] = append(functions[d.ident.Name], d)
	}

	placed := make([]bool, len(statements))
	pending := make([]bool, len(statements))
	p.statements = nil
	var place func(i int, isEarly bool) bool
	place = func(i int, isEarly bool) bool {
		if _, isVar := statements[i].(*ast.DeclStmt); placed[i] || pending[i] || isEarly && !isVar {
			return placed[i]
		}
		pending[i] = true
		defer func() { pending[i] = false }()
		for _, name := range namesReached(statements[i], functions) {
			if j, ok := declarer[name]; ok && j != i && !place(j, true) && isEarly {
				return false
			}
		}
		placed[i], p.statements = true, append(p.statements, statements[i])
		return true
	}
	for i := range statements {
		place(i, false)
	}
}

// ungroup makes a statement of each line of var ( ... ).
func ungroup(statement ast.Stmt) (parts []ast.Stmt) {
	declaration, ok := statement.(*ast.DeclStmt)
	if !ok {
		return []ast.Stmt{statement}
	}
	group := declaration.Decl.(*ast.GenDecl)
	for _, spec := range group.Specs {
		parts = append(parts, &ast.DeclStmt{Decl: &ast.GenDecl{Tok: group.Tok, TokPos: spec.Pos(), Specs: []ast.Spec{spec}}})
	}
	return parts
}

// namesReached returns the outer names that a statement mentions, itself or
// through the functions and methods of its cell.
func namesReached(statement ast.Stmt, functions map[string][]*decl) (names []string) {
	seen := map[string]bool{}
	var visit func(root ast.Node)
	visit = func(root ast.Node) {
		follow := func(name string) {
			if !seen["."+name] {
				seen["."+name] = true
				for _, d := range functions[name] {
					visit(d.node)
				}
			}
		}
		eachName(root, func(id *ast.Ident) {
			if declared := declarationOf(id); (!declared.IsValid() || !within(root, declared)) && !seen[id.Name] {
				seen[id.Name], names = true, append(names, id.Name)
				follow(id.Name)
			}
		})
		ast.Inspect(root, func(n ast.Node) bool {
			if selector, ok := n.(*ast.SelectorExpr); ok {
				follow(selector.Sel.Name)
			}
			return true
		})
	}
	visit(statement)
	return names
}

func declarationOf(id *ast.Ident) token.Pos {
	if isFree(id) {
		return token.NoPos
	}
	return id.Obj.Pos()
}
