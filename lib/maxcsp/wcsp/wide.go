package wcsp

// A wideFunction has three variables or more. It waits until only two are left,
// and then joins the table between those.
type wideFunction struct {
	Function
	vars   []*variable
	left   int64 // how many of them are not gone; 0 once it has stopped waiting
	weight int64 // failures that it caused
}

// assign takes a variable with one value left out of the network.
func (s *state) assign(x *variable) {
	x.value = x.values[0]
	s.set(&x.gone, 1)
	s.addFloor(x.unary[x.value])
	for _, c := range x.links() {
		if c.y.gone == 0 && !s.failed {
			s.findSupports(c.back) // which empties the table
		}
	}
	for _, f := range x.wide {
		if f.left == 0 || s.failed {
			continue
		}
		s.set(&f.left, f.left-1)
		if f.left == 2 || !f.anyTupleFits() {
			s.set(&f.left, 0)
			if s.absorb(f); s.failed {
				f.weight++
			}
		}
	}
}

func (f *wideFunction) fits(t Tuple) bool {
	for i, x := range f.vars {
		if a := int32(t.Values[i]); x.gone != 0 && a != x.value || x.gone == 0 && !x.has(a) {
			return false
		}
	}
	return true
}

func (f *wideFunction) anyTupleFits() bool {
	for _, t := range f.Tuples {
		if f.fits(t) {
			return true
		}
	}
	return false
}

// absorb adds a function to the floor, if it is constant, or else to the unary
// or binary costs of the one or two variables that it has left.
func (s *state) absorb(f *wideFunction) {
	if !f.anyTupleFits() {
		s.addFloor(s.stored(f.Default))
		return
	}
	var left []int // places in the scope
	for i, x := range f.vars {
		if x.gone == 0 {
			left = append(left, i)
		}
	}
	values := make([]int, len(f.vars))
	for i, x := range f.vars {
		values[i] = int(x.value)
	}
	switch len(left) {
	case 0:
		s.addFloor(s.stored(f.Cost(values)))
	case 1:
		x := f.vars[left[0]]
		for _, a := range x.domain() {
			values[left[0]] = int(a)
			s.addUnary(x, a, s.stored(f.Cost(values)))
		}
		s.settle(x)
	default:
		s.addTable(f.vars[left[0]], f.vars[left[1]], func(a, b int32) int64 {
			values[left[0]], values[left[1]] = int(a), int(b)
			return s.stored(f.Cost(values))
		})
	}
}

func (s *state) stored(cost int64) int64 {
	if cost >= s.limit {
		return forbidden
	}
	return cost
}

// addTable adds a function to the table between x and y. A function that is
// zero makes no arc.
func (s *state) addTable(x, y *variable, cost func(a, b int32) int64) {
	if x.size*y.size > maxEntries {
		s.err, s.failed = errTooLarge, true
		return
	}
	var c *arc
	for _, a := range x.domain() {
		for _, b := range y.domain() {
			extra := cost(a, b)
			if extra > 0 && c == nil {
				if c = s.link(x, y); c == nil {
					return
				}
				s.changed(c)
			}
			s.addBinary(c, a, b, extra)
		}
		if s.watch.Stopped() {
			s.failed = true
			return
		}
	}
}

// foresee lets a function that forbids all it does not list act before its
// time: a pair of values that is in no allowed tuple is forbidden.
func (s *state) foresee(f *wideFunction) {
	const widest = 10
	if f.Default < s.limit || len(f.vars) > widest {
		return
	}
	for i, x := range f.vars {
		for j, y := range f.vars[:i] {
			allowed := map[[2]int32]bool{}
			for _, t := range f.Tuples {
				if t.Cost < s.limit {
					allowed[[2]int32{int32(t.Values[i]), int32(t.Values[j])}] = true
				}
			}
			s.addTable(x, y, func(a, b int32) int64 {
				if allowed[[2]int32{a, b}] {
					return 0
				}
				return forbidden
			})
		}
	}
}
