package model

import (
	"math/bits"
	"slices"
)

// A Store holds the domains at the current node of a search. A [Propagator]
// reads and narrows them through its methods.
//
// Each narrowing method returns false if it would leave the variable with no
// value. The node has then failed, and the propagator must return false too.
type Store struct {
	cells []cell       // by variable; counters come after the variables
	gaps  [][]Interval // by variable: sorted, disjoint runs of values removed from a wide domain

	trail    []savedCell
	gapTrail []savedGap
	levels   []level

	schedule
}

// A cell is the domain of one variable, in one of two forms. A narrow domain
// spans at most 64 integers and is a bit set. A wide one is its bounds less its
// gaps. In both, min and max are values of the domain.
type cell struct {
	min, max int
	bits     uint64 // narrow: bit i says that min+i is a value. Wide: 0
	size     int    // wide only: the number of values
	level    int    // the level at which the cell was last put on the trail
}

const narrowWidth = 64

// Min returns the least value that x has left.
func (s *Store) Min(x Var) int { return s.cells[x.id].min + x.offset }

// Max returns the greatest value that x has left.
func (s *Store) Max(x Var) int { return s.cells[x.id].max + x.offset }

// Fixed reports whether x has exactly one value left.
func (s *Store) Fixed(x Var) bool { return s.cells[x.id].bits == 1 }

// Size returns the number of values that x has left.
func (s *Store) Size(x Var) int {
	c := &s.cells[x.id]
	if c.bits != 0 {
		return bits.OnesCount64(c.bits)
	}
	return c.size
}

// Contains reports whether x still has the value v.
func (s *Store) Contains(x Var, v int) bool {
	c := &s.cells[x.id]
	if v < c.min+x.offset || v > c.max+x.offset {
		return false
	}
	v -= x.offset
	if c.bits != 0 {
		return c.bits>>uint(v-c.min)&1 != 0
	}
	return !Domain{s.gaps[x.id]}.Contains(v)
}

// Domain returns the values that x has left.
func (s *Store) Domain(x Var) Domain { return Domain{s.appendSpans(nil, x)} }

// AppendValues appends the values that x has left to buffer, in increasing
// order. Unlike [Store.Domain] it allocates nothing once the buffer has grown.
func (s *Store) AppendValues(buffer []int, x Var) []int {
	s.eachSpan(x, func(lo, hi int) {
		for v := lo; v <= hi; v++ {
			buffer = append(buffer, v)
		}
	})
	return buffer
}

func (s *Store) appendSpans(spans []Interval, x Var) []Interval {
	s.eachSpan(x, func(lo, hi int) { spans = append(spans, Interval{lo, hi}) })
	return spans
}

// eachSpan visits the maximal intervals of x's domain. It must not change meanwhile.
func (s *Store) eachSpan(x Var, visit func(lo, hi int)) {
	c := &s.cells[x.id]
	v := c.min
	if c.bits != 0 {
		for rest := c.bits; rest != 0; {
			ones := bits.TrailingZeros64(^rest)
			visit(v+x.offset, v+ones-1+x.offset)
			rest >>= ones
			zeros := bits.TrailingZeros64(rest)
			rest >>= zeros
			v += ones + zeros
		}
		return
	}
	gaps := s.gaps[x.id]
	for _, gap := range gaps[reaching(gaps, v):] {
		if gap.Min > c.max {
			break
		}
		if gap.Min > v {
			visit(v+x.offset, gap.Min-1+x.offset)
		}
		v = gap.Max + 1
	}
	visit(v+x.offset, c.max+x.offset)
}

// SetMin removes the values of x that are below v.
func (s *Store) SetMin(x Var, v int) bool {
	return v <= s.cells[x.id].min+x.offset || s.raise(x, v)
}

// SetMax removes the values of x that are above v.
func (s *Store) SetMax(x Var, v int) bool {
	return v >= s.cells[x.id].max+x.offset || s.lower(x, v)
}

// Fix removes every value of x but v.
func (s *Store) Fix(x Var, v int) bool {
	if !s.Contains(x, v) {
		return false
	}
	if !s.Fixed(x) {
		c := s.edit(x.id)
		c.min, c.max, c.bits = v-x.offset, v-x.offset, 1
		s.wake(x.id, OnFix)
	}
	return true
}

// Remove removes the value v from x.
func (s *Store) Remove(x Var, v int) bool {
	c := &s.cells[x.id]
	if v < c.min+x.offset || v > c.max+x.offset {
		return true
	}
	if c.bits == 0 {
		return s.RemoveRange(x, v, v)
	}
	bit := uint64(1) << uint(v-x.offset-c.min)
	return c.bits&bit == 0 || s.setBits(x.id, c.bits&^bit)
}

