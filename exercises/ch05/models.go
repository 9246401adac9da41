// Package ch05 holds the public checks of chapter 5, on linear programming.
package ch05

import (
	"context"
	"math"
	"math/rand/v2"

	"github.com/cahier-go/cahier/exercises/check"
	"github.com/cahier-go/cahier/lib/lp"
	"github.com/cahier-go/cahier/lib/solver"
)

func near(a, b float64) bool { return math.Abs(a-b) <= 1e-6*(1+math.Abs(b)) }

func numbers(r *rand.Rand, n, least, most int) []float64 {
	values := make([]float64, n)
	for i := range values {
		values[i] = float64(least + r.IntN(most-least+1))
	}
	return values
}

func dot(a, b []float64) (sum float64) {
	for i, v := range a {
		sum += v * b[i]
	}
	return sum
}

// maxSize bounds the work that a wrong model can cause.
const maxSize = 2000

func solve(ctx context.Context, m *lp.Model) (lp.Result, error) {
	return lp.Solve(ctx, m, lp.Options{MaxNodes: 10 * maxSize})
}

// optimum solves an answer's model, which a message calls what. It must have an
// optimum, and at least the given number of variables.
func optimum(t *check.T, what string, m *lp.Model, sense lp.Sense, variables int) lp.Result {
	if err := m.Validate(); err != nil {
		t.Expected("%s to be valid, but %v", what, err)
	}
	t.Draw(m)
	if n := len(m.Variables); n < variables || n+len(m.Constraints) > maxSize {
		t.Expected("%s to have at least %d variables and a modest size, but it has %d, and %d constraints", what, variables, n, len(m.Constraints))
	}
	if m.Sense != sense {
		t.Hint("The objective is set by a call of `Maximise` or `Minimise`.")
		t.Expected("%s to %v", what, sense)
	}
	r, _ := solve(t.Context(), m)
	if r.Status != solver.Optimal {
		t.Expected("%s to have an optimum, but it is %v", what, r.Status)
	}
	return r
}

type plant struct {
	Profit, Demand []float64
	Use            [][]float64
	Stock          []float64
}

// Workshop checks the exercise "workshop".
var Workshop = check.New(
	check.Cases("the laptops", testWorkshop,
		plant{[]float64{80, 40}, []float64{100, 100}, [][]float64{{4, 6}, {2, 2}, {6, 4}}, []float64{300, 100, 280}},
		plant{[]float64{80, 40}, []float64{30, 100}, [][]float64{{4, 6}, {2, 2}, {6, 4}}, []float64{300, 100, 280}}),
	check.Random("random workshops", testWorkshop, func(r *rand.Rand, size int) plant {
		p := plant{Profit: numbers(r, size, 1, 9), Demand: numbers(r, size, 1, 9), Stock: numbers(r, 1+r.IntN(size), 5, 40)}
		for range p.Stock {
			p.Use = append(p.Use, numbers(r, size, 1, 6))
		}
		return p
	}, 1, 6).Worth(2),
)

func testWorkshop(t *check.T, workshop func(profit, demand []float64, use [][]float64, stock []float64) *lp.Model, p plant) {
	got := optimum(t, "the model", workshop(p.Profit, p.Demand, p.Use, p.Stock), lp.Maximise, len(p.Profit))
	x := got.Values[:len(p.Profit)]
	for j, v := range x {
		if v < -1e-6 || v > p.Demand[j]+1e-6 {
			t.Expected("between 0 and the demand %g of product %d, but the optimum makes %g", p.Demand[j], j, v)
		}
	}
	for i, row := range p.Use {
		if used := dot(row, x); used > p.Stock[i]+1e-6 {
			t.Expected("at most %g of resource %d to be used, but the optimum uses %g", p.Stock[i], i, used)
		}
	}
	best := program{p.Use, p.Stock, p.Profit}.model(0, lp.AtMost)
	for j, most := range p.Demand {
		best.Variables[j].Upper = most
	}
	if want, _ := solve(t.Context(), best); !near(got.Objective, want.Objective) || !near(dot(p.Profit, x), want.Objective) {
		t.Expected("a profit of %.6g, but the model's optimum is %.6g, at %.6g", want.Objective, got.Objective, x)
	}
}

type shipment struct {
	Tariffs []lp.Piecewise
	Load    float64
}

var discount = lp.Piecewise{{}, {X: 10, Y: 50}, {X: 30, Y: 110}, {X: 60, Y: 140}}

// Carriers checks the exercise "carriers".
var Carriers = check.New(
	check.Cases("the tariff of the text", testCarriers, shipment{[]lp.Piecewise{discount}, 20}, shipment{[]lp.Piecewise{discount, discount}, 75}),
	check.Random("random tariffs", testCarriers, func(r *rand.Rand, size int) (s shipment) {
		for range size {
			g := lp.Piecewise{{}}
			for i := range 2 + r.IntN(3) {
				g = append(g, lp.Point{X: g[i].X + float64(1+r.IntN(5)), Y: g[i].Y + float64(r.IntN(20))})
			}
			s.Tariffs, s.Load = append(s.Tariffs, g), s.Load+float64(1+r.IntN(int(g[len(g)-1].X)))
		}
		return s
	}, 1, 4).Worth(2),
)

// price is infinite outside the tariff.
func price(g lp.Piecewise, x float64) float64 {
	for i := 1; i < len(g) && x > -1e-6; i++ {
		if a, b := g[i-1], g[i]; x <= b.X+1e-6 {
			return a.Y + (x-a.X)*(b.Y-a.Y)/(b.X-a.X)
		}
	}
	return math.Inf(1)
}

// cheapest tries whole tonnages, which is enough when the data are whole.
func cheapest(tariffs []lp.Piecewise, load float64) float64 {
	if len(tariffs) == 1 {
		return price(tariffs[0], load)
	}
	best := math.Inf(1)
	for x := 0.0; x <= load && !math.IsInf(price(tariffs[0], x), 1); x++ {
		best = min(best, price(tariffs[0], x)+cheapest(tariffs[1:], load-x))
	}
	return best
}

func testCarriers(t *check.T, carriers func([]lp.Piecewise, float64) *lp.Model, s shipment) {
	got := optimum(t, "the model", carriers(s.Tariffs, s.Load), lp.Minimise, len(s.Tariffs))
	tonnes, total, cost := got.Values[:len(s.Tariffs)], 0.0, 0.0
	for k, x := range tonnes {
		total, cost = total+x, cost+price(s.Tariffs[k], x)
	}
	if !near(total, s.Load) {
		t.Expected("the tonnes to add up to %g, but they are %.6g", s.Load, tonnes)
	}
	if !near(got.Objective, cost) || math.IsInf(cost, 1) {
		t.Hint("Can the model mix two breakpoints that are not neighbours?")
		t.Expected("the objective to be what the tariffs charge for %.6g, which is %.6g, but it is %.6g", tonnes, cost, got.Objective)
	}
	if want := cheapest(s.Tariffs, s.Load); !near(cost, want) {
		t.Expected("a least cost of %.6g, but the model's is %.6g", want, cost)
	}
}
