package ch02

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/cahier-go/cahier/exercises/check"
	"github.com/cahier-go/cahier/lib/model"
	"github.com/cahier-go/cahier/lib/solver"
)

type tasks struct{ Length, Release []int }

type timetable struct {
	Status solver.Status
	Start  []int
	Cost   int
}

// OneMachine checks a model of scheduling.
var OneMachine = check.Model(
	func(ctx context.Context, post func(m *model.Model, start []model.Var, length, release []int) model.Expr, work tasks) timetable {
		m := model.New()
		start := m.Ints("start", len(work.Length), 0, 40)
		cost := post(m, slices.Clone(start), work.Length, work.Release)
		r := must(model.Minimise(ctx, m, cost, model.Options{Branch: start, MaxNodes: mostNodes}))
		if !r.Status.Solved() {
			return timetable{Status: r.Status}
		}
		return timetable{r.Status, r.Solution.Values(start), r.Objective}
	},
	check.Cases("small timetables", testMachine, tasks{[]int{3, 1}, []int{0, 0}}, tasks{[]int{4, 1, 2}, []int{0, 1, 9}}),
	check.Random("random timetables", testMachine, func(r *rand.Rand, size int) (work tasks) {
		for range size {
			work.Length, work.Release = append(work.Length, 1+r.IntN(5)), append(work.Release, r.IntN(7))
		}
		return work
	}, 2, 5).Times(20).Worth(2),
)

func testMachine(t *check.T, solve func(tasks) timetable, work tasks) {
	got := solve(work)
	if got.Status != solver.Optimal || len(got.Start) != len(work.Length) {
		t.Expected("an optimal timetable, but the search says %s", got.Status)
	}
	cost := 0
	for i, start := range got.Start {
		if cost += start + work.Length[i]; start < work.Release[i] {
			t.Expected("task %d to wait for its release, but it starts at %d", i, start)
		}
		for j, other := range got.Start[:i] {
			if start < other+work.Length[j] && other < start+work.Length[i] {
				t.Expected("no overlap, but tasks %d and %d run together when the starts are %v", j, i, got.Start)
			}
		}
	}
	if got.Cost != cost {
		t.Expected("the sum of the ends, which is %d for the starts %v, but the expression gives %d", cost, got.Start, got.Cost)
	}
	if best := work.best(0, 0); cost != best {
		t.Expected("a total of %d, but the best that the model allows is %d: it forbids too much", best, cost)
	}
}

// best tries every order of the tasks that are not in the bit set done.
func (work tasks) best(done, now int) int {
	if done == 1<<len(work.Length)-1 {
		return 0
	}
	best := math.MaxInt
	for i, length := range work.Length {
		if end := max(now, work.Release[i]) + length; done>>i&1 == 0 {
			best = min(best, end+work.best(done|1<<i, end))
		}
	}
	return best
}
