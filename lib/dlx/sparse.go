package dlx

// The sparse engine never changes a list. It flags the rows that are alive and
// counts the living rows of each column. A column whose count falls to 1 is
// noted there and then, so a forced move needs no search for the smallest.
//
// Its time would go to mispredicted branches, so its two stacks are filled
// without any: write the entry, then move the top by 0 or 1.
type sparse struct {
	*search
	starts []int32 // column c has the rows in rows[starts[c]:starts[c+1]]
	rows   []int32
	alive  []int32 // by row: 1 or 0
	// size counts a column's living rows, plus closed if it is secondary and
	// plus closed again if it is covered. So a size below closed is an open
	// column: one that still needs a row.
	size []int32

	killed []int32 // the dead rows in order of death, up to dead
	dead   int
	// forced holds, up to pending, every open column of size 1, and stale
	// entries. It is empty at each branching node, so it is never restored.
	forced  []int32
	pending int
}

const (
	closed = 1 << 28 // more than any column's rows
	// With up to so many columns, copying their sizes beats counting them back.
	mostCopied = 512
)

func solveSparse(s *search, sizes []int32) {
	p := s.problem
	e := &sparse{search: s, size: sizes}
	block := make([]int32, 2*(len(sizes)+1)+len(p.ones)+2*p.NumRows()+1) // one allocation for five lists
	take := func(n int) (part []int32) {
		part, block = block[:n:n], block[n:]
		return part
	}
	e.starts, e.rows, e.alive = take(len(sizes)+1), take(len(p.ones)), take(p.NumRows())
	e.killed, e.forced = take(p.NumRows()+1), take(len(sizes)+1)

	end := int32(0)
	for c, size := range sizes {
		end += size
		e.starts[c] = end
		switch {
		case p.secondary[c]:
			e.size[c] += closed
		case size == 0:
			return
		case size == 1:
			e.forced[e.pending] = int32(c)
			e.pending++
		}
	}
	e.starts[len(sizes)] = end
	for r := int32(p.NumRows()) - 1; r >= 0; r-- { // backwards, which walks each start down to its place
		e.alive[r] = 1
		for _, c := range p.row(r) {
			e.starts[c]--
			e.rows[e.starts[c]] = r
		}
	}
	e.visit()
}

func (e *sparse) rowsOf(c int32) []int32 { return e.rows[e.starts[c]:e.starts[c+1]] }

// visit goes through the covers that include the chosen rows. No open column
// is empty on entry. It leaves the caller to restore the state.
func (e *sparse) visit() {
	if !e.makeForcedMoves() {
		return
	}
	if c, open := e.smallest(); open {
		e.branch(c)
	} else {
		e.found()
	}
}

// branch tries each living row of a column.
func (e *sparse) branch(c int32) {
	var sizes [mostCopied]int32
	copy(sizes[:], e.size)
	depth, dead, left := len(e.chosen), e.dead, e.size[c]
	for _, r := range e.rowsOf(c) {
		if e.alive[r] == 0 {
			continue
		}
		if e.choose(r) {
			e.visit()
		}
		if left--; left == 0 || e.ended {
			return
		}
		e.restore(depth, dead, &sizes)
	}
}

// makeForcedMoves covers the columns of size 1, and returns false at a dead end.
func (e *sparse) makeForcedMoves() bool {
	for e.pending > 0 {
		e.pending--
		c := e.forced[e.pending]
		if e.size[c] != 1 {
			continue
		}
		only := int32(0)
		for _, r := range e.rowsOf(c) {
			only += r * e.alive[r]
		}
		if !e.choose(only) {
			return false
		}
	}
	return true
}

// smallest returns the first of the smallest open columns, if there is one.
func (e *sparse) smallest() (column int32, open bool) {
	best, least := 0, int32(closed)
	for c, size := range e.size {
		if size < least {
			if best, least = c, size; size == 2 {
				break // there is none of size 1
			}
		}
	}
	return int32(best), least < closed
}

// choose adds a row and kills those that meet it. It returns false if an open
// column is then empty, or if the search is over.
func (e *sparse) choose(r int32) bool {
	if e.over() {
		return false
	}
	e.push(r)
	p, size, alive, killed, dead := e.problem, e.size, e.alive, e.killed, e.dead
	for _, c := range p.row(r) {
		size[c] += closed
		for _, other := range e.rowsOf(c) {
			killed[dead] = other
			dead += int(alive[other])
			alive[other] = 0
		}
	}
	forced, pending, least := e.forced, e.pending, int32(closed)
	for _, other := range killed[e.dead:dead] {
		for _, c := range p.row(other) {
			left := size[c] - 1
			size[c], forced[pending], least = left, c, min(least, left)
			if left == 1 { // compiled without a branch
				pending++
			}
		}
	}
	e.dead, e.pending = dead, pending
	return least > 0
}

// restore goes back to the node at which depth rows had been chosen and dead
// rows had died, and the first columns had these sizes.
func (e *sparse) restore(depth, dead int, sizes *[mostCopied]int32) {
	for _, r := range e.killed[dead:e.dead] {
		e.alive[r] = 1
	}
	if len(e.size) <= mostCopied {
		copy(e.size, sizes[:])
	} else {
		e.addToColumns(e.killed[dead:e.dead], 1)
		e.addToColumns(e.chosen[depth:], -closed)
	}
	e.chosen, e.dead, e.pending = e.chosen[:depth], dead, 0
}

func (e *sparse) addToColumns(rows []int32, amount int32) {
	for _, r := range rows {
		for _, c := range e.problem.row(r) {
			e.size[c] += amount
		}
	}
}
