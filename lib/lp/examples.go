package lp

import (
	"fmt"
	"math"

	"github.com/cahier-go/cahier/lib/solver"
)

// Laptops returns the chapter's first program: how many of two laptops to make.
func Laptops() *Model {
	m := &Model{Name: "laptops"}
	x1, x2 := m.Var("x1"), m.Var("x2")
	m.Maximise(Expr{x1: 80, x2: 40})
	m.Add("assembly", Expr{x1: 4, x2: 6}, AtMost, 300)
	m.Add("testing", Expr{x1: 2, x2: 2}, AtMost, 100)
	m.Add("storage", Expr{x1: 6, x2: 4}, AtMost, 280)
	return m
}

// KleeMinty returns a squashed cube in n dimensions, on which Dantzig's rule
// visits all 2ⁿ vertices. Its numbers are exact up to n = 22.
func KleeMinty(n int) *Model {
	m := &Model{Name: "Klee-Minty", Sense: Maximise}
	for i := range n {
		x := m.Var(fmt.Sprint("x", i+1))
		m.Variables[x].Cost = math.Ldexp(1, n-1-i)
		e := Expr{x: 1}
		for j := range i {
			e[Var(j)] = math.Ldexp(2, i-j)
		}
		m.Add("", e, AtMost, math.Pow(5, float64(i+1)))
	}
	return m
}

// Cycling returns Beale's program, on which Dantzig's rule comes back to the
// first basis after six pivots.
func Cycling() *Model {
	m := &Model{Name: "Beale"}
	x1, x2, x3, x4 := m.Var("x1"), m.Var("x2"), m.Var("x3"), m.Var("x4")
	m.Maximise(Expr{x1: 0.75, x2: -20, x3: 0.5, x4: -6})
	m.Add("", Expr{x1: 0.25, x2: -8, x3: -1, x4: 9}, AtMost, 0)
	m.Add("", Expr{x1: 0.5, x2: -12, x3: -0.5, x4: 3}, AtMost, 0)
	m.Add("", Expr{x3: 1}, AtMost, 1)
	return m
}

// Random returns a program in standard form with small positive whole numbers.
// If it has a constraint, it has an optimum.
func Random(variables, constraints int, seed uint64) *Model {
	random := solver.Rand(seed)
	m := &Model{Sense: Maximise}
	for j := range variables {
		x := m.Var(fmt.Sprint("x", j+1))
		m.Variables[x].Cost = float64(5 + random.IntN(5))
	}
	for range constraints {
		e, sum := Expr{}, 0
		for j := range variables {
			a := 1 + random.IntN(9)
			e[Var(j)], sum = float64(a), sum+a
		}
		m.Add("", e, AtMost, float64(2*sum+random.IntN(10)))
	}
	return m
}
