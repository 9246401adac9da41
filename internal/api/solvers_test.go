package api_test

import (
	"context"
	"go/types"
	"maps"
	"reflect"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cahier-go/cahier/lib/alldiff"
	"github.com/cahier-go/cahier/lib/arith"
	"github.com/cahier-go/cahier/lib/boolean"
	"github.com/cahier-go/cahier/lib/csp"
	"github.com/cahier-go/cahier/lib/csp/colouring"
	"github.com/cahier-go/cahier/lib/dlx"
	"github.com/cahier-go/cahier/lib/kmedian"
	"github.com/cahier-go/cahier/lib/local"
	"github.com/cahier-go/cahier/lib/lp"
	"github.com/cahier-go/cahier/lib/maxcsp"
	"github.com/cahier-go/cahier/lib/maxcsp/wcsp"
	"github.com/cahier-go/cahier/lib/model"
	"github.com/cahier-go/cahier/lib/model/eternity"
	"github.com/cahier-go/cahier/lib/puzzle"
	"github.com/cahier-go/cahier/lib/sat"
	"github.com/cahier-go/cahier/lib/sat/cdcl"
	"github.com/cahier-go/cahier/lib/solver"
	"github.com/cahier-go/cahier/lib/textin"
	"github.com/cahier-go/cahier/lib/threesat"
)

// A call is a solver with the arguments between its context and its options.
// Solvers differ in type, so they are called by reflection.
type call []any

// calls returns a call of each solver, on problems that are made afresh.
func calls(t *testing.T) map[string]call {
	queens, chain := csp.Queens(4), csp.Queens(4)
	chain = chain.Only(chain.Constraints()[0])
	m := model.New()
	x := m.Ints("x", 3, 1, 4)
	m.Post(model.AllDifferent(x...), model.Lt(x[1], x[0]))
	tiles, err := eternity.Random(3, 3, 1)
	require.NoError(t, err)
	network, err := wcsp.ReadWCNF(textin.FromString("h 1 2 0\n5 -1 0\n3 -2 0"))
	require.NoError(t, err)
	var belowOne lp.Oracle = func(x []float64) *lp.Halfspace {
		if len(x) > 0 && x[0] > 1 {
			return &lp.Halfspace{A: []float64{1, 0}, B: 1}
		}
		return nil
	}
	laptops, rules := lp.Laptops(), boolean.MustParse("a & (!a | b) & (!b | !c)")
	f, _ := boolean.Planted(8, 30, 3, 1)
	hills, towns := local.Hills(6, 6, 1), kmedian.Towns(12, 3, 1)
	cube := local.Cube{Dimension: 4, Height: func(x uint64) float64 { return float64(x * 7 % 11) }}
	tasks := maxcsp.Precedences(4, 3, 8, 1)
	reals, integers := arith.MustParse("x + y >= 2, 2x - y >= 0"), arith.MustParse("int x, y; 3x + 2y = 7, x >= 0, y >= 0")
	return map[string]call{
		"csp.Backtrack": {csp.Backtrack, queens}, "csp.Backjump": {csp.Backjump, queens},
		"csp.ForwardCheck": {csp.ForwardCheck, queens}, "csp.MAC": {csp.MAC, queens}, "csp.MAC4": {csp.MAC4, queens},
		"csp.DepthFirst": {csp.DepthFirst, queens}, "csp.BreadthFirst": {csp.BreadthFirst, queens},
		"csp.BestFirst": {csp.BestFirst, queens}, "csp.Tree": {csp.Tree, chain},
		"csp.AC1": {csp.AC1, queens}, "csp.AC3": {csp.AC3, queens}, "csp.AC4": {csp.AC4, queens},
		"csp.NodeConsistency": {csp.NodeConsistency, queens}, "csp.PathConsistency": {csp.PathConsistency, queens},
		"colouring.Solve": {colouring.Solve, puzzle.Australia().Graph()},

		"model.Solve": {model.Solve, m}, "model.Propagate": {model.Propagate, m},
		"model.Minimise": {model.Minimise[model.Var], m, x[0]}, "model.Maximise": {model.Maximise[model.Var], m, x[0]},
		"eternity.Solve": {eternity.Solve, tiles},
		"alldiff.Filter": {alldiff.Filter, []model.Domain{model.Range(1, 2), model.Range(1, 2), model.Range(1, 3)}},
		"dlx.Dance":      {dlx.Dance, dlx.Queens(4)}, "dlx.Solve": {dlx.Solve, dlx.Queens(4)},

		"lp.Simplex": {lp.Simplex, laptops}, "lp.BranchAndBound": {lp.BranchAndBound, laptops}, "lp.Solve": {lp.Solve, laptops},
		"lp.Ellipsoid": {lp.Ellipsoid, laptops}, "lp.InteriorPoint": {lp.InteriorPoint, laptops},
		"lp.EllipsoidWithOracle": {lp.EllipsoidWithOracle, []float64{1, 0}, belowOne},

		"boolean.TwoSAT": {boolean.TwoSAT, rules}, "boolean.Horn": {boolean.Horn, rules},
		"boolean.RenamableHorn": {boolean.RenamableHorn, rules},
		"boolean.GaussJordan":   {boolean.GaussJordan, boolean.MustParseXOR("(a ^ b ^ c) & (a ^ !c)")},
		"sat.DavisPutnam":       {sat.DavisPutnam, f}, "sat.MonienSpeckenmeyer": {sat.MonienSpeckenmeyer, f},
		"sat.Learn": {sat.Learn, f}, "cdcl.Solve": {cdcl.Solve, f},
		"threesat.MonienSpeckenmeyer": {threesat.MonienSpeckenmeyer, f}, "threesat.Ball": {threesat.Ball, f, boolean.NewAssignment(8), 8},
		"threesat.OneBall": {threesat.OneBall, f}, "threesat.TwoBalls": {threesat.TwoBalls, f},
		"threesat.RandomBalls": {threesat.RandomBalls, f}, "threesat.CodeBalls": {threesat.CodeBalls, f},
		"threesat.Schoening": {threesat.Schoening, f}, "threesat.WalkSAT": {threesat.WalkSAT, f},

		"local.Descend": {local.Descend[local.Cell], hills}, "local.DescendFrom": {local.DescendFrom[local.Cell], hills, local.Cell{}},
		"local.Restart": {local.Restart[local.Cell], hills}, "local.Sample": {local.Sample[local.Cell], hills, 36},
		"local.Anneal": {local.Anneal[local.Cell], hills}, "local.Tabu": {local.Tabu[local.Cell], hills},
		"local.Genetic": {local.Genetic[local.Cell], hills}, "local.MinConflicts": {local.MinConflicts, 8},
		"local.CutColumns": {local.CutColumns, hills}, "local.CutGrid": {local.CutGrid, hills}, "local.CutCube": {local.CutCube, cube},
		"kmedian.SwapSearch": {kmedian.SwapSearch, towns, 3}, "kmedian.Exhaustive": {kmedian.Exhaustive, towns, 3},
		"kmedian.Solve": {kmedian.Solve, towns, 3},

		"maxcsp.BranchAndBound": {maxcsp.BranchAndBound, maxcsp.Soften(tasks)}, "maxcsp.EDAC": {maxcsp.EDAC, maxcsp.Soften(tasks)},
		"maxcsp.Explain": {maxcsp.Explain, tasks}, "maxcsp.MinimalConflict": {maxcsp.MinimalConflict, tasks},
		"wcsp.Solve": {wcsp.Solve, network},

		"arith.Simplex": {arith.Simplex, reals}, "arith.BranchAndBound": {arith.BranchAndBound, integers},
		"arith.Lazy": {arith.Lazy, integers}, "arith.Solve": {arith.Solve, integers},
	}
}

