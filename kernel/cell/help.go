package cell

import (
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/cahier-go/cahier/kernel/worker/wire"
)

// Help is what is known about a name.
type Help struct {
	Signature string
	Doc       string // a doc comment's text
	Source    string // its declaration in full; for a package, its exported names
}

// Explain describes the name at the cursor, or else the function whose
// arguments the cursor is in.
func (s *State) Explain(text string, cursor int, packages Packages) (_ Help, ok bool) {
	s.Lock()
	defer s.Unlock()
	cursor = clamp(text, cursor)
	offsets := []int{cursor}
	tokens, _ := lex(text[:cursor])
	for _, bracket := range slices.Backward(unclosed(tokens)) {
		if bracket.token == token.LPAREN && len(offsets) < 4 {
			offsets = append(offsets, bracket.offset)
		}
	}
	for _, offset := range offsets {
		at := nameAround(text, offset)
		name := text[at.start:at.end]
		if !token.IsIdentifier(name) {
			continue
		}
		if f := s.focusOn(text[:at.start], name, text[at.end:], packages); f != nil {
			if help, ok := f.help(name); ok {
				return help, true
			}
		}
	}
	return Help{}, false
}

func (f *focus) help(name string) (Help, bool) {
	object := f.info.ObjectOf(f.id)
	if x := f.selected(); object == nil && x != nil && f.info.TypeOf(x) != nil {
		object, _, _ = types.LookupFieldOrMethod(f.info.TypeOf(x), true, f.pkg, name) // T.m for a method of *T
	}
	if pkgName, ok := object.(*types.PkgName); ok {
		return f.packageHelp(pkgName.Imported()), true
	}
	if object == nil {
		if pkg, _ := f.findPackage(name, nil); pkg != nil && f.selected() == nil {
			return f.packageHelp(pkg), true
		}
		return Help{}, false
	}
	help := Help{Signature: wire.Clean(types.ObjectString(object, f.qualify))}
	switch d := f.declOf(object); {
	case f.isBuiltinContext(object):
		help.Doc = "ctx is the cell's context. It is cancelled when the cell is interrupted.\n"
	case d != nil:
		help.Doc, help.Source = d.doc, d.written
		if d.kind == Type {
			help.Signature = strings.TrimSpace(directives().ReplaceAllString(d.slice(d.node.Pos(), d.node.End()), ""))
		}
	case object.Pkg() != f.pkg:
		f.libraryHelp(object, &help)
	}
	if named, ok := object.Type().(*types.Named); ok && named.Obj() == object {
		for method := range named.Methods() {
			if f.isVisible(method) {
				help.Signature += "\n" + wire.Clean(types.ObjectString(method, func(pkg *types.Package) string {
					return strings.TrimPrefix(f.qualify(pkg), f.qualify(object.Pkg()))
				}))
			}
		}
	}
	return help, true
}

// A libraryFile is a parsed file of an imported package.
type libraryFile struct {
	*ast.File
	text string
}

func (l libraryFile) slice(from, to token.Pos) string {
	return l.text[from-l.FileStart : to-l.FileStart]
}

// libraryFiles parses the files of a package that contain a word.
func (c *checker) libraryFiles(path, word string, mode parser.Mode) (files []libraryFile) {
	sources := c.packages.Files(path)
	for _, name := range slices.Sorted(maps.Keys(sources)) {
		text := string(sources[name])
		if !strings.Contains(text, word) || strings.Contains(text, "//go:build ignore") {
			continue
		}
		if file, err := parser.ParseFile(token.NewFileSet(), filepath.Base(name), text, mode|parser.ParseComments|parser.SkipObjectResolution); err == nil {
			files = append(files, libraryFile{file, text})
		}
	}
	return files
}

