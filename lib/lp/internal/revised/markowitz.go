package revised

import (
	"math"
	"slices"
)

const (
	pivotThreshold = 0.1   // a pivot is at least this share of its column's largest entry
	singularBelow  = 1e-11 // and at least this large
	searchedLines  = 4     // rows and columns examined for each pivot
)

// An elimination is the part of the basis that is still to be factorised.
// Columns go by their position in the basis as it was given.
type elimination struct {
	cols               [][]Entry
	rows               [][]int32 // the columns that have an entry in each row
	above              [][]Entry // each column's entries in rows already pivoted: its part of U
	colSizes, rowSizes buckets
	multiplier         []float64 // the pivot column, spread out
	seen               []bool
	pivoted            []int // the variable that pivots on each row, or -1
	entries            pool[Entry]
	indices            pool[int32]
}

// buckets files rows or columns by their number of entries, in circular lists.
// Nodes from n on are the lists' heads.
type buckets struct {
	next, prev []int32
	n          int32
}

func newBuckets(n int) buckets {
	return buckets{make([]int32, 2*n+1), make([]int32, 2*n+1), int32(n)}
}

func (b *buckets) reset(largest int) {
	for head := b.n; head <= b.n+int32(largest); head++ {
		b.next[head], b.prev[head] = head, head
	}
}

func (b *buckets) first(size int) int32 { return b.next[b.n+int32(size)] }

func (b *buckets) add(i int32, size int) {
	head := b.n + int32(size)
	b.next[i], b.prev[i] = b.next[head], head
	b.prev[b.next[head]], b.next[head] = i, i
}

func (b *buckets) remove(i int32) {
	b.next[b.prev[i]], b.prev[b.next[i]] = b.next[i], b.prev[i]
}

func newFactors(m int) factors {
	return factors{
		cols: make([][]Entry, m), rows: make([][]Entry, m),
		diagonal: make([]float64, m), place: make([]int32, m),
		active: elimination{
			cols: make([][]Entry, m), rows: make([][]int32, m), above: make([][]Entry, m),
			colSizes: newBuckets(m), rowSizes: newBuckets(m),
			multiplier: make([]float64, m), seen: make([]bool, m), pivoted: make([]int, m),
		},
	}
}

// factorise factorises the given basis and reorders it so that basis[i] pivots
// on row i. Variable n+i has the unit column i. If the basis is singular, unit
// columns take the place of dependent ones, and the result is false.
func (f *factors) factorise(basis []int, columns [][]Entry, n int) (regular bool) {
	a := &f.active
	left := f.load(basis, columns, n)
	for ; left > 0; left-- {
		p, q := a.choosePivot(left)
		if p < 0 {
			break
		}
		f.appendPivot(p, basis[q], a.eliminate(p, q, &f.lower))
		f.cols[p] = append(f.pool.take(len(a.above[q])), a.above[q]...)
	}
	f.size = len(basis) + len(f.lower.entries)
	for i := range basis {
		if a.pivoted[i] < 0 {
			f.appendPivot(int32(i), n+i, 1)
		}
		f.size += len(f.cols[i])
	}
	f.fillRows()
	copy(basis, a.pivoted)
	return left == 0
}

// fillRows lays out U by rows, each with a little room for the updates.
func (f *factors) fillRows() {
	const room = 2
	sizes := f.active.rowSizes.next[:len(f.cols)] // free until the next load
	clear(sizes)
	for _, col := range f.cols {
		for _, e := range col {
			sizes[e.At]++
		}
	}
	for i, size := range sizes {
		f.rows[i] = f.pool.take(int(size) + room)
	}
	for j, col := range f.cols {
		for _, e := range col {
			f.rows[e.At] = append(f.rows[e.At], Entry{int32(j), e.Value})
		}
	}
}

func (f *factors) appendPivot(p int32, variable int, value float64) {
	f.active.pivoted[p], f.diagonal[p], f.place[p] = variable, value, int32(len(f.order))
	f.order = append(f.order, p)
}

