// Package layout_test holds the rules on what each part of the project may import.
package layout_test

import (
	"bytes"
	"encoding/json"
	"io/fs"
	"os/exec"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cahier-go/cahier"
)

const module = "github.com/cahier-go/cahier"

type goPackage struct {
	ImportPath    string
	Standard      bool
	Imports, Deps []string
}

var listing = sync.OnceValues(func() ([]byte, error) {
	return exec.Command("go", "list", "-deps", "-json=ImportPath,Standard,Imports,Deps", module+"/...").Output()
})

// packages returns the project's packages and all that they import, by path.
func packages(t *testing.T) map[string]goPackage {
	data, err := listing()
	require.NoError(t, err)
	all := map[string]goPackage{}
	for decoder := json.NewDecoder(bytes.NewReader(data)); decoder.More(); {
		var p goPackage
		require.NoError(t, decoder.Decode(&p))
		all[p.ImportPath] = p
	}
	return all
}

func under(path string, folders ...string) bool {
	return slices.ContainsFunc(folders, func(folder string) bool { return strings.HasPrefix(path+"/", module+"/"+folder+"/") })
}

// eachDependency visits all that the packages in folders link, bar those in except.
func eachDependency(t *testing.T, folders, except []string, visit func(path string, dependency goPackage)) {
	all, visited := packages(t), false
	for path, p := range all {
		if under(path, folders...) && !under(path, except...) {
			visited = true
			for _, dependency := range p.Deps {
				visit(path, all[dependency])
			}
		}
	}
	require.True(t, visited, "there is no package in %v", folders)
}

func TestEachLayerImportsOnlyThoseBelow(t *testing.T) {
	for layer, allowed := range map[string][]string{
		"lib":    {"lib"},
		"render": {"lib", "render"},
		"kernel": {"lib", "render", "kernel", "internal"},
	} {
		eachDependency(t, []string{layer}, []string{"render/handout"}, func(path string, dependency goPackage) {
			if strings.HasPrefix(dependency.ImportPath, module+"/") {
				assert.True(t, under(dependency.ImportPath, allowed...), "%s links %s", path, dependency.ImportPath)
			}
		})
	}
}

// The worker is built offline from embedded source, and each cell is linked
// while a student waits.
func TestCellsLinkOnlyLightStandardPackages(t *testing.T) {
	linked := []string{"lib", "render", "exercises/check"}
	for path := range packages(t) {
		if name, ok := strings.CutPrefix(path, module+"/exercises/ch"); ok {
			linked = append(linked, "exercises/ch"+name)
		}
	}
	eachDependency(t, linked, []string{"render/handout"}, func(path string, dependency goPackage) {
		name := dependency.ImportPath
		assert.True(t, dependency.Standard || under(name, "lib", "render", "exercises", "internal") && !under(name, "render/handout"), "%s links %s", path, name)
		assert.NotContains(t, []string{"net/http", "text/template", "html/template"}, name, "linked by %s", path)
	})
}

func TestShowingAValueLinksNoTopic(t *testing.T) {
	eachDependency(t, []string{"render", "exercises/check"}, []string{"render/handout", "render/views"}, func(path string, dependency goPackage) {
		name := dependency.ImportPath
		assert.False(t, under(name, "lib", "render/views") && !under(name, "lib/solver"), "%s links %s", path, name)
	})
}

func TestTheEngineKnowsNothingOfJupyter(t *testing.T) {
	eachDependency(t, []string{"kernel/engine"}, nil, func(path string, dependency goPackage) {
		assert.NotContains(t, dependency.ImportPath, "zmq", "linked by %s", path)
	})
}

func TestTheProgramHoldsNoSolutions(t *testing.T) {
	eachDependency(t, []string{"cmd"}, nil, func(path string, dependency goPackage) {
		assert.False(t, under(dependency.ImportPath, "solutions"), "%s links %s", path, dependency.ImportPath)
	})
	_, err := fs.Stat(cahier.Source, "solutions")
	assert.ErrorIs(t, err, fs.ErrNotExist)
}
