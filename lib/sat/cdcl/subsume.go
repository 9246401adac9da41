package cdcl

import "slices"

// tidy takes fixed variables out of the clauses, and has each fresh clause
// subsume or strengthen what it can, until nothing changes.
func (e *eliminator) tidy() {
	for e.going() {
		switch {
		case e.cleaned < len(e.trail):
			l := e.trail[e.cleaned]
			e.cleaned++
			for _, i := range e.with(l) {
				e.drop(i)
			}
			for _, i := range e.with(l.not()) {
				e.strengthen(i, l.not())
			}
		case len(e.fresh) > 0:
			i := e.fresh[0]
			if e.fresh = e.fresh[1:]; !e.deleted(i) {
				e.subsume(i)
			}
		default:
			return
		}
	}
}

// strengthen replaces clause i by the same without l.
func (e *eliminator) strengthen(i int32, l lit) {
	e.buffer = append(e.buffer[:0], e.lits(i)...)
	e.add(slices.DeleteFunc(e.buffer, func(k lit) bool { return k == l }))
	e.drop(i)
}

// subsume drops the clauses that contain clause i. A clause that contains it
// with one literal negated loses that literal, by resolution.
func (e *eliminator) subsume(i int32) {
	const maxOccurrences = 100
	count := func(l lit) int { return len(e.occurs[l]) + len(e.occurs[l.not()]) }
	rarest := slices.MinFunc(e.lits(i), func(k, l lit) int { return count(k) - count(l) })
	if count(rarest) > maxOccurrences {
		return
	}
	e.setBase(i, true)
	for _, others := range [][]int32{e.occurs[rarest], e.occurs[rarest.not()]} {
		for _, j := range others {
			if j != i && !e.deleted(j) {
				e.compare(len(e.lits(i)), j)
			}
		}
	}
	e.setBase(i, false)
}

// compare sets clause j against the base clause, which has size literals.
func (e *eliminator) compare(size int, j int32) {
	same, negated := 0, noLit
	e.steps -= int64(len(e.lits(j)))
	for _, l := range e.lits(j) {
		if e.inBase[l] {
			same++
		} else if e.inBase[l.not()] {
			negated = l
		}
	}
	if same == size {
		e.drop(j)
	} else if same == size-1 && negated != noLit {
		e.strengthen(j, negated)
	}
}
