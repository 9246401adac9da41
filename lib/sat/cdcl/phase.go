package cdcl

// A variable's phase is the value that a decision gives it. Each of these
// slices is by variable, with 0 for no opinion.
type phases struct {
	saved      []truth // its last value, so that a restart does not undo solved parts
	target     []truth // its value on the longest trail without conflict since the last rephase
	targetSize int
	best       []truth // the same, since the best phases were last used
	bestSize   int
	rounds     int64 // calls of rephase
}

func (p *phases) grow(vars int) {
	p.saved = lengthen(p.saved, vars)
	p.target = lengthen(p.target, vars)
	p.best = lengthen(p.best, vars)
}

func record(phase []truth, trail []lit) {
	for _, l := range trail {
		phase[l.variable()] = yes - 2*truth(l&1)
	}
}

// reached notes a trail that propagates without conflict.
func (p *phases) reached(trail []lit) {
	if len(trail) > p.targetSize {
		p.targetSize = len(trail)
		record(p.target, trail)
	}
	if len(trail) > p.bestSize {
		p.bestSize = len(trail)
		record(p.best, trail)
	}
}

// choose returns the literal of v to decide.
func (p *phases) choose(v variable, useTarget bool) lit {
	phase := p.saved[v]
	if useTarget && p.target[v] != 0 {
		phase = p.target[v]
	}
	if phase == yes {
		return v.positive()
	}
	return v.positive().not()
}

// rephase moves the search elsewhere, at level 0. It goes back to the best
// phases, has local search improve them, or makes a clean start, in turn.
func (s *Solver) rephase() {
	p := &s.phases
	switch p.rounds % 6 {
	case 0, 3:
		p.useBest()
		s.walk()
	case 1, 4:
		p.useBest()
	case 2:
		p.saveAll(yes)
	case 5:
		p.saveAll(no)
	}
	p.rounds++
	clear(p.target)
	p.targetSize = 0
}

func (p *phases) useBest() {
	for v, phase := range p.best {
		if phase != 0 {
			p.saved[v] = phase
		}
	}
	p.bestSize = 0
}

func (p *phases) saveAll(phase truth) {
	for v := range p.saved {
		p.saved[v] = phase
	}
}
