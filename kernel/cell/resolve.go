package cell

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"
)

// Imports are not given to the type checker. Instead, each x.y in which x is a
// package has its x renamed to an alias that is predeclared. So a declaration
// keeps the packages that it was written with, whatever later cells declare.

// contextName is the predeclared context of a cell.
const contextName = "ctx"

func (c *checker) declareImports() error {
	c.next.dots = c.cell.dots
	for _, spec := range c.cell.imports {
		pkg, err := c.packages.Import(spec.path)
		if err != nil {
			fault := Diagnostic{Position: spec.at, Message: "cannot import " + spec.path + ": " + err.Error()}
			if near := nearest(spec.path, c.packages.Paths()); near != "" {
				fault.Hint = "Did you mean " + near + "?"
			}
			return Diagnostics{fault}
		}
		switch spec.name {
		case "":
			c.next.imports[pkg.Name()] = spec.path
		case "_", ".":
		default:
			c.next.imports[spec.name] = spec.path
		}
	}
	return nil
}

func (c *checker) predeclare() {
	scope := c.pkg.Scope()
	for alias, pkg := range c.next.aliases {
		scope.Insert(types.NewPkgName(token.NoPos, c.pkg, alias, pkg))
	}
	// Built-in names stay within reach when a variable hides them.
	universe := types.NewPackage(hidden, hidden)
	scope.Insert(types.NewPkgName(token.NoPos, c.pkg, hidden, universe))
	for _, name := range types.Universe.Names() {
		object := types.Universe.Lookup(name)
		universe.Scope().Insert(object)
		if _, ok := object.(*types.TypeName); ok {
			scope.Insert(types.NewTypeName(token.NoPos, c.pkg, name+hidden, object.Type()))
		}
	}
	for _, d := range c.decls {
		c.predeclareSecrets(d)
	}
	for _, d := range c.shadowed {
		c.predeclareSecrets(d)
	}
	if c.next.decls[contextName] == nil {
		if pkg, err := c.packages.Import("context"); err == nil {
			scope.Insert(types.NewVar(token.NoPos, c.pkg, contextName, pkg.Scope().Lookup("Context").Type()))
		}
	}
}

func (c *checker) predeclareSecrets(d *decl) {
	for _, secret := range d.secret {
		c.pkg.Scope().Insert(types.NewTypeName(token.NoPos, c.pkg, c.secretName(secret), secret.Type()))
	}
}

func (c *checker) secretName(secret *types.TypeName) string {
	return c.next.alias(secret.Pkg(), secret.Name()) + hidden
}

func (c *checker) isBuiltinContext(object types.Object) bool {
	return object != nil && object.Name() == contextName && object.Parent() == c.pkg.Scope() && !object.Pos().IsValid()
}

func (c *checker) newChunks() []*chunk {
	chunks := []*chunk{&c.cell.body}
	for _, d := range c.cell.decls {
		chunks = append(chunks, &d.chunk)
	}
	return chunks
}

func (c *checker) isCellVariable(name string) bool {
	return slices.ContainsFunc(c.cell.variables, func(id *ast.Ident) bool { return id.Name == name })
}

// resolveCertainPackages takes each x.y whose x the user has not declared.
func (c *checker) resolveCertainPackages() {
	members := map[string][]string{}
	for _, chunk := range c.newChunks() {
		for _, selector := range chunk.selectors {
			name := selector.X.(*ast.Ident).Name
			members[name] = append(members[name], selector.Sel.Name)
		}
	}
	for _, chunk := range c.newChunks() {
		for _, selector := range chunk.selectors {
			if name := selector.X.(*ast.Ident).Name; c.next.decls[name] == nil && !c.isCellVariable(name) {
				pkg, _ := c.findPackage(name, members[name])
				c.bind(chunk, selector, pkg)
			}
		}
	}
}

// findPackage returns the package of that name which has the most of the
// members, and whether it has them all. An import settles the matter.
func (c *checker) findPackage(name string, members []string) (best *types.Package, hasAll bool) {
	paths := c.packages.Named(name)
	if path, ok := c.next.imports[name]; ok {
		paths = []string{path}
	}
	most := -1
	for _, path := range paths {
		pkg, err := c.packages.Import(path)
		if err != nil {
			c.importErrors[name] = err
			continue
		}
		found := 0
		for _, member := range members {
			if token.IsExported(member) && pkg.Scope().Lookup(member) != nil || member == cursorName {
				found++
			}
		}
		if found == len(members) {
			return pkg, true
		} else if found > most {
			best, most = pkg, found
		}
	}
	return best, false
}

func (c *checker) bind(chunk *chunk, selector *ast.SelectorExpr, pkg *types.Package) {
	if id := selector.X.(*ast.Ident); pkg != nil {
		chunk.imports[id.Name] = pkg.Path()
		id.Name = c.next.alias(pkg, id.Name)
	}
}

// resolveShadowedNames lets a package or a built-in function show through a
// name of the user's that cannot be meant. After model := model.New() or
// max := max(a, b), the cell can be run again, and other cells still work.
func (c *checker) resolveShadowedNames() (changed bool) {
	for _, chunk := range c.newChunks() {
		for _, selector := range chunk.selectors {
			id := selector.X.(*ast.Ident)
			isPending := chunk != &c.cell.body && c.isCellVariable(id.Name) && c.info.Uses[id] == nil
			if strings.Contains(id.Name, hidden) || c.info.Selections[selector] != nil || isPending {
				continue
			}
			if selector.Sel.Name == cursorName && c.info.Uses[id] != nil {
				continue
			}
			if pkg, hasMember := c.findPackage(id.Name, []string{selector.Sel.Name}); hasMember {
				c.bind(chunk, selector, pkg)
				changed = true
			}
		}
	}
	for owner := range c.faults {
		var root ast.Node = c.run
		if owner != nil {
			root = owner.node
		}
		for n := range ast.Preorder(root) {
			if call, ok := n.(*ast.CallExpr); ok && c.callsHiddenBuiltin(call) {
				id := call.Fun.(*ast.Ident)
				call.Fun, changed = &ast.SelectorExpr{X: &ast.Ident{NamePos: id.Pos(), Name: hidden}, Sel: id}, true
			}
		}
	}
	return changed
}

func (c *checker) callsHiddenBuiltin(call *ast.CallExpr) bool {
	id, ok := call.Fun.(*ast.Ident)
	if !ok || !isFree(id) || types.Universe.Lookup(id.Name) == nil {
		return false
	}
	switch object := c.info.Uses[id].(type) {
	case *types.Var, *types.Const:
		_, isFunc := object.Type().Underlying().(*types.Signature)
		return !isFunc
	}
	return false
}

// packageOf returns the package that an expression names, or nil.
func (c *checker) packageOf(expr ast.Expr) *types.Package {
	if id, ok := expr.(*ast.Ident); ok {
		if name, ok := c.info.Uses[id].(*types.PkgName); ok {
			return name.Imported()
		}
	}
	return nil
}
