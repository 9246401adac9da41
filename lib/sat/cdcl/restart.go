package cdcl

// The search alternates between two modes, which get ever longer turns.
// The focused mode restarts as soon as its clauses get worse than
// usual, which suits refutations. The stable mode seldom restarts and steers
// towards the target phases, which suits formulas that have a model.
type pace struct {
	stable    bool
	switches  int64
	modeTicks int64 // what the first focused mode took
	switchAt  int64 // in ticks

	conflicts  int64   // since the last restart
	fast, slow average // of the glue, in focused mode
	u, v       int64   // v goes through Luby's sequence 1, 1, 2, 1, 1, 2, 4, ...
}

const (
	firstModeConflicts = 1000
	stableShare        = 2    // the stable mode's time, for 1 of the focused mode's
	focusedDecay       = 0.95 // of the variables' activity, at each conflict
	stableDecay        = 0.98
	restartMargin      = 1.1 // how much worse than usual the glue must be
	minRun             = 10  // conflicts between two restarts
	lubyUnit           = 512 // conflicts
)

func newPace() pace {
	return pace{fast: average{window: 32}, slow: average{window: 8192}, u: 1, v: 1}
}

// An average weighs about the last window values.
type average struct{ value, count, window float64 }

func (a *average) add(x float64) {
	a.count = min(a.count+1, a.window)
	a.value += (x - a.value) / a.count
}

func (p *pace) noteConflict(glue int) {
	p.conflicts++
	if !p.stable {
		p.fast.add(float64(glue))
		p.slow.add(float64(glue))
	}
}

func (p *pace) decay() float64 {
	if p.stable {
		return stableDecay
	}
	return focusedDecay
}

func (p *pace) restartDue() bool {
	if p.stable {
		return p.conflicts >= p.v*lubyUnit
	}
	return p.conflicts >= minRun && p.fast.value > restartMargin*p.slow.value
}

// restart undoes the decisions, except the first ones if they are more active
// than the next would be: they would only be taken again.
func (s *Solver) restart() {
	p := &s.pace
	s.stats.Restarts++
	p.conflicts = 0
	if p.stable {
		if p.u&-p.u == p.v {
			p.u, p.v = p.u+1, 1
		} else {
			p.v *= 2
		}
	}
	next, found := s.mostActive()
	if !found {
		return
	}
	level, activity := min(len(s.assumed), s.level()), s.order.activity
	for level < s.level() && activity[s.trail[s.levels[level]].variable()] > activity[next] {
		level++
	}
	s.backtrack(level)
}

func (s *Solver) switchDue() bool {
	if s.pace.switches == 0 {
		return s.stats.Conflicts >= firstModeConflicts
	}
	return s.ticks >= s.pace.switchAt
}

func (s *Solver) switchMode() {
	p := &s.pace
	if p.switches == 0 {
		p.modeTicks = s.ticks
	}
	p.switches++
	round := p.switches/2 + 1
	p.stable, p.conflicts, p.u, p.v = !p.stable, 0, 1, 1
	length := round * round * p.modeTicks
	if p.stable {
		length *= stableShare
	}
	p.switchAt = s.ticks + length
	s.backtrack(0)
}
