package alldiff

// A chain is the structure of López-Ortiz, Quimper, Tromp and van Beek. Each
// living point k has an arc back to the living point before it, labelled with the
// number of values between the two that are still free.
//
// Think of each variable as taking the first free value at or after its min.
// Invariant: every label is positive, and within an arc the taken values come
// before the free ones.
type chain struct {
	living   forest // leads from a point to the first living point at or after it
	previous []int  // by living point: where its arc leads
	free     []int  // by living point: the label of its arc
	steps    *int64
}

func (c *chain) reset(points []int, steps *int64) {
	n := len(points)
	if len(c.free) < n {
		c.previous, c.free = make([]int, n), make([]int, n)
	}
	c.living, c.steps = identity(c.living, n), steps
	for k := 1; k < n; k++ {
		c.previous[k], c.free[k] = k-1, points[k]-points[k-1]
	}
}

// add takes a value for variable x. It returns the rank at which the arc that
// now holds the min of x starts, and how many values are free from there to the
// max of x: none makes that a Hall interval, and fewer is a failure.
//
// The cost is at most two searches in a union-find structure.
func (c *chain) add(s *sweep, x int) (first, spare int) {
	k := c.living.root(s.start[x]+1, c.steps)
	first = c.previous[k]
	c.free[k]--
	if c.free[k] == 0 { // k is dominated: the next arc absorbs this one
		c.living[k] = k + 1
		k = c.living.root(k, c.steps)
		c.previous[k] = first
	}
	pastMax := s.points[k] - (s.hulls[x].Max + 1) // free values that x cannot use
	return first, c.free[k] - pastMax
}

// arcs returns the chain for a trace.
func (c *chain) arcs(points []int) []Arc {
	var arcs []Arc
	for k := 1; k < len(points); k++ {
		if c.living[k] == k {
			arcs = append(arcs, Arc{points[c.previous[k]], points[k], c.free[k]})
		}
	}
	return arcs
}
