package chapters

import (
	"errors"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"io/fs"
	"path"
	"slices"
	"strings"

	"github.com/cahier-go/cahier"
	"github.com/cahier-go/cahier/internal/gotext"
)

// An include asks for the source of one declaration.
type include struct {
	symbol string // "csp.Backtrack", "csp.Problem.Add"
	path   string // of its file or folder, from the course's root
	bare   bool   // without its doc comment
}

func (p *chapterParser) includes(piece piece) ([]include, error) {
	var includes []include
	rest := rewriteLinks(piece.source, func(l link) string {
		title := strings.ToLower(l.title)
		if title != "include" && title != "include bare" {
			return l.String()
		}
		includes = append(includes, include{strings.Trim(l.text, "` "), path.Join("chapters", l.target), title != "include"})
		return ""
	})
	if len(includes) > 0 && strings.TrimSpace(rest) != "" {
		return nil, p.file.Errorf(piece.line, "an include shares its paragraph with other text").WithRemedy("put blank lines around it")
	}
	return includes, nil
}

// source returns the text of the declaration.
func (c *Course) source(in include) (string, error) {
	_, name, ok := strings.Cut(in.symbol, ".")
	if !ok {
		return "", errors.New("write its name as package.Name or package.Type.Method")
	}
	if !fs.ValidPath(in.path) || in.path == "solutions" || strings.HasPrefix(in.path, "solutions/") {
		return "", errors.New("it must be in the course, and not among the solutions")
	}
	tree := c.files
	if _, err := fs.Stat(tree, in.path); err != nil {
		tree = cahier.Source
	}
	files := []string{in.path}
	if entries, err := fs.ReadDir(tree, in.path); err == nil {
		files = nil
		for _, entry := range entries {
			if isGoSource(entry.Name()) {
				files = append(files, path.Join(in.path, entry.Name()))
			}
		}
	}
	for _, file := range files {
		text, err := readText(tree, file, file)
		if errors.Is(err, fs.ErrNotExist) {
			return "", fmt.Errorf("there is no %s", file)
		} else if err != nil {
			return "", err
		}
		if !strings.Contains(text.Body, name[strings.LastIndex(name, ".")+1:]) {
			continue
		}
		set := token.NewFileSet()
		parsed, err := parser.ParseFile(set, file, text.Body, parser.ParseComments|parser.SkipObjectResolution)
		if err != nil {
			return "", err
		}
		for _, decl := range parsed.Decls {
			if slices.Contains(gotext.Symbols(decl), name) {
				start := decl.Pos()
				if doc := docOf(decl); doc != nil && !in.bare {
					start = doc.Pos()
				}
				return text.Body[set.File(start).Offset(start):set.File(start).Offset(decl.End())], nil
			}
		}
	}
	return "", fmt.Errorf("%s does not declare %s", in.path, name)
}

func isGoSource(name string) bool {
	return strings.HasSuffix(name, ".go") && !strings.HasSuffix(name, "_test.go") && name[0] != '.' && name[0] != '_'
}

func docOf(decl ast.Decl) *ast.CommentGroup {
	switch decl := decl.(type) {
	case *ast.FuncDecl:
		return decl.Doc
	case *ast.GenDecl:
		return decl.Doc
	}
	return nil
}