// RemoveRange removes the values lo to hi, both included, from x.
func (s *Store) RemoveRange(x Var, lo, hi int) bool {
	least, greatest := s.Min(x), s.Max(x)
	switch {
	case lo > hi || hi < least || lo > greatest:
		return true
	case lo <= least:
		return hi < greatest && s.raise(x, hi+1)
	case hi >= greatest:
		return s.lower(x, lo-1)
	}
	if c := &s.cells[x.id]; c.bits != 0 {
		mask := ones(hi-lo+1) << (lo - least)
		return c.bits&mask == 0 || s.setBits(x.id, c.bits&^mask)
	}
	s.punch(x.id, lo-x.offset, hi-x.offset)
	return true
}

// Restrict removes the values of x that are not in d.
func (s *Store) Restrict(x Var, d Domain) bool {
	if d.Empty() || !s.SetMin(x, d.Min()) || !s.SetMax(x, d.Max()) {
		return false
	}
	for i := 1; i < len(d.spans); i++ {
		if !s.RemoveRange(x, d.spans[i-1].Max+1, d.spans[i].Min-1) {
			return false
		}
	}
	return true
}

// ones returns a word with its n lowest bits set.
func ones(n int) uint64 { return 1<<uint(n) - 1 }

// setBits replaces a narrow domain by a strict subset of itself.
func (s *Store) setBits(id int, set uint64) bool {
	if set == 0 {
		return false
	}
	c := s.edit(id)
	skip := bits.TrailingZeros64(set)
	last := c.min + bits.Len64(set) - 1
	event := OnChange
	if skip > 0 || last < c.max {
		event = OnBounds
	}
	c.min, c.max, c.bits = c.min+skip, last, set>>uint(skip)
	if c.bits == 1 {
		event = OnFix
	}
	s.wake(id, event)
	return true
}

// raise moves the least value of x up to v, or to the first value after it.
func (s *Store) raise(x Var, v int) bool {
	c := &s.cells[x.id]
	if v > c.max+x.offset {
		return false
	}
	v -= x.offset
	if c.bits != 0 {
		return s.setBits(x.id, c.bits&^ones(v-c.min))
	}
	s.edit(x.id)
	gaps := s.gaps[x.id]
	for i := reaching(gaps, c.min); i < len(gaps) && gaps[i].Min <= v; i++ {
		v = max(v, gaps[i].Max+1)
		c.size += gaps[i].Size() // it is about to be subtracted a second time
	}
	c.size -= v - c.min
	c.min = v
	s.boundsMoved(x.id)
	return true
}

// lower is the mirror image of raise.
func (s *Store) lower(x Var, v int) bool {
	c := &s.cells[x.id]
	if v < c.min+x.offset {
		return false
	}
	v -= x.offset
	if c.bits != 0 {
		return s.setBits(x.id, c.bits&ones(v-c.min+1))
	}
	s.edit(x.id)
	gaps := s.gaps[x.id]
	for i := reaching(gaps, c.max) - 1; i >= 0 && gaps[i].Max >= v; i-- {
		v = min(v, gaps[i].Min-1)
		c.size += gaps[i].Size()
	}
	c.size -= c.max - v
	c.max = v
	s.boundsMoved(x.id)
	return true
}

func (s *Store) boundsMoved(id int) {
	s.narrow(id)
	if s.cells[id].bits == 1 {
		s.wake(id, OnFix)
	} else {
		s.wake(id, OnBounds)
	}
}

// narrow turns a wide domain into a bit set, if it now fits in one.
func (s *Store) narrow(id int) {
	c := &s.cells[id]
	if c.max-c.min >= narrowWidth {
		return
	}
	var set uint64
	s.eachSpan(Var{id: id}, func(lo, hi int) { set |= ones(hi-lo+1) << (lo - c.min) })
	c.bits = set
}

// punch removes lo..hi, which lies strictly inside a wide domain. New gaps fill
// the spaces between old ones and are never merged with them, so that each is
// undone by one deletion.
func (s *Store) punch(id, lo, hi int) {
	removed := 0
	for i := reaching(s.gaps[id], lo); lo <= hi; i++ {
		gaps := s.gaps[id]
		if i < len(gaps) && gaps[i].Min <= lo {
			lo = gaps[i].Max + 1
			continue
		}
		gap := Interval{lo, hi}
		if i < len(gaps) {
			gap.Max = min(hi, gaps[i].Min-1)
		}
		s.gaps[id] = slices.Insert(gaps, i, gap)
		s.gapTrail = append(s.gapTrail, savedGap{id, i})
		removed += gap.Size()
		lo = gap.Max + 1
	}
	if removed > 0 {
		s.edit(id).size -= removed
		s.wake(id, OnChange)
	}
}
