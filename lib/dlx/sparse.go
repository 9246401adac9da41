package dlx

// The sparse engine never changes a list. It flags the rows that have died and
// counts the living rows of each column. A column whose count falls to 1 is
// noted there and then, so a forced move needs no search for the smallest.
type sparse struct {
	*search
	starts []int32 // column c has the rows in rows[starts[c]:starts[c+1]]
	rows   []int32
	dead   []bool
	// size counts a column's living rows, plus closed if it is secondary and
	// plus closed again if it is covered. So a size below closed is a column
	// that still needs a row.
	size   []int32
	open   int     // the number of such columns
	killed []int32 // the dead rows, in order of death
	// forced holds every open column of size 1, and stale entries. It is empty
	// at each branching node, so it never needs to be restored.
	forced []int32
}

const closed = 1 << 28 // more than any column's rows

func solveSparse(s *search, sizes []int32) {
	p := s.problem
	e := &sparse{search: s, size: sizes, dead: make([]bool, p.NumRows())}
	block := make([]int32, len(sizes)+1+len(p.ones)+p.NumRows()+len(sizes)) // one allocation for four lists
	take := func(n int) (part []int32) {
		part, block = block[:n:n], block[n:]
		return part
	}
	e.starts, e.rows, e.killed, e.forced = take(len(sizes)+1), take(len(p.ones)), take(p.NumRows())[:0], take(len(sizes))[:0]

	end := int32(0)
	for c, size := range sizes {
		end += size
		e.starts[c] = end
		switch {
		case p.secondary[c]:
			e.size[c] += closed
			continue
		case size == 0:
			return
		case size == 1:
			e.forced = append(e.forced, int32(c))
		}
		e.open++
	}
	e.starts[len(sizes)] = end
	for r := int32(p.NumRows()) - 1; r >= 0; r-- { // backwards, which walks each start down to its place
		for _, c := range p.row(r) {
			e.starts[c]--
			e.rows[e.starts[c]] = r
		}
	}
	e.visit()
}

func (e *sparse) rowsOf(c int32) []int32 { return e.rows[e.starts[c]:e.starts[c+1]] }

// visit goes through the covers that include the chosen rows. No open column
// is empty on entry. Unless the search has ended, it restores the state.
func (e *sparse) visit() {
	if e.open == 0 {
		e.found()
		return
	}
	for _, r := range e.rowsOf(e.smallest()) {
		if e.dead[r] {
			continue
		}
		if e.over() {
			return
		}
		mark := len(e.killed)
		if e.choose(r) {
			e.visit()
		}
		if e.ended {
			return
		}
		e.retract(r, mark)
	}
}

// smallest returns a column of size 1, or else the first of the smallest.
func (e *sparse) smallest() int32 {
	for len(e.forced) > 0 {
		c := e.forced[len(e.forced)-1]
		if e.forced = e.forced[:len(e.forced)-1]; e.size[c] == 1 {
			return c
		}
	}
	best, least := 0, int32(closed)
	for c, size := range e.size {
		if size < least {
			if best, least = c, size; size == 2 {
				break // there is none of size 1
			}
		}
	}
	return int32(best)
}

// choose adds a row and kills those that meet it. It stops and returns false
// as soon as an open column is empty.
func (e *sparse) choose(r int32) bool {
	e.push(r)
	p, size, dead := e.problem, e.size, e.dead
	columns := p.row(r)
	for _, c := range columns {
		if size[c] < closed {
			e.open--
		}
		size[c] += closed
	}
	for _, c := range columns {
		for _, other := range e.rowsOf(c) {
			if dead[other] {
				continue
			}
			dead[other], e.killed = true, append(e.killed, other)
			emptied := false
			for _, d := range p.row(other) {
				if size[d]--; size[d] <= 1 {
					emptied, e.forced = emptied || size[d] == 0, append(e.forced, d)
				}
			}
			if emptied {
				return false
			}
		}
	}
	return true
}

// retract undoes choose(r), which began when mark rows were dead.
func (e *sparse) retract(r int32, mark int) {
	p, size := e.problem, e.size
	for _, other := range e.killed[mark:] {
		e.dead[other] = false
		for _, d := range p.row(other) {
			size[d]++
		}
	}
	for _, c := range p.row(r) {
		if size[c] -= closed; size[c] < closed {
			e.open++
		}
	}
	e.killed, e.forced = e.killed[:mark], e.forced[:0]
	e.pop()
}
