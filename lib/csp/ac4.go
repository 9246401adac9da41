package csp

import (
	"context"
	"fmt"
)

// AC4 makes p arc-consistent by counting each value's supports. It tests each
// tuple once, so with binary constraints it costs O(e·m²), in time and also in
// memory. More than 2²³ tuples in all are an error.
func AC4(ctx context.Context, p *Problem, opts Options) (Filtering, error) {
	return runFilter(ctx, p, opts, func(n *network) error {
		s, err := newSupports(n)
		if err == nil {
			s.establish()
		}
		return err
	})
}

// supports is the state of AC-4. A support is a tuple that a constraint allows.
type supports struct {
	*network
	containing [][][]*support // by variable and index of value: the supports that hold it
	counters   []*counter
	done       Mark // the removals before this mark have been accounted for
}

type support struct {
	counters []*counter // one for each of its values
	missing  int        // how many of its values are gone; it is alive at 0
}

// A counter holds the number of living supports that x = value has in c.
type counter struct {
	c            *Constraint
	x            Var
	value, alive int
}

func newSupports(n *network) (*supports, error) {
	total := 0
	for _, c := range n.problem.constraints {
		if total += n.candidates(c); total > maxTuples {
			return nil, fmt.Errorf("AC-4 would list more than %d tuples, on reaching %v; use AC-3, which lists none", maxTuples, c)
		}
	}
	s := &supports{network: n, containing: make([][][]*support, n.domains.Len()), done: n.domains.Mark()}
	for x := range s.containing {
		s.containing[x] = make([][]*support, len(n.problem.variables[x].values))
	}
	for _, c := range n.problem.constraints {
		if !n.interrupted() {
			s.list(c)
		}
	}
	return s, nil
}

// list adds the counters and the supports of one constraint.
func (s *supports) list(c *Constraint) {
	first := make([]int, len(c.scope)) // where each variable's counters start
	for i, x := range c.scope {
		first[i] = len(s.counters)
		for _, v := range s.problem.variables[x].values {
			s.counters = append(s.counters, &counter{c: c, x: x, value: v})
		}
	}
	var spare []support // allocated in batches, which the garbage collector prefers
	var room []*counter
	s.eachTuple(c, func(tuple []int) {
		if len(spare) == 0 {
			spare = make([]support, min(s.candidates(c), 1024))
			room = make([]*counter, len(spare)*len(tuple))
		}
		t := &spare[0]
		spare, t.counters, room = spare[1:], room[:len(tuple)], room[len(tuple):]
		for i, x := range c.scope {
			index, _ := s.problem.variables[x].indexOf(tuple[i])
			t.counters[i] = s.counters[first[i]+index]
			t.counters[i].alive++
			s.containing[x][index] = append(s.containing[x][index], t)
		}
	})
}

func (s *supports) establish() bool {
	if s.stopped {
		return true // the counters are unfinished, and prove nothing
	}
	for _, k := range s.counters {
		if k.alive == 0 && !s.drop(k) {
			return false
		}
	}
	return s.ac4()
}

// ac4 restores arc consistency, and returns false if a domain becomes empty.
// Its queue is the end of the trail: the removals not yet accounted for.
//
// Invariant: each counter holds the number of its supports that contain none
// of the removals before s.done.
func (s *supports) ac4() bool {
	ok := true
	for ; ok && s.done < s.domains.Mark() && !s.interrupted(); s.done++ {
		for _, t := range s.supportsWith(s.done) {
			if t.missing++; t.missing > 1 {
				continue // it had died already
			}
			for _, k := range t.counters {
				if k.alive--; k.alive == 0 && ok {
					ok = s.drop(k)
				}
			}
		}
	}
	return ok
}

// supportsWith returns the supports that hold the value removed at mark.
func (s *supports) supportsWith(mark Mark) []*support {
	gone := s.domains.trail[mark]
	list := s.containing[gone.x][gone.index]
	s.stats.Checks += int64(len(list))
	return list
}

// drop removes a value that has no support left, and reports whether its
// variable has another.
func (s *supports) drop(k *counter) bool {
	if mark := s.domains.Mark(); s.domains.Contains(k.x, k.value) {
		s.domains.Remove(k.x, k.value)
		s.noteRevision(k.c, k.x, mark)
	}
	return s.domains.Size(k.x) > 0
}

// undo takes the counters, and then the domains, back to mark.
func (s *supports) undo(mark Mark) {
	for ; s.done > mark; s.done-- {
		for _, t := range s.supportsWith(s.done - 1) {
			if t.missing--; t.missing == 0 {
				for _, k := range t.counters {
					k.alive++
				}
			}
		}
	}
	s.domains.Undo(mark)
}
