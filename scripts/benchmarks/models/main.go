// Models solves the three problems that scripts/benchmarks/gecode.py also states
// in MiniZinc, and prints the outcome as JSON.
//
// Usage: models queens|golomb|magic SIZE
package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"strconv"
	"time"

	"github.com/cahier-go/cahier/lib/alldiff"
	"github.com/cahier-go/cahier/lib/model"
)

// A problem posts its constraints and searches.
type problem func(ctx context.Context, m *model.Model, n int) (model.Result, error)

func queens(ctx context.Context, m *model.Model, n int) (model.Result, error) {
	q := m.Ints("q", n, 1, n)
	var up, down []model.Var
	for i, x := range q {
		up, down = append(up, x.Plus(i)), append(down, x.Plus(-i))
	}
	m.Post(model.AllDifferent(q...), model.AllDifferent(up...), model.AllDifferent(down...))
	return model.Solve(ctx, m, model.Options{Find: model.Count, Branch: q})
}

func golomb(ctx context.Context, m *model.Model, n int) (model.Result, error) {
	marks := m.Ints("mark", n, 0, n*n)
	m.Post(model.Eq(marks[0], 0))
	var gaps []model.Var
	for i := range n {
		for j := i + 1; j < n; j++ {
			gap := m.Int("gap", 1, n*n)
			m.Post(model.Eq(gap, model.Sub(marks[j], marks[i])))
			gaps = append(gaps, gap)
		}
	}
	m.Post(model.AllDifferent(gaps...), alldiff.Constraint(alldiff.LopezOrtiz, gaps...), model.Lt(gaps[0], gaps[len(gaps)-1]))
	return model.Minimise(ctx, m, marks[n-1], model.Options{Branch: marks, VarOrder: model.InputOrder})
}

func magic(ctx context.Context, m *model.Model, n int) (model.Result, error) {
	cells := m.Ints("cell", n*n, 1, n*n)
	line := func(first, step int) model.Constraint {
		var sum model.Expr
		for i := range n {
			sum = model.Add(sum, cells[first+i*step])
		}
		return model.Eq(sum, n*(n*n+1)/2)
	}
	m.Post(model.AllDifferent(cells...), line(0, n+1), line(n-1, n-1))
	for i := range n {
		m.Post(line(i*n, 1), line(i, n))
	}
	return model.Solve(ctx, m, model.Options{Find: model.Count, Branch: cells})
}

func run(args []string) error {
	problems := map[string]problem{"queens": queens, "golomb": golomb, "magic": magic}
	if len(args) != 2 || problems[args[0]] == nil {
		return errors.New("usage: models queens|golomb|magic SIZE")
	}
	n, err := strconv.Atoi(args[1])
	if err != nil || n < 3 {
		return fmt.Errorf("the size %q is not a whole number from 3 up", args[1])
	}
	m, start := model.New(), time.Now()
	r, err := problems[args[0]](context.Background(), m, n)
	seconds := time.Since(start).Seconds()
	if err == nil {
		err = m.Verify(r.Solution)
	}
	if err != nil {
		return err
	}
	return json.NewEncoder(os.Stdout).Encode(struct {
		Seconds          float64
		Solutions, Nodes int64
		Objective        int
	}{seconds, r.Count, r.Stats.Nodes, r.Objective})
}

func main() {
	if err := run(os.Args[1:]); err != nil {
		fmt.Fprintln(os.Stderr, "models:", err)
		os.Exit(1)
	}
}
