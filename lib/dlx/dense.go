package dlx

import (
	"math/bits"
	"slices"
)

// The dense engine keeps each column as a bit set of rows. A node is the set of
// its living rows: choosing a row is a few ANDs, and going back is free. When
// most rows have died, it copies the rest into a narrower matrix, so deep in
// the tree, where the time goes, a column is a word or two.
type dense struct {
	*search
	covered []bool
	levels  []*level // by depth; reused, so the search soon stops allocating
}

// A level is the memory of one node.
type level struct {
	open   []int32  // the primary columns that are not covered
	child  []uint64 // the living rows of the child at hand
	narrow bitMatrix
}

// A bitMatrix holds some of the problem's rows.
type bitMatrix struct {
	rows  []int32  // the row that each bit stands for, in increasing order
	words int      // in a set of rows
	bits  []uint64 // column after column
	all   []uint64 // the set of all its rows
}

func wordsFor(rows int) int { return (rows + 63) / 64 }

func (m *bitMatrix) column(c int32) []uint64 { return m.bits[int(c)*m.words:][:m.words] }

// fill builds the columns from m.rows.
func (m *bitMatrix) fill(p *Problem) {
	words := wordsFor(len(m.rows))
	m.words, m.bits, m.all = words, zeroed(m.bits, words*p.NumColumns()), zeroed(m.all, words)
	for i, r := range m.rows {
		word, bit := m.bits[i/64:], uint64(1)<<(i%64)
		m.all[i/64] |= bit
		for _, c := range p.row(r) {
			word[int(c)*words] |= bit
		}
	}
}

func zeroed(set []uint64, words int) []uint64 {
	set = slices.Grow(set[:0], words)[:words]
	clear(set)
	return set
}

func solveDense(s *search) {
	p := s.problem
	var whole bitMatrix
	for r := range int32(p.NumRows()) {
		whole.rows = append(whole.rows, r)
	}
	whole.fill(p)
	var open []int32
	for c, secondary := range p.secondary {
		if !secondary {
			open = append(open, int32(c))
		}
	}
	e := &dense{search: s, covered: make([]bool, p.NumColumns())}
	e.visit(&whole, whole.all, open)
}

// visit goes through the covers that include the chosen rows. The rows of m in
// living are those that meet no chosen row; wasOpen is the parent's open list.
func (e *dense) visit(m *bitMatrix, living []uint64, wasOpen []int32) {
	if len(e.chosen) == len(e.levels) {
		e.levels = append(e.levels, &level{open: make([]int32, len(wasOpen))})
	}
	here := e.levels[len(e.chosen)]
	best, size := e.smallest(here, m, living, wasOpen)
	if size == 0 {
		return
	}
	if len(here.open) == 0 {
		e.found()
		return
	}
	if size > 1 && m.words > 1 && here.narrowed(e.problem, m, living) {
		m, living = &here.narrow, here.narrow.all
	}
	here.child = slices.Grow(here.child[:0], m.words)[:m.words]
	for w, word := range m.column(best) {
		for word &= living[w]; word != 0 && !e.over(); word &= word - 1 {
			r := m.rows[64*w+bits.TrailingZeros64(word)]
			columns, child := e.problem.row(r), here.child
			copy(child, living)
			for _, c := range columns {
				e.covered[c] = true
				for i, meeting := range m.column(c)[:len(child)] {
					child[i] &^= meeting
				}
			}
			e.push(r)
			e.visit(m, child, here.open)
			e.pop()
			for _, c := range columns {
				e.covered[c] = false
			}
		}
	}
}

// smallest lists the open columns in here.open, and returns the first of those
// with fewest living rows. It stops at an empty one.
func (e *dense) smallest(here *level, m *bitMatrix, living []uint64, wasOpen []int32) (best int32, least int) {
	open, covered, matrix := here.open[:0], e.covered, m.bits
	least = closed
	for _, c := range wasOpen {
		if covered[c] {
			continue
		}
		size := 0
		if len(living) == 1 {
			size = bits.OnesCount64(matrix[c] & living[0])
		} else {
			for i, word := range matrix[int(c)*len(living):][:len(living)] {
				size += bits.OnesCount64(word & living[i])
			}
		}
		if size < least {
			if best, least = c, size; size == 0 {
				break
			}
		}
		open = append(open, c)
	}
	here.open = open
	return best, least
}

// narrowed copies the living rows of m into l.narrow, if that saves enough.
func (l *level) narrowed(p *Problem, m *bitMatrix, living []uint64) bool {
	const shrink = 4 // a copy costs about as much as the few nodes that it must speed up
	count := 0
	for _, word := range living {
		count += bits.OnesCount64(word)
	}
	if shrink*wordsFor(count) > m.words {
		return false
	}
	l.narrow.rows = l.narrow.rows[:0]
	for w, word := range living {
		for ; word != 0; word &= word - 1 {
			l.narrow.rows = append(l.narrow.rows, m.rows[64*w+bits.TrailingZeros64(word)])
		}
	}
	l.narrow.fill(p)
	return true
}
