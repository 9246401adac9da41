package cell

import (
	"errors"
	"go/importer"
	"go/parser"
	"go/token"
	"go/types"
	"testing"

	"github.com/stretchr/testify/require"
)

// fewPackages offers two standard packages, which keeps fuzzing quick.
type fewPackages struct{ types.Importer }

func (p fewPackages) Import(path string) (*types.Package, error) {
	if path != "context" && path != "sync" {
		return nil, errors.New("no such package")
	}
	return p.Importer.Import(path)
}

func (fewPackages) Named(name string) []string {
	return map[string][]string{"context": {"context"}, "sync": {"sync"}}[name]
}
func (fewPackages) Paths() []string                { return []string{"context", "sync"} }
func (fewPackages) Files(string) map[string][]byte { return nil }

// Whatever two cells hold, the translator either refuses them with a place or
// writes valid syntax, and completion and help get through them.
func FuzzCells(f *testing.F) {
	f.Add("type p struct{ x, y int }\nfunc (p) m() {}\nv := p{1, 2}", "v.x++\nv.m()\nvar a any = v\na.(p)", 3)
	f.Add("const (a = iota; b; c, d = 1, 2)\nvar x, y = f(), [b]int{}\nfunc f() int { return a }", "x := \"s\"\nconst a = 5\nf()", 9)
	f.Add("type s[T any] struct{ sync.Mutex; items []T }\nq := &s[int]{}", "func (q *s[_]) n() int { q.Lock(); return len(q.items) }\nq.n()", 40)
	f.Add("c := make(chan int, 1)", "L: for i := 0; i < 3; i++ { select { case c <- i: case v := <-c: continue L } }\ngo close(c)", 20)
	f.Add("package main\nimport . \"sync\"\nfunc init() {}\nfunc main() { var w WaitGroup; w.Wait() }", "max := max(1, 2)\nctx, _ := context.WithCancel(ctx)", 30)
	packages := fewPackages{importer.Default()}
	f.Fuzz(func(t *testing.T, first, second string, cursor int) {
		state := NewState()
		for _, text := range []string{first, second, first} {
			Readiness(text)
			state.Complete(text, cursor, packages)
			state.Explain(text, cursor, packages)
			plan, err := state.Plan(NewSource(text), packages)
			if err != nil {
				var faults Diagnostics
				require.ErrorAs(t, err, &faults)
				require.NotEmpty(t, faults[0].Message)
				continue
			}
			if plan.Unit != nil {
				_, err := parser.ParseFile(token.NewFileSet(), "", plan.Unit.Code, 0)
				require.NoError(t, err, "%s", plan.Unit.Code)
			}
			NewLedger().Add(0, plan)
			if state = plan.Next; cursor%5 == 0 {
				state = plan.After(cursor % 3)
			}
		}
	})
}
