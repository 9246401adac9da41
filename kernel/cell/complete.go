package cell

import (
	"go/ast"
	"go/token"
	"go/types"
	"path"
	"slices"
	"strings"

	"github.com/cahier-go/cahier/internal/lazy"

	"github.com/cahier-go/cahier/kernel/worker/wire"
)

// A Candidate is a name that could stand at the cursor.
type Candidate struct {
	Name      string
	Kind      Kind
	Signature string
}

var importPrefix = lazy.Regexp(`(?m)(^\s*import\s+(\w+\s+)?|^\s*import\s*\([^)]*?\s*)"([\w./-]*)\z`)

// Complete returns the names that could replace text[start:cursor].
func (s *State) Complete(text string, cursor int, packages Packages) (start, end int, found []Candidate) {
	s.Lock()
	defer s.Unlock()
	end = clamp(text, cursor)
	name := nameAround(text, end)
	start = name.start
	if match := importPrefix().FindStringSubmatch(text[:end]); match != nil {
		start = end - len(match[3])
		for _, path := range packages.Paths() {
			found = append(found, Candidate{Name: path, Kind: Package})
		}
	} else if f := s.focusOn(text[:start], cursorName, text[name.end:], packages); f != nil {
		found = f.candidates()
	}
	return start, end, matching(found, text[start:end])
}

// matching keeps the first candidate of each name that begins with prefix; if
// there is none, it ignores case.
func matching(all []Candidate, prefix string) (kept []Candidate) {
	for _, fold := range []func(string) string{strings.Clone, strings.ToLower} {
		seen := map[string]bool{"_": true}
		for _, c := range all {
			if strings.HasPrefix(fold(c.Name), fold(prefix)) && !seen[c.Name] && !strings.Contains(c.Name, hidden) {
				seen[c.Name], kept = true, append(kept, c)
			}
		}
		if kept != nil {
			break
		}
	}
	return kept
}

func (f *focus) candidates() (found []Candidate) {
	if x := f.selected(); x != nil {
		return f.describe(f.members(x))
	}
	if literal, ok := f.path[0].(*ast.CompositeLit); ok && literal.Type != f.id {
		found = f.describe(f.visibleFields(f.info.TypeOf(literal)))
	}
	found = append(found, f.describe(f.locals(f.id.Pos()))...)
	for _, name := range f.next.names() {
		if d := f.next.decls[name]; d.kind != Method {
			found = append(found, Candidate{name, d.kind, d.summary()})
		}
	}
	found = append(found, Candidate{contextName, Variable, "context.Context"})
	var packages []Candidate
	for name, path := range f.next.imports {
		packages = append(packages, Candidate{name, Package, path})
	}
	for _, importPath := range f.packages.Paths() {
		if name := PackageName(importPath); slices.Contains(f.packages.Named(name), importPath) {
			packages = append(packages, Candidate{name, Package, f.packages.Named(name)[0]})
		}
	}
	slices.SortStableFunc(packages, func(a, b Candidate) int { return strings.Compare(a.Name, b.Name) })
	found = slices.Concat(found, packages, f.describe(objectsOf(types.Universe)))
	for keyword := token.BREAK; keyword.IsKeyword(); keyword++ {
		found = append(found, Candidate{Name: keyword.String(), Kind: Keyword})
	}
	return found
}

var majorVersion = lazy.Regexp(`/v\d+$`)

// PackageName returns the name that a package has by convention.
func PackageName(importPath string) string {
	return path.Base(majorVersion().ReplaceAllString(importPath, ""))
}

func objectsOf(scope *types.Scope) (objects []types.Object) {
	for _, name := range scope.Names() {
		objects = append(objects, scope.Lookup(name))
	}
	return objects
}

func (f *focus) isVisible(object types.Object) bool {
	return object.Exported() || object.Pkg() == f.pkg
}

// members returns what can follow x and a dot.
func (f *focus) members(x ast.Expr) (objects []types.Object) {
	if pkg := f.packageOf(x); pkg != nil {
		return slices.DeleteFunc(objectsOf(pkg.Scope()), func(object types.Object) bool { return !object.Exported() })
	}
	t := f.info.TypeOf(x)
	if t == nil {
		return nil
	}
	objects = f.visibleFields(t)
	if deref(t) == t && !types.IsInterface(t) {
		t = types.NewPointer(t)
	}
	for method := range types.NewMethodSet(t).Methods() {
		if f.isVisible(method.Obj()) {
			objects = append(objects, method.Obj())
		}
	}
	return objects
}

// visibleFields returns a struct's fields, those of embedded structs included.
func (f *focus) visibleFields(t types.Type) (fields []types.Object) {
	seen := map[types.Type]bool{nil: true}
	for queue := []types.Type{t}; len(queue) > 0; queue = queue[1:] {
		if seen[queue[0]] {
			continue
		}
		seen[queue[0]] = true
		if s, ok := deref(queue[0]).Underlying().(*types.Struct); ok {
			for field := range s.Fields() {
				if f.isVisible(field) {
					fields = append(fields, field)
				}
				if field.Embedded() {
					queue = append(queue, field.Type())
				}
			}
		}
	}
	return fields
}

func (c *checker) qualify(pkg *types.Package) string {
	if pkg == c.pkg {
		return ""
	}
	return pkg.Name()
}

func (f *focus) describe(objects []types.Object) (found []Candidate) {
	for _, object := range objects {
		candidate := Candidate{object.Name(), Variable, wire.Clean(types.TypeString(object.Type(), f.qualify))}
		switch object := object.(type) {
		case *types.Func:
			candidate.Kind = Function
		case *types.Builtin:
			candidate.Kind, candidate.Signature = Function, ""
		case *types.TypeName:
			candidate.Kind, candidate.Signature = Type, ""
		case *types.Const, *types.Nil:
			candidate.Kind = Constant
		case *types.Var:
			if object.IsField() {
				candidate.Kind = Field
			}
		}
		found = append(found, candidate)
	}
	return found
}
