package revised

import (
	"math"
	"slices"
)

// A factors value represents a basis matrix as B = L R⁻¹ U. L comes from
// Gaussian elimination. R collects the Forrest-Tomlin row operations that have
// kept U triangular since. The column that pivots on row i is column i of the
// basis, so no permutation is stored, only the order of the pivots.
type factors struct {
	lower, updates etaFile
	cols, rows     [][]Entry // U without its diagonal, both ways
	diagonal       []float64
	order          []int32     // U is triangular in this order; -1 marks a pivot that moved to the end
	place          []int32     // order[place[i]] == i
	units          int         // the first pivots of order are unit columns
	spike          []Entry     // the entering column before U, kept by solve
	across         []Entry     // the leaving row of U⁻¹, kept by solveRow
	size, grown    int         // entries when fresh, and added by updates
	pool           pool[Entry] // of cols and rows
	active         elimination
}

// An etaFile is a sequence of elementary matrices, each one column or one row
// away from the identity.
type etaFile struct {
	pivots  []int32
	ends    []int32 // matrix k is entries[ends[k]:ends[k+1]]
	entries []Entry
}

func (e *etaFile) reset() {
	e.pivots, e.ends, e.entries = e.pivots[:0], append(e.ends[:0], 0), e.entries[:0]
}

// finish makes a matrix of the entries appended since the last one.
func (e *etaFile) finish(pivot int32) {
	e.pivots = append(e.pivots, pivot)
	e.ends = append(e.ends, int32(len(e.entries)))
}

func (e *etaFile) at(k int) []Entry { return e.entries[e.ends[k]:e.ends[k+1]] }

// negligible is the size below which an intermediate result counts as zero.
const negligible = 1e-14

func significant(v float64) bool { return math.Abs(v) > negligible }

// one turns a test into a number. The loops that pick entries write each and then
// count it or not: a branch there would be mispredicted half of the time.
func one(test bool) int {
	if test {
		return 1
	}
	return 0
}

func subtract(x []float64, times float64, entries []Entry) {
	for _, e := range entries {
		x[e.At] -= times * e.Value
	}
}

// Dot returns the product of a sparse vector and a dense one.
func Dot(entries []Entry, x []float64) float64 {
	sum := 0.0
	for _, e := range entries {
		sum += e.Value * x[e.At]
	}
	return sum
}

func gather(into []Entry, x []float64) []Entry {
	into = slices.Grow(into[:0], len(x))[:len(x)]
	kept := 0
	for i, v := range x {
		into[kept] = Entry{int32(i), v}
		kept += one(significant(v))
	}
	return into[:kept]
}

// solve replaces x by B⁻¹x. If entering is set, x is the column that the next
// update brings in.
func (f *factors) solve(x []float64, entering bool) {
	for k, p := range f.lower.pivots {
		if v := x[p]; significant(v) {
			subtract(x, v, f.lower.at(k))
		}
	}
	for k, p := range f.updates.pivots {
		x[p] -= Dot(f.updates.at(k), x)
	}
	if entering {
		f.spike = gather(f.spike, x)
	}
	order := f.order[f.units:]
	for k := len(order) - 1; k >= 0; k-- {
		p := order[k]
		if p < 0 {
			continue
		}
		if v := x[p]; significant(v) {
			v /= f.diagonal[p]
			x[p] = v
			subtract(x, v, f.cols[p])
		} else {
			x[p] = 0
		}
	}
}

// solveRow sets x to row r of B⁻¹, and prepares an update on that row.
func (f *factors) solveRow(x []float64, r int) {
	clear(x)
	x[r] = 1
	f.solveTransposed(x, int(f.place[r]))
}

// solveTransposed replaces x by B⁻ᵀx. The pivots before from are zero in x.
func (f *factors) solveTransposed(x []float64, from int) {
	across := f.across[:0]
	for _, p := range f.order[from:] {
		if p < 0 {
			continue
		}
		if v := x[p]; significant(v) {
			v /= f.diagonal[p]
			x[p] = v
			across = append(across, Entry{p, v})
			subtract(x, v, f.rows[p])
		} else {
			x[p] = 0
		}
	}
	f.across = across
	for k := len(f.updates.pivots) - 1; k >= 0; k-- {
		if v := x[f.updates.pivots[k]]; significant(v) {
			subtract(x, v, f.updates.at(k))
		}
	}
	for k := len(f.lower.pivots) - 1; k >= 0; k-- {
		x[f.lower.pivots[k]] -= Dot(f.lower.at(k), x)
	}
}

// update replaces column r of the basis by the entering column, whose entry in
// row r of the tableau is pivot. It must follow solveRow(r) and solve(entering).
func (f *factors) update(r int, pivot float64) {
	p := int32(r)
	for _, e := range f.cols[p] {
		f.rows[e.At] = without(f.rows[e.At], p)
	}
	for _, e := range f.rows[p] {
		f.cols[e.At] = without(f.cols[e.At], p)
	}
	f.cols[p], f.rows[p] = f.pool.take(len(f.spike)), f.rows[p][:0]
	for _, e := range f.spike {
		if e.At != p {
			f.cols[p] = append(f.cols[p], e)
			f.rows[e.At] = f.pool.push(f.rows[e.At], Entry{p, e.Value})
		}
	}
	for _, e := range f.across {
		if e.At != p {
			f.updates.entries = append(f.updates.entries, Entry{e.At, -e.Value * f.diagonal[p]})
		}
	}
	f.updates.finish(p)
	f.diagonal[p] *= pivot
	f.order[f.place[p]] = -1
	f.place[p] = int32(len(f.order))
	f.order = append(f.order, p)
	f.grown += len(f.spike) + len(f.across)
}

// worn reports whether factorising again would cost less than going on.
func (f *factors) worn() bool {
	n := len(f.updates.pivots)
	return n >= 100+len(f.place)/50 || n >= 25 && f.grown > f.size
}

// without removes the entry at an index, which must be there.
func without(entries []Entry, at int32) []Entry {
	k := 0
	for entries[k].At != at {
		k++
	}
	last := len(entries) - 1
	entries[k] = entries[last]
	return entries[:last]
}