func (c *checker) packageHelp(pkg *types.Package) Help {
	help := Help{Signature: "package " + pkg.Name() + " // import \"" + pkg.Path() + "\""}
	for _, file := range c.libraryFiles(pkg.Path(), "Package "+pkg.Name(), parser.PackageClauseOnly) {
		if doc := file.Doc.Text(); len(doc) > len(help.Doc) {
			help.Doc = doc
		}
	}
	for _, object := range objectsOf(pkg.Scope()) {
		if _, isType := object.(*types.TypeName); isType && object.Exported() {
			help.Source += "type " + object.Name() + "\n"
		} else if object.Exported() {
			help.Source += types.ObjectString(object, func(p *types.Package) string { return strings.TrimPrefix(p.Name(), pkg.Name()) }) + "\n"
		}
	}
	return help
}

// libraryHelp adds the doc comment and the source of a library's object.
func (f *focus) libraryHelp(object types.Object, help *Help) {
	path, owner := "builtin", receiverName(object)
	if object.Pkg() != nil {
		path = object.Pkg().Path()
	}
	if field, ok := object.(*types.Var); ok && field.IsField() {
		owner = fieldOwnerName(field)
	}
	for _, file := range f.libraryFiles(path, object.Name(), 0) {
		node, doc := findDeclaration(file.File, owner, object.Name())
		if node == nil {
			continue
		}
		help.Doc, help.Source = doc.Text(), file.slice(node.Pos(), node.End())
		switch node := node.(type) {
		case *ast.FuncDecl:
			if path == "builtin" || path == "unsafe" {
				help.Signature = help.Source
			}
		case *ast.TypeSpec:
			help.Source = "type " + help.Source
			help.Signature = "type " + publicPart(file, node)
		}
		return
	}
}

// publicPart returns a type's declaration without its unexported fields.
func publicPart(file libraryFile, spec *ast.TypeSpec) string {
	s, ok := spec.Type.(*ast.StructType)
	if !ok {
		return file.slice(spec.Pos(), spec.End())
	}
	text := file.slice(spec.Pos(), s.Fields.Opening+1)
	for _, field := range s.Fields.List {
		if len(field.Names) == 0 || field.Names[0].IsExported() {
			from, to := field.Pos(), field.End()
			if field.Doc != nil {
				from = field.Doc.Pos()
			}
			if field.Comment != nil {
				to = field.Comment.End()
			}
			text += "\n\t" + file.slice(from, to)
		}
	}
	return text + "\n}"
}

func fieldOwnerName(field *types.Var) string {
	for _, object := range objectsOf(field.Pkg().Scope()) {
		if s, ok := object.Type().Underlying().(*types.Struct); ok && slices.Contains(slices.Collect(s.Fields()), field.Origin()) {
			if _, isType := object.(*types.TypeName); isType {
				return object.Name()
			}
		}
	}
	return ""
}

// findDeclaration finds name, or if owner is not empty, its method or field name.
func findDeclaration(file *ast.File, owner, name string) (ast.Node, *ast.CommentGroup) {
	declares := func(names []*ast.Ident) bool {
		return slices.ContainsFunc(names, func(id *ast.Ident) bool { return id.Name == name })
	}
	for _, declaration := range file.Decls {
		if f, ok := declaration.(*ast.FuncDecl); ok {
			if f.Name.Name == name && (f.Recv == nil && owner == "" || f.Recv != nil && baseName(f.Recv.List[0].Type) == owner) {
				return f, f.Doc
			}
			continue
		}
		group := declaration.(*ast.GenDecl)
		for _, spec := range group.Specs {
			switch spec := spec.(type) {
			case *ast.ValueSpec:
				if owner == "" && declares(spec.Names) {
					return group, firstComment(spec.Doc, group.Doc, spec.Comment)
				}
			case *ast.TypeSpec:
				if owner == "" && spec.Name.Name == name {
					return spec, firstComment(spec.Doc, group.Doc)
				}
				for n := range ast.Preorder(spec.Type) {
					if field, ok := n.(*ast.Field); ok && spec.Name.Name == owner && declares(field.Names) {
						return field, firstComment(field.Doc, field.Comment)
					}
				}
			}
		}
	}
	return nil, nil
}

func firstComment(groups ...*ast.CommentGroup) *ast.CommentGroup {
	if i := slices.IndexFunc(groups, func(g *ast.CommentGroup) bool { return g != nil }); i >= 0 {
		return groups[i]
	}
	return nil
}
