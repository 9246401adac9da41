package model

import "slices"

// The trail remembers what the store looked like before each decision, so that
// going back costs only as much as was changed.

type savedCell struct {
	id  int
	was cell
}

// A savedGap says where a gap was inserted.
type savedGap struct{ id, position int }

// A level holds the lengths of the two trails when a decision was taken.
type level struct{ cells, gaps int }

// edit returns a cell that may be written. It saves the cell once a level, so
// the trail never holds more than variables × depth entries.
func (s *Store) edit(id int) *cell {
	c := &s.cells[id]
	if c.level != len(s.levels) {
		s.trail = append(s.trail, savedCell{id, *c})
		c.level = len(s.levels)
	}
	return c
}

// push marks the state to which the next pop returns.
func (s *Store) push() { s.levels = append(s.levels, level{len(s.trail), len(s.gapTrail)}) }

func (s *Store) pop() {
	to := s.levels[len(s.levels)-1]
	for i := to.cells; i < len(s.trail); i++ {
		s.cells[s.trail[i].id] = s.trail[i].was
	}
	for _, gap := range slices.Backward(s.gapTrail[to.gaps:]) {
		s.gaps[gap.id] = slices.Delete(s.gaps[gap.id], gap.position, gap.position+1)
	}
	s.trail, s.gapTrail, s.levels = s.trail[:to.cells], s.gapTrail[:to.gaps], s.levels[:len(s.levels)-1]
}

// A counter is an integer of a propagator's that is restored on backtracking.
type counter int

func (s *Store) newCounter(start int) counter {
	s.cells = append(s.cells, cell{size: start})
	return counter(len(s.cells) - 1)
}

func (s *Store) count(c counter) int { return s.cells[c].size }

func (s *Store) setCount(c counter, n int) {
	if n != s.count(c) {
		s.edit(int(c)).size = n
	}
}
