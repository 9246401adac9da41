package api_test

import (
	"go/doc"
	"path"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
)

// ofAChapter reports whether a folder holds a chapter's checks, which cells
// import by another path.
func ofAChapter(folder string) bool {
	return regexp.MustCompile(`^(exercises|solutions)/ch\d`).MatchString(folder)
}

func TestEachPackageSaysWhatItIsAndWhetherItIsPromised(t *testing.T) {
	for _, p := range packages(t) {
		assert.True(t, strings.HasPrefix(p.doc.Doc, "Package "+p.doc.Name+" "), "%s needs a doc comment", p.folder)
		if !ofAChapter(p.folder) {
			assert.Equal(t, !promised(p.folder), disclaims(p.doc.Doc), "whether the comment of %s says that it carries no promise of compatibility", p.folder)
		}
	}
}

func TestEachPromisedPackageHasAnExampleThatRuns(t *testing.T) {
	for _, p := range packages(t) {
		if promised(p.folder) {
			assert.True(t, slices.ContainsFunc(p.examples, func(e *doc.Example) bool { return e.Output != "" }), p.folder)
		}
	}
}

func TestEachExportedNameHasAComment(t *testing.T) {
	for _, p := range packages(t) {
		for name, comment := range p.comments() {
			if !slices.Contains([]string{".String", ".Error"}, path.Ext(name)) && comment == "" {
				t.Errorf("%s.%s needs a doc comment", p.folder, name)
			}
		}
	}
}

// A link such as [Solve] to a name that has gone is printed with its brackets.
func TestCommentsLinkToNamesThatExist(t *testing.T) {
	link := regexp.MustCompile(`(?:^|[\s(])\[([A-Z]\w+(?:\.[A-Z]\w+)?)\]`)
	for _, p := range packages(t) {
		if p.types == nil {
			continue
		}
		known, comments := p.promises(), p.comments()
		comments["the package"] = p.doc.Doc
		for name, comment := range comments {
			for _, match := range link.FindAllStringSubmatch(comment, -1) {
				declares := func(line string) bool { return strings.HasPrefix(line, p.folder+"."+match[1]+" ") }
				assert.True(t, slices.ContainsFunc(known, declares), "%s: the comment of %s links to %s", p.folder, name, match[1])
			}
		}
	}
}
