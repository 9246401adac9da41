// Package api_test holds the project to what it promises its users: the exported
// names listed in api.txt, their documentation, and the convention that package
// solver states.
package api_test

import (
	"bytes"
	"encoding/json"
	"fmt"
	"go/ast"
	"go/doc"
	"go/importer"
	"go/parser"
	"go/token"
	"go/types"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/stretchr/testify/require"
)

const module = "github.com/cahier-go/cahier"

// A pkg is a package that another module could import.
type pkg struct {
	folder   string // "lib/csp"
	doc      *doc.Package
	examples []*doc.Example
	types    *types.Package // only if it is promised
}

func promised(folder string) bool {
	return strings.HasPrefix(folder, "lib/") ||
		slices.Contains([]string{"render", "render/screen", "render/show", "render/views", "exercises/check"}, folder)
}

type listed struct {
	ImportPath, Name, Dir, Export      string
	GoFiles, TestGoFiles, XTestGoFiles []string
}

func list(args ...string) (all []listed, err error) {
	command := exec.Command("go", append([]string{"list", "-json=ImportPath,Name,Dir,Export,GoFiles,TestGoFiles,XTestGoFiles"}, args...)...)
	command.Stderr = os.Stderr
	data, err := command.Output()
	for decoder := json.NewDecoder(bytes.NewReader(data)); err == nil && decoder.More(); {
		all = append(all, listed{})
		err = decoder.Decode(&all[len(all)-1])
	}
	return all, err
}

var load = sync.OnceValues(func() (all []*pkg, err error) {
	found, err := list(module + "/...")
	if err != nil {
		return nil, err
	}
	fset := token.NewFileSet()
	var paths []string
	for _, l := range found {
		if l.Name == "main" || strings.Contains(l.ImportPath+"/", "/internal/") {
			continue
		}
		p, err := readDocs(fset, l)
		if err != nil {
			return nil, err
		}
		if all = append(all, p); promised(p.folder) {
			paths = append(paths, l.ImportPath)
		}
	}

	// The compiler's export data is in the build cache, so nothing is type-checked again.
	compiled, err := list(append([]string{"-export"}, paths...)...)
	if err != nil {
		return nil, err
	}
	from := importer.ForCompiler(fset, "gc", func(path string) (io.ReadCloser, error) {
		return os.Open(compiled[slices.IndexFunc(compiled, func(l listed) bool { return l.ImportPath == path })].Export)
	})
	for _, p := range all {
		if promised(p.folder) {
			if p.types, err = from.Import(p.doc.ImportPath); err != nil {
				return nil, fmt.Errorf("%s: %w", p.folder, err)
			}
		}
	}
	return all, nil
})

func readDocs(fset *token.FileSet, l listed) (_ *pkg, err error) {
	var files []*ast.File
	for _, name := range slices.Concat(l.GoFiles, l.TestGoFiles, l.XTestGoFiles) {
		file, err := parser.ParseFile(fset, filepath.Join(l.Dir, name), nil, parser.ParseComments|parser.SkipObjectResolution)
		if err != nil {
			return nil, err
		}
		files = append(files, file)
	}
	p := &pkg{folder: strings.TrimPrefix(l.ImportPath, module+"/"), examples: doc.Examples(files[len(l.GoFiles):]...)}
	p.doc, err = doc.NewFromFiles(fset, files[:len(l.GoFiles)], l.ImportPath)
	return p, err
}

func packages(t *testing.T) []*pkg {
	all, err := load()
	require.NoError(t, err)
	require.NotEmpty(t, all)
	return all
}

// comments returns the doc comment of each exported name, such as "Range" or
// "Problem.Var". A constant or variable has that of its group, or else its own.
func (p *pkg) comments() map[string]string {
	comments := map[string]string{}
	add := func(prefix string, funcs []*doc.Func, values []*doc.Value) {
		for _, f := range funcs {
			comments[prefix+f.Name] = f.Doc
		}
		for _, group := range values {
			for _, spec := range group.Decl.Specs {
				spec := spec.(*ast.ValueSpec)
				for _, name := range spec.Names {
					comments[name.Name] = group.Doc + spec.Doc.Text() + spec.Comment.Text()
				}
			}
		}
	}
	add("", p.doc.Funcs, slices.Concat(p.doc.Consts, p.doc.Vars))
	for _, t := range p.doc.Types {
		comments[t.Name] = t.Doc
		add("", t.Funcs, slices.Concat(t.Consts, t.Vars))
		add(t.Name+".", t.Methods, nil)
	}
	delete(comments, "_")
	return comments
}

// objects returns the exported names of a promised package, methods included.
func (p *pkg) objects() map[string]types.Object {
	objects := map[string]types.Object{}
	for _, name := range p.types.Scope().Names() {
		object := p.types.Scope().Lookup(name)
		if !object.Exported() {
			continue
		}
		objects[name] = object
		if named, ok := declared(object); ok {
			for method := range types.NewMethodSet(types.NewPointer(named)).Methods() {
				if method.Obj().Exported() {
					objects[name+"."+method.Obj().Name()] = method.Obj()
				}
			}
		}
	}
	return objects
}

// declared returns the type that object declares, unless it is an alias.
func declared(object types.Object) (*types.Named, bool) {
	named, ok := object.Type().(*types.Named)
	return named, ok && named.Obj() == object
}

// disclaims reports whether a comment withholds the promise of compatibility.
func disclaims(comment string) bool {
	return strings.Contains(strings.Join(strings.Fields(comment), " "), "no promise of compatibility")
}
