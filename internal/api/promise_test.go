package api_test

import (
	"flag"
	"fmt"
	"go/types"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cahier-go/cahier/internal/atomicfile"
)

var update = flag.Bool("update", false, "add the new exported names to api.txt")

const header = "# The names that later versions keep. To add new ones: go test ./internal/api -update\n"

func TestPromisedNamesStayAsTheyAre(t *testing.T) {
	data, err := os.ReadFile("api.txt")
	require.NoError(t, err)
	var recorded, current []string
	for line := range strings.Lines(string(data)) {
		if line = strings.TrimSpace(line); line != "" && line[0] != '#' {
			recorded = append(recorded, line)
		}
	}
	for _, p := range packages(t) {
		if p.types != nil {
			current = append(current, p.promises()...)
		}
	}
	slices.Sort(current)

	// Not even -update takes a line away.
	if gone := without(recorded, current); gone != "" {
		t.Fatalf("users rely on these, which have gone or changed:\n%s", gone)
	}
	if *update {
		require.NoError(t, atomicfile.Write("api.txt", []byte(header+strings.Join(current, "\n")+"\n"), 0o644))
	} else if added := without(current, recorded); added != "" {
		t.Fatalf("unexport these, or promise them with `go test ./internal/api -update`:\n%s", added)
	}
}

func without(lines, others []string) string {
	return strings.Join(slices.DeleteFunc(slices.Clone(lines), func(line string) bool { return slices.Contains(others, line) }), "\n")
}

// A user cannot name a type of a package that is internal, and must not have to
// import one that may change.
func TestPromisesMentionOnlyPromisedPackages(t *testing.T) {
	for _, p := range packages(t) {
		if p.types != nil {
			for _, line := range p.promises() {
				assert.NotContains(t, line, module)
			}
		}
	}
}

// promises returns a line for each thing that a user of p can rely on. A change
// that could break a user's program changes a line; an addition adds one.
func (p *pkg) promises() (lines []string) {
	comments := p.comments()
	add := func(name, what string) { lines = append(lines, p.folder+"."+name+" "+what) }
	for name, object := range p.objects() {
		if disclaims(comments[name]) {
			continue
		}
		switch object := object.(type) {
		case *types.Const:
			// The value of a limit may change, but not that of an enumeration's constant.
			if _, enum := object.Type().(*types.Named); enum {
				add(name, fmt.Sprint("const ", p.spell(object.Type()), " = ", object.Val()))
			} else {
				add(name, "const "+p.spell(object.Type()))
			}
		case *types.Var:
			add(name, "var "+p.spell(object.Type()))
		case *types.Func:
			add(name, p.receiver(name)+p.spell(object.Type()))
		case *types.TypeName:
			named, ok := declared(object)
			if !ok {
				add(name, "type = "+p.spell(types.Unalias(object.Type())))
				continue
			}
			add(name, "type"+p.typeParams(named.TypeParams())+" "+p.spell(named.Underlying()))
			if fields, ok := named.Underlying().(*types.Struct); ok {
				for field := range fields.Fields() {
					if field.Exported() {
						add(name+"."+field.Name(), map[bool]string{false: "field ", true: "embedded "}[field.Embedded()]+p.spell(field.Type()))
					}
				}
			}
		}
	}
	return lines
}

// receiver returns "*" if name is a method that only a pointer has.
func (p *pkg) receiver(name string) string {
	owner, method, ok := strings.Cut(name, ".")
	if ok && types.NewMethodSet(p.types.Scope().Lookup(owner).Type()).Lookup(p.types, method) == nil {
		return "*"
	}
	return ""
}

// spell writes a type without the names of parameters, which are free to change.
func (p *pkg) spell(t types.Type) string {
	switch t := t.(type) {
	case *types.Struct:
		return "struct"
	case *types.Signature:
		params := p.tuple(t.Params())
		if last := len(params) - 1; t.Variadic() {
			params[last] = "..." + p.spell(t.Params().At(last).Type().(*types.Slice).Elem())
		}
		results := strings.Join(p.tuple(t.Results()), ", ")
		if t.Results().Len() > 1 {
			results = "(" + results + ")"
		}
		return strings.TrimSpace(fmt.Sprintf("func%s(%s) %s", p.typeParams(t.TypeParams()), strings.Join(params, ", "), results))
	case *types.Interface:
		// All on one line, since a further method would break those who implement it.
		if t.IsMethodSet() && !t.Empty() {
			var methods []string
			for method := range t.Methods() {
				if method.Exported() {
					methods = append(methods, method.Name()+strings.TrimPrefix(p.spell(method.Type()), "func"))
				} else if !slices.Contains(methods, "unexported") {
					methods = append(methods, "unexported")
				}
			}
			return "interface{" + strings.Join(methods, "; ") + "}"
		}
	}
	return types.TypeString(t, func(other *types.Package) string {
		folder := strings.TrimPrefix(other.Path(), module+"/")
		switch {
		case other == p.types:
			return ""
		case promised(folder) && !strings.Contains(folder, "/internal/"):
			return other.Name()
		}
		return other.Path()
	})
}

func (p *pkg) tuple(vars *types.Tuple) (spelt []string) {
	for v := range vars.Variables() {
		spelt = append(spelt, p.spell(v.Type()))
	}
	return spelt
}

func (p *pkg) typeParams(params *types.TypeParamList) string {
	var spelt []string
	for param := range params.TypeParams() {
		spelt = append(spelt, param.Obj().Name()+" "+p.spell(param.Constraint()))
	}
	if spelt == nil {
		return ""
	}
	return "[" + strings.Join(spelt, ", ") + "]"
}
