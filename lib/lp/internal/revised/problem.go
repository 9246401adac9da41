// Package revised is the tuned simplex: sparse, revised, with bounds, in
// floating point.
//
// It minimises c·x over n structural variables x and m logical variables
// r = Ax, all between bounds. Variable n+i is the logical of row i, so a
// constraint is only a bound, and its shadow price only a reduced cost.
//
// The dual simplex does most of the work, since it restarts well after a bound
// has changed. The primal simplex finishes from a feasible point and finds rays.
// Inside, rows and columns are scaled; the exported methods speak in the
// problem's own units.
package revised

import (
	"math"
	"slices"

	"github.com/cahier-go/cahier/lib/solver"
)

// An Entry is one non-zero of a sparse vector.
type Entry struct {
	At    int32
	Value float64
}

// A Problem is a linear program to minimise.
type Problem struct {
	Rows         [][]Entry // no index twice in a row, and no zero
	Cost         []float64 // of the structural variables
	Lower, Upper []float64 // of the structural variables, then of the rows
}

// Transpose returns the n columns of a matrix that is given by rows.
func Transpose(rows [][]Entry, n int) [][]Entry {
	sizes, total := make([]int, n), 0
	for _, row := range rows {
		for _, e := range row {
			sizes[e.At]++
		}
		total += len(row)
	}
	cols, store := make([][]Entry, n), make([]Entry, total)
	for j, size := range sizes {
		cols[j], store = store[:0:size], store[size:]
	}
	for i, row := range rows {
		for _, e := range row {
			cols[e.At] = append(cols[e.At], Entry{int32(i), e.Value})
		}
	}
	return cols
}

// scaleFactors returns factors for the rows and the columns that bring the
// entries near 1. They are powers of two, so scaling loses no digit.
func scaleFactors(rows, cols [][]Entry, passes int, watch *solver.Watch) (ofRow, ofCol []float64) {
	ofRow, ofCol = ones(len(rows)), ones(len(cols))
	if passes == 0 {
		return ofRow, ofCol
	}
	geometric := func(least, most float64) float64 { return 1 / (math.Sqrt(least) * math.Sqrt(most)) }
	for ; passes > 0 && !watch.Stopped(); passes-- {
		rescale(ofRow, rows, ofCol, geometric)
		rescale(ofCol, cols, ofRow, geometric)
	}
	for j, f := range ofCol {
		ofCol[j] = powerOfTwo(f)
	}
	rescale(ofRow, rows, ofCol, func(_, most float64) float64 { return powerOfTwo(1 / most) })
	return ofRow, ofCol
}

func rescale(factors []float64, lines [][]Entry, others []float64, rule func(least, most float64) float64) {
	for i, line := range lines {
		least, most := math.Inf(1), 0.0
		for _, e := range line {
			v := math.Abs(e.Value) * others[e.At]
			if v < least {
				least = v
			}
			if v > most {
				most = v
			}
		}
		if most > 0 {
			factors[i] = rule(least, most)
		}
	}
}

// powerOfTwo rounds a factor to a power of two of moderate size.
func powerOfTwo(v float64) float64 {
	_, exponent := math.Frexp(v * math.Sqrt2)
	return math.Ldexp(1, max(-40, min(40, exponent-1)))
}

// typical returns the geometric mean of the non-zero magnitudes, or 1.
func typical(values []float64) float64 {
	sum, count := 0, 0
	for _, v := range values {
		if v != 0 {
			_, exponent := math.Frexp(v)
			sum, count = sum+exponent-1, count+1
		}
	}
	return math.Ldexp(1, sum/max(count, 1))
}

func ones(n int) []float64 { return slices.Repeat([]float64{1}, n) }
