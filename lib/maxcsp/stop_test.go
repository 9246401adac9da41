package maxcsp

import (
	"context"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/cahier-go/cahier/lib/csp"
	"github.com/cahier-go/cahier/lib/solver"
)

func TestOneCostlyConstraintDoesNotDelayAStop(t *testing.T) {
	solvers := map[string]func(context.Context, *csp.Problem) solver.Status{
		"explain": func(ctx context.Context, p *csp.Problem) solver.Status { return must(Explain(ctx, p)).Status },
		"EDAC": func(ctx context.Context, p *csp.Problem) solver.Status {
			return must(EDAC(ctx, Soften(p), Options{})).Status
		},
		"branch and bound": func(ctx context.Context, p *csp.Problem) solver.Status {
			return must(BranchAndBound(ctx, Soften(p), Options{DAC: true})).Status
		},
	}
	for name, solve := range solvers {
		for arity, size := range map[int]int{2: 3000, 7: 10} {
			ctx, cancel := context.WithCancel(t.Context())
			p, calls := csp.New(), 0
			p.Predicate(p.Vars("x", arity, csp.Range(1, size)), func([]int) bool {
				if calls++; calls == 100 {
					cancel()
				}
				return false
			})
			assert.Equal(t, solver.Unknown, solve(ctx, p), name)
			assert.Less(t, calls, 100_000, "%s, arity %d", name, arity)
			cancel()
		}
	}
}