// load pivots on the unit columns, and returns how many others there are.
func (f *factors) load(basis []int, columns [][]Entry, n int) int {
	a := &f.active
	f.lower.reset()
	f.updates.reset()
	f.pool.reset()
	a.entries.reset()
	a.indices.reset()
	f.order, f.grown = f.order[:0], 0
	for i := range basis {
		f.cols[i], a.rows[i], a.pivoted[i] = nil, nil, -1
	}
	for _, j := range basis {
		if j >= n {
			f.appendPivot(int32(j-n), j, 1)
		}
	}
	f.units = len(f.order)
	left := len(basis) - f.units
	a.colSizes.reset(left)
	a.rowSizes.reset(left)
	for q, j := range basis {
		if j >= n {
			continue
		}
		pivoted := 0
		for _, e := range columns[j] {
			if a.pivoted[e.At] >= 0 {
				pivoted++
			}
		}
		// Without fill-in, all of a column but its pivot may end up above.
		col, above := a.entries.take(len(columns[j])-pivoted), a.entries.take(len(columns[j]))
		for _, e := range columns[j] {
			if a.pivoted[e.At] >= 0 {
				above = append(above, e)
			} else {
				col = append(col, e)
				a.rows[e.At] = a.indices.push(a.rows[e.At], int32(q))
			}
		}
		a.cols[q], a.above[q] = col, above
		a.colSizes.add(int32(q), len(col))
	}
	for i := range basis {
		if a.pivoted[i] < 0 {
			a.rowSizes.add(int32(i), len(a.rows[i]))
		}
	}
	return left
}

// smallestPivot returns how large an entry of col must be to serve as a pivot.
func smallestPivot(col []Entry) float64 {
	largest := 0.0
	for _, e := range col {
		if v := math.Abs(e.Value); v > largest {
			largest = v
		}
	}
	return max(pivotThreshold*largest, singularBelow)
}

// choosePivot follows Markowitz: among entries that are large enough, it takes
// one whose row and column are short, as their product bounds the fill-in.
// It returns -1, -1 if what is left is singular.
func (a *elimination) choosePivot(left int) (p, q int32) {
	p, q = -1, -1
	best, searched := math.MaxInt, 0
	for size := 1; size <= left; size++ {
		for j := a.colSizes.first(size); j < a.colSizes.n; j = a.colSizes.next[j] {
			least := smallestPivot(a.cols[j])
			for _, e := range a.cols[j] {
				if fill := (size - 1) * (len(a.rows[e.At]) - 1); fill < best && math.Abs(e.Value) >= least {
					p, q, best = e.At, j, fill
				}
			}
			if searched++; p >= 0 && (searched >= searchedLines || best <= (size-1)*(size-1)) {
				return p, q
			}
		}
		for i := a.rowSizes.first(size); i < a.rowSizes.n; i = a.rowSizes.next[i] {
			for _, j := range a.rows[i] {
				col := a.cols[j]
				if fill := (size - 1) * (len(col) - 1); fill < best && math.Abs(col[find(col, i)].Value) >= smallestPivot(col) {
					p, q, best = i, j, fill
				}
			}
			if searched++; p >= 0 && (searched >= searchedLines || best <= size*(size-1)) {
				return p, q
			}
		}
	}
	return p, q
}

func find(entries []Entry, at int32) int {
	k := 0
	for entries[k].At != at {
		k++
	}
	return k
}

// eliminate pivots on row p and column q, adds the multipliers to lower, and
// returns the pivot.
func (a *elimination) eliminate(p, q int32, lower *etaFile) float64 {
	pivot := a.cols[q][find(a.cols[q], p)].Value
	a.colSizes.remove(q)
	start := len(lower.entries)
	for _, e := range a.cols[q] {
		row := a.rows[e.At]
		row[slices.Index(row, q)] = row[len(row)-1]
		a.rows[e.At] = row[:len(row)-1]
		a.rowSizes.remove(e.At)
		if e.At != p {
			a.multiplier[e.At] = e.Value / pivot
			lower.entries = append(lower.entries, Entry{e.At, e.Value / pivot})
		}
	}
	multipliers := lower.entries[start:]
	for _, j := range a.rows[p] {
		col := a.cols[j]
		k := find(col, p)
		top := col[k]
		a.above[j] = a.entries.push(a.above[j], top)
		col[k] = col[len(col)-1]
		col = col[:len(col)-1]
		if len(multipliers) > 0 {
			col = a.combine(col, j, top.Value, multipliers)
		}
		a.cols[j] = col
		a.colSizes.remove(j)
		a.colSizes.add(j, len(col))
	}
	for _, e := range multipliers {
		a.multiplier[e.At] = 0
		a.rowSizes.add(e.At, len(a.rows[e.At]))
	}
	if len(multipliers) > 0 {
		lower.finish(p)
	}
	return pivot
}

// combine subtracts top times the multipliers from col, which is column j.
func (a *elimination) combine(col []Entry, j int32, top float64, multipliers []Entry) []Entry {
	for _, e := range multipliers {
		a.seen[e.At] = false
	}
	for k, e := range col {
		col[k].Value -= top * a.multiplier[e.At]
		a.seen[e.At] = true
	}
	for _, e := range multipliers {
		if !a.seen[e.At] {
			col = a.entries.push(col, Entry{e.At, -top * e.Value})
			a.rows[e.At] = a.indices.push(a.rows[e.At], j)
		}
	}
	return col
}
