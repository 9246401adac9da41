package api_test

import (
	"go/types"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
)

// eachInLibrary visits the exported names under lib, as "csp.Problem.Var".
func eachInLibrary(t *testing.T, visit func(p *pkg, name string, object types.Object)) {
	for _, p := range packages(t) {
		if strings.HasPrefix(p.folder, "lib/") {
			for name, object := range p.objects() {
				visit(p, p.doc.Name+"."+name, object)
			}
		}
	}
}

// member returns the type of a field or method of t, spelt out, or "".
func (p *pkg) member(t types.Type, name string) string {
	if object, _, _ := types.LookupFieldOrMethod(t, false, p.types, name); object != nil {
		return p.spell(object.Type())
	}
	return ""
}

// isSolver reports whether object is a function that returns a result.
func (p *pkg) isSolver(object types.Object) bool {
	f, ok := object.(*types.Func)
	return ok && f.Signature().Recv() == nil && f.Signature().Results().Len() > 0 &&
		p.member(f.Signature().Results().At(0).Type(), "Status") == "solver.Status"
}

func TestFunctionsHaveTheCommonShape(t *testing.T) {
	eachInLibrary(t, func(p *pkg, name string, object types.Object) {
		f, ok := object.(*types.Func)
		if !ok {
			return
		}
		params, results := p.tuple(f.Signature().Params()), p.tuple(f.Signature().Results())
		for i, param := range params {
			assert.False(t, param == "context.Context" && i > 0, "%s: the context comes first", name)
			assert.False(t, strings.HasSuffix(param, "Options") && i < len(params)-1, "%s: the options come last", name)
			assert.False(t, f.Signature().Params().At(i).Name() == "seed" && param != "uint64", "%s: a seed is a uint64", name)
		}
		switch {
		case p.isSolver(f):
			assert.Equal(t, "context.Context", params[0], name)
			assert.Equal(t, []string{"error"}, results[1:], name)
			assert.NotEmpty(t, p.member(f.Signature().Results().At(0).Type(), "Stats"), "%s: a result has Stats", name)
		case strings.HasPrefix(f.Name(), "Verify"), f.Name() == "Validate", f.Name() == "Err":
			assert.Equal(t, []string{"error"}, results, name)
		case strings.HasPrefix(f.Name(), "Read") && p.doc.Name != "textin":
			assert.Contains(t, params, "textin.Text", name)
		case strings.HasPrefix(f.Name(), "Parse"), strings.HasPrefix(f.Name(), "MustParse"):
			assert.Equal(t, "string", params[len(params)-1], name)
		}
	})
}

func TestTypesHaveTheCommonShape(t *testing.T) {
	eachInLibrary(t, func(p *pkg, name string, object types.Object) {
		if constant, ok := object.(*types.Const); ok {
			if _, enum := constant.Type().(*types.Named); enum {
				assert.Equal(t, "func() string", p.member(constant.Type(), "String"), "%s should print as a name", name)
			}
		}
		named, ok := declared(object)
		if !ok || p.doc.Name == "solver" {
			return
		}
		ifAny := func(field, want string) {
			if got := p.member(named, field); got != "" {
				assert.True(t, strings.HasPrefix(got, want), "%s.%s is %s, and should be %s", name, field, got, want)
			}
		}
		switch {
		case strings.HasSuffix(name, "Options"):
			ifAny("Seed", "uint64")
			ifAny("Trace", "int")
			ifAny("MaxNodes", "int64")
			ifAny("MaxSolutions", "int")
		case strings.HasSuffix(name, "Stats"):
			assert.Equal(t, "func() []solver.Count", p.member(named, "Counts"), name)
		default:
			ifAny("Status", "solver.Status")
			ifAny("Trace", "*solver.Trace[")
		}
	})
}
