//go:build hidden

package ch05

import (
	"math/rand/v2"

	"github.com/cahier-go/cahier/exercises/check"
	"github.com/cahier-go/cahier/lib/lp"
)

func init() {
	Workshop.Hide(check.Cases("a loss, no demand, no stock, and fractions", testWorkshop,
		plant{[]float64{-2, 3}, []float64{5, 5}, [][]float64{{1, 1}}, []float64{4}},
		plant{[]float64{9, 1}, []float64{0, 5}, [][]float64{{1, 1}}, []float64{4}},
		plant{[]float64{9, 1}, []float64{5, 5}, [][]float64{{1, 0}, {1, 2}}, []float64{0, 7}},
		plant{[]float64{0.5, 1.25}, []float64{2.5, 4000.5}, [][]float64{{0.25, 0.5}}, []float64{2000.75}}))
	StandardForm.Hide(check.That("optima far from the origin, and programs with none", func(t *check.T, standardise standardiser) {
		for _, p := range []program{
			{[][]float64{{-1}}, []float64{250_000.5}, []float64{-1}},
			{[][]float64{{-1, 0}, {1, 0.5}}, []float64{40_000, -70_000}, []float64{0, 1}},
			{[][]float64{{1, 1}, {-1, -1}}, []float64{1, -2}, []float64{1, 0}},
			{[][]float64{{1, 1}}, []float64{3}, []float64{-1, 0}},
		} {
			testStandardForm(lp.AtMost)(t, standardise, p)
			testStandardForm(lp.Equal)(t, standardise, p)
		}
	}))
	OwnSimplex.Hide(check.Cases("cycles under other ways to break ties, and an optimal origin", testSimplex,
		program{[][]float64{{1, 1}}, []float64{2}, []float64{0, -1}},
		// Beale's program, with its first two rows exchanged.
		program{[][]float64{{0.5, -12, -0.5, 3}, {0.25, -8, -1, 9}, {0, 0, 1, 0}}, []float64{0, 0, 1}, []float64{0.75, -20, 0.5, -6}}))
	OwnSimplex.Hide(check.Random("too many vertices to list", testSimplex, denseProgram, 20, 25).Times(3))
	CheckBound.Hide(check.Cases("bounds of 0 and below, and a fault in the last place", testBound,
		textClaim(0, 0),
		claim{[][]int{{-1}}, []int{-4}, []int{-2}, []int{3}},
		claim{[][]int{{1}, {1}, {1}, {1}, {0}}, []int{1, 2, 3, 4, -5}, []int{4}, []int{1, 1, 1, 1, -1}},
		claim{[][]int{{1, 1, 1, 1, 1, 1, 2}}, []int{3}, []int{1, 1, 1, 1, 1, 1, 1}, []int{1}}))
	Distances.Hide(check.Cases("a cycle of length 0, fractions, and long arcs", testDistances,
		network(3, arc(1, 2, 2.5), arc(2, 3, -0.75), arc(3, 2, 0.75), arc(1, 3, 2)),
		network(4, arc(1, 2, 300_000), arc(1, 3, -200_000), arc(3, 4, 50_000), arc(2, 4, -400_000))))
	FlowAndCut.Hide(check.Cases("a sink out of reach, fractions, and wide arcs", testFlowAndCut,
		network(3, arc(1, 2, 4), arc(3, 2, 4)),
		network(3, arc(1, 2, 0.75), arc(2, 3, 0.5), arc(1, 3, 0.25)),
		network(4, arc(1, 2, 300_000), arc(1, 3, 100_000), arc(2, 3, 150_000), arc(2, 4, 50_000), arc(3, 4, 400_000))))
	Separation.Hide(check.Cases("weights that differ by less than 1", testSeparation,
		crates{[]float64{1, -0.25, 1}, 2, 5},
		crates{[]float64{0.125, 0.75, 0.25, 0.5}, 2, 1.125},
		crates{[]float64{0.125, 0.75, 0.25, 0.5}, 2, 1.25},
		crates{[]float64{0.5, 0.25, 0.5}, 3, 1}))
	Carriers.Hide(check.Cases("no load, a full one, and thousands of tonnes", testCarriers,
		shipment{[]lp.Piecewise{discount, discount}, 0},
		shipment{[]lp.Piecewise{discount, discount}, 120},
		shipment{[]lp.Piecewise{
			{{}, {X: 1000, Y: 9000}, {X: 6000, Y: 14_000}},
			{{}, {X: 2000, Y: 2000}, {X: 3000, Y: 12_000}},
		}, 7000}))
	Guards.Hide(check.Cases("edges listed either way round, and a lone vertex", testGuards,
		site{[]float64{3, 1, 3, 2}, [][2]int{{2, 1}, {3, 2}}},
		site{[]float64{4, 2, 5, 3, 6, 2, 4, 3, 5, 1, 2}, [][2]int{{10, 1}, {2, 10}, {11, 3}, {4, 11}, {6, 5}, {6, 7}, {9, 8}, {11, 9}}}))
}

// denseProgram is bounded, and nearly all of its vertices are different.
func denseProgram(r *rand.Rand, size int) program {
	p := program{B: numbers(r, size, 200, 300), C: numbers(r, size, 5, 9)}
	for range p.B {
		p.A = append(p.A, numbers(r, size, 1, 9))
	}
	return p
}

func arc(from, to int, weight float64) lp.Arc { return lp.Arc{From: from, To: to, Weight: weight} }

// network leads from the first vertex to the last.
func network(vertices int, arcs ...lp.Arc) lp.Network {
	return lp.Network{Vertices: vertices, Source: 1, Sink: vertices, Arcs: arcs}
}
