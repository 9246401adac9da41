package gotext

import "go/ast"

// Symbols lists what a parsed declaration declares, as "Name" or "Type.Method".
func Symbols(decl ast.Decl) (names []string) {
	switch decl := decl.(type) {
	case *ast.FuncDecl:
		if decl.Recv != nil && len(decl.Recv.List) > 0 {
			for node := range ast.Preorder(decl.Recv.List[0].Type) {
				if receiver, ok := node.(*ast.Ident); ok {
					return []string{receiver.Name + "." + decl.Name.Name}
				}
			}
		}
		return []string{decl.Name.Name}
	case *ast.GenDecl:
		for _, spec := range decl.Specs {
			switch spec := spec.(type) {
			case *ast.TypeSpec:
				names = append(names, spec.Name.Name)
			case *ast.ValueSpec:
				for _, name := range spec.Names {
					names = append(names, name.Name)
				}
			}
		}
	}
	return names
}
