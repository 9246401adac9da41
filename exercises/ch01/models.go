package ch01

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/cahier-go/cahier/exercises/check"
	"github.com/cahier-go/cahier/lib/csp"
	"github.com/cahier-go/cahier/lib/puzzle"
)

// mostSolutions is more than any instance here has, and bounds the work on a wrong model.
const mostSolutions = 2000

// solutionsOf returns the different values that solutions give to the first n
// variables of a binary model.
func solutionsOf(ctx context.Context, p *csp.Problem, n int) [][]int {
	requireBinary(p)
	if p.Len() < n {
		panic(fmt.Errorf("the model has %d variables, and needs at least %d", p.Len(), n))
	}
	r, _ := csp.ForwardCheck(ctx, p, csp.Options{Find: csp.All, MaxSolutions: mostSolutions, VarOrder: csp.SmallestDomain})
	var solutions [][]int
	for _, a := range r.Solutions {
		solutions = append(solutions, a[:n])
	}
	slices.SortFunc(solutions, slices.Compare)
	return slices.CompactFunc(solutions, slices.Equal)
}

func requireBinary(p *csp.Problem) {
	if err := p.Err(); err != nil {
		panic(err)
	}
	if slices.ContainsFunc(p.Constraints(), func(c *csp.Constraint) bool { return len(c.Scope()) > 2 }) {
		panic(errors.New("a constraint has more than two variables"))
	}
}

// A candidate is a puzzle with values filled in.
type candidate interface{ Verify() error }

// sameSolutions fails unless the solutions are exactly those of the reference
// model. The puzzle's own rules explain a wrong one.
func sameSolutions(t *check.T, got, want [][]int, what string, fill func([]int) candidate) {
	for _, values := range got {
		if err := fill(values).Verify(); err != nil {
			t.Draw(fill(values))
			t.Expected("only right solutions, but the model allows the %s %v, where %v", what, values, err)
		}
	}
	for _, values := range want {
		if !slices.ContainsFunc(got, func(g []int) bool { return slices.Equal(g, values) }) {
			t.Draw(fill(values))
			t.Expected("every solution, but the model forbids the %s %v", what, values)
		}
	}
}

// ModelSchedule checks the exercise "model-schedule".
var ModelSchedule = check.Model(
	func(ctx context.Context, schedule func(puzzle.Schedule) *csp.Problem, s tasks) [][]int {
		return solutionsOf(ctx, schedule(puzzle.Schedule(s)), len(s.Durations))
	},
	check.Cases("two tasks, and the four of the text", testSchedule,
		tasks{Durations: []int{2, 1}, Before: [][2]int{{1, 2}}, LatestStart: 2},
		tasks{Durations: []int{2, 1}, Apart: [][2]int{{1, 2}}, LatestStart: 2},
		tasks{Durations: []int{5, 1, 3, 4}, Before: [][2]int{{3, 4}}, Apart: [][2]int{{2, 3}}, LatestStart: 4}),
	check.Random("random tasks", testSchedule, randomTasks, 2, 4).Worth(2),
)

// tasks is a schedule that prints with its constraints.
type tasks puzzle.Schedule

func (s tasks) String() string {
	return fmt.Sprintf("Durations %v, Before %v, Apart %v, LatestStart %d", s.Durations, s.Before, s.Apart, s.LatestStart)
}

func randomTasks(r *rand.Rand, size int) tasks {
	s := tasks{LatestStart: 1 + r.IntN(4)}
	for u := 1; u <= size; u++ {
		s.Durations = append(s.Durations, 1+r.IntN(3))
		for t := 1; t < u; t++ {
			switch r.IntN(6) {
			case 1:
				s.Before = append(s.Before, [2]int{t, u})
			case 2:
				s.Before = append(s.Before, [2]int{u, t})
			case 3, 4:
				s.Apart = append(s.Apart, [2]int{t, u})
			}
		}
	}
	return s
}

func testSchedule(t *check.T, solutions func(tasks) [][]int, instance tasks) {
	s := puzzle.Schedule(instance)
	want := solutionsOf(t.Context(), csp.Schedule(s), len(s.Durations))
	sameSolutions(t, solutions(instance), want, "starts", func(starts []int) candidate { return s.With(starts) })
}

// ModelMarriage checks the exercise "model-marriage".
var ModelMarriage = check.Model(
	func(ctx context.Context, marriage func(puzzle.Marriage) *csp.Problem, m people) [][]int {
		return solutionsOf(ctx, marriage(puzzle.Marriage(m)), len(m.Left))
	},
	check.Cases("two couples", testMarriage,
		people{Left: puzzle.Preferences{1: {{3}, {4}}, 2: {{3}, {4}}}, Right: puzzle.Preferences{3: {{1}, {2}}, 4: {{1}, {2}}}},
		people{Left: puzzle.Preferences{1: {{3}, {4}}, 2: {{3}, {4}}}, Right: puzzle.Preferences{3: {{1, 2}}, 4: {{1, 2}}}},
		people{Left: puzzle.Preferences{1: {{3}, {4}}, 2: {{3}, {4}}}, Right: puzzle.Preferences{3: {{2}, {1}}, 4: {{2}, {1}}}},
		people{Left: puzzle.Preferences{1: {{3, 4}}, 2: {{3, 4}}}, Right: puzzle.Preferences{3: {{2}}, 4: {{1, 2}}}}),
	check.Random("random lists, with ties and vetoes", testMarriage, randomPeople, 2, 5).Worth(3),
)

// people is a marriage that prints with its preferences.
type people puzzle.Marriage

func (m people) String() string { return fmt.Sprintf("Left %v, Right %v", m.Left, m.Right) }

func randomPeople(r *rand.Rand, size int) people {
	side := func(first, firstOther int) puzzle.Preferences {
		lists := puzzle.Preferences{}
		for person := first; person < first+size; person++ {
			groups := [][]int{}
			for _, other := range r.Perm(size) {
				switch draw := r.IntN(10); {
				case draw == 9: // a veto
				case draw >= 6 && len(groups) > 0:
					groups[len(groups)-1] = append(groups[len(groups)-1], firstOther+other)
				default:
					groups = append(groups, []int{firstOther + other})
				}
			}
			lists[person] = groups
		}
		return lists
	}
	return people{Left: side(1, size+1), Right: side(size+1, 1)}
}

func testMarriage(t *check.T, solutions func(people) [][]int, instance people) {
	m := puzzle.Marriage(instance)
	want := solutionsOf(t.Context(), csp.Marriage(m), len(m.Left))
	sameSolutions(t, solutions(instance), want, "partners", func(partners []int) candidate {
		couples := map[int]int{}
		for i, left := range m.Left.People() {
			couples[left] = partners[i]
		}
		return m.With(couples)
	})
}
