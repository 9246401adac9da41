package grader

import (
	"go/parser"
	"go/token"
	"io/fs"
	"path"
	"strings"

	"github.com/cahier-go/cahier"
	"github.com/cahier-go/cahier/internal/gotext"
)

// forbidsNothing reports whether a pattern names a package of the library but
// none of its symbols: a slip, or a name that has since changed.
func forbidsNothing(pattern string) bool {
	name, _, _ := strings.Cut(pattern, ".")
	files, _ := fs.Glob(cahier.Source, "lib/"+name+"/*.go") // a bad pattern finds none
	below, _ := fs.Glob(cahier.Source, "lib/*/"+name+"/*.go")
	for _, file := range append(files, below...) {
		source, _ := cahier.Source.ReadFile(file) // it has just been listed
		parsed, err := parser.ParseFile(token.NewFileSet(), file, source, parser.SkipObjectResolution)
		if err != nil || strings.HasSuffix(file, "_test.go") {
			continue
		}
		for _, decl := range parsed.Decls {
			for _, symbol := range gotext.Symbols(decl) {
				if matched, _ := path.Match(pattern, parsed.Name.Name+"."+symbol); matched {
					return false
				}
			}
		}
	}
	return len(files)+len(below) > 0
}