// run calls the solver with the zero Options. A nil argument stands for a zero value.
func (c call) run(ctx context.Context) (result reflect.Value, err error) {
	f := reflect.ValueOf(c[0])
	args := []reflect.Value{reflect.ValueOf(ctx)}
	for i := 1; i < f.Type().NumIn(); i++ {
		if i < len(c) && c[i] != nil {
			args = append(args, reflect.ValueOf(c[i]))
		} else {
			args = append(args, reflect.Zero(f.Type().In(i)))
		}
	}
	results := f.Call(args)
	err, _ = results[1].Interface().(error)
	return results[0], err
}

func statusOf(result reflect.Value) solver.Status {
	return result.FieldByName("Status").Interface().(solver.Status)
}

func verify(result reflect.Value) error {
	if r, ok := result.Interface().(interface{ Verify() error }); ok {
		return r.Verify()
	}
	return nil
}

func TestEverySolverIsCalled(t *testing.T) {
	var solvers []string
	eachInLibrary(t, func(p *pkg, name string, object types.Object) {
		if p.isSolver(object) {
			solvers = append(solvers, name)
		}
	})
	assert.ElementsMatch(t, solvers, slices.Collect(maps.Keys(calls(t))))
}

func TestEverySolverKeepsTheConvention(t *testing.T) {
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	for name, c := range calls(t) {
		t.Run(name, func(t *testing.T) {
			first, err := c.run(t.Context())
			require.NoError(t, err, "the zero Options work")
			assert.NoError(t, verify(first))
			if trace := first.FieldByName("Trace"); trace.IsValid() {
				assert.True(t, trace.IsNil(), "no trace was asked for")
			}

			stopped, err := c.run(ended)
			require.NoError(t, err, "being stopped is no error")
			assert.Contains(t, []solver.Status{solver.Unknown, solver.Feasible, statusOf(first)}, statusOf(stopped))
			assert.NoError(t, verify(stopped))

			again, err := c.run(t.Context())
			require.NoError(t, err)
			assert.Equal(t, statusOf(first), statusOf(again))
			assert.Equal(t, first.FieldByName("Stats").Interface(), again.FieldByName("Stats").Interface(), "a run repeats")

			// A problem that was never made, as after an error that went unread.
			assert.NotPanics(t, func() { _, err = append(call{c[0], nil}, c[2:]...).run(t.Context()) })
			if kind := reflect.TypeOf(c[0]).In(1).Kind(); kind == reflect.Pointer || kind == reflect.Interface {
				assert.Error(t, err, "the problem is nil")
			}
		})
	}
}
