package revised

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/cahier-go/cahier/lib/solver"
)

// A State says where a basis puts a variable.
type State uint8

// A variable outside the basis rests at a bound, or at zero if it has none.
const (
	Basic State = iota
	AtLower
	AtUpper
	AtZero
)

// An Outcome says why Solve returned.
type Outcome int

// After CutOff and OutOfPivots, Objective estimates the optimum from below.
const (
	Optimal     Outcome = iota
	Infeasible          // see Farkas
	Unbounded           // see Ray
	CutOff              // the optimum is above Cutoff
	OutOfPivots         // the limit given to Solve was reached
	Stopped             // by the watch
	Failed              // rounding errors kept undoing the work
	again               // the basis was repaired, so Solve must look at it afresh
)

const maxRounds = 60 // of Solve's loop; two or three is usual

// Settings are the choices that are made once for a Solver.
type Settings struct {
	Watch    *solver.Watch
	Seed     uint64
	Primal   bool // optimise with the primal simplex, using the dual only to become feasible
	Unscaled bool // apply the tolerances in the problem's own units
	Strict   bool // use tolerances a hundred times smaller
}

// A Solver holds a problem and a basis. Each Solve starts from the last basis.
type Solver struct {
	Cutoff                 float64 // Solve may give up once the optimum is known to be higher
	Pivots, Factorisations int64

	settings   Settings
	tolerance  float64 // on a violated bound, and on a reduced cost of the wrong sign
	minPivot   float64 // a smaller entry of the tableau counts as zero
	m, n       int
	rows, cols [][]Entry // of -A, scaled: the equations are r - Ax = 0
	scale      []float64 // a variable's true value is scale times its value here
	costScale  float64

	// By variable.
	lower, upper   []float64
	trueCost, cost []float64 // cost may be shifted, to escape degeneracy
	reduced        []float64
	value          []float64 // of the non-basic variables
	state          []State
	devex          []float64 // the primal's pricing weights

	// By row.
	basis   []int
	basics  []basic
	weights []float64 // squared norms of the rows of B⁻¹: the dual's steepest edges

	lu       factors
	factored bool // lu and reduced belong to basis
	shifted  bool // cost differs from trueCost
	warm     bool // a Solve has run, or a basis was given
	random   *rand.Rand

	inverseRow, column, work []float64 // by row: of B⁻¹, of the tableau, and scratch
	spread                   []float64 // by variable, zero between uses
	inverseEntries           []Entry   // the non-zeros of inverseRow
	pivotRow                 []Entry   // the tableau's row, over the non-basic variables
	breakpoints              []breakpoint
	proof                    []float64 // Farkas multipliers or a ray
	saved                    snapshot
}

// A basic variable's value sits beside its bounds, for the pricing loop's sake.
type basic struct{ value, lower, upper float64 }

// New returns a solver for p, at the basis of all the logical variables.
// No lower bound of p may exceed its upper bound.
func New(p *Problem, settings Settings) *Solver {
	m, n := len(p.Rows), len(p.Cost)
	floats := func(size int) []float64 { return make([]float64, size) }
	s := &Solver{
		Cutoff: math.Inf(1), settings: settings, tolerance: 1e-8, minPivot: 1e-9, m: m, n: n,
		lower: floats(n + m), upper: floats(n + m), trueCost: floats(n + m),
		reduced: floats(n + m), value: floats(n + m), spread: floats(n + m),
		state: make([]State, n+m), basis: make([]int, m), basics: make([]basic, m), weights: ones(m),
		inverseRow: floats(m), column: floats(m), work: floats(m),
		pivotRow: make([]Entry, 0, n+m), breakpoints: make([]breakpoint, n+m),
		lu: newFactors(m), random: solver.Rand(settings.Seed),
	}
	if settings.Strict {
		s.tolerance, s.minPivot = s.tolerance/100, s.minPivot/100
	}
	settings.Watch.Pace(n + m) // a pivot goes through them all
	s.loadScaled(p)
	for j := range s.state {
		s.SetBounds(j, p.Lower[j], p.Upper[j])
		if j < n {
			s.state[j] = AtLower
		} else {
			s.basis[j-n] = j
		}
	}
	return s
}

func (s *Solver) loadScaled(p *Problem) {
	passes := 3
	if s.settings.Unscaled {
		passes = 0
	}
	s.cols = Transpose(p.Rows, s.n)
	ofRow, ofCol := scaleFactors(p.Rows, s.cols, passes, s.settings.Watch)
	for j, col := range s.cols {
		for k, e := range col {
			col[k].Value *= -ofRow[e.At] * ofCol[j]
		}
		s.trueCost[j] = p.Cost[j] * ofCol[j]
	}
	s.rows = Transpose(s.cols, s.m)
	s.scale = append(make([]float64, 0, s.n+s.m), ofCol...)
	for _, f := range ofRow {
		s.scale = append(s.scale, 1/f)
	}
	s.costScale = typical(s.trueCost)
	if s.settings.Unscaled {
		s.costScale = min(s.costScale, 1)
	}
	for j := range s.n {
		s.trueCost[j] /= s.costScale
	}
	s.cost = slices.Clone(s.trueCost)
}

// SetBounds changes the bounds of variable j.
func (s *Solver) SetBounds(j int, lower, upper float64) {
	s.lower[j], s.upper[j] = lower/s.scale[j], upper/s.scale[j]
}

// Basis returns a copy of each variable's state.
func (s *Solver) Basis() []State { return slices.Clone(s.state) }

// SetBasis makes the next Solve start from states, of which m must be Basic.
func (s *Solver) SetBasis(states []State) {
	copy(s.state, states)
	s.basis = s.basis[:0]
	for j, state := range states {
		if state == Basic {
			s.weights[len(s.basis)] = 1
			s.basis = append(s.basis, j)
		}
	}
	s.factored, s.warm = false, true
}

// Solve optimises, in at most limit pivots of the dual simplex.
func (s *Solver) Solve(limit int64) Outcome {
	limit = s.Pivots + min(limit, math.MaxInt64-s.Pivots)
	defer func() { s.warm = true }()
	if !s.factored {
		s.factorise()
	}
	for round := range maxRounds {
		s.restoreCosts()
		outcome := s.round(limit, round == 0 && !s.warm)
		if outcome == Optimal && s.shifted {
			outcome = s.finish()
		}
		if outcome != again {
			return outcome
		}
	}
	return Failed
}

// round makes the basis dual feasible, if need be by shifting costs, and runs
// the dual simplex from there.
func (s *Solver) round(limit int64, cold bool) Outcome {
	if !s.placeNonbasics(true) || cold && s.settings.Primal {
		s.computeValues()
		if s.chooseLeaving() < 0 {
			return s.primal()
		}
		if cold && !s.settings.Primal {
			if s.dualPhaseOne() == Stopped {
				return Stopped
			}
			s.placeNonbasics(true)
		}
		for j, d := range s.reduced {
			if s.improves(j) || cold && s.settings.Primal && s.state[j] != Basic {
				s.shiftCost(j, -d)
			}
		}
	}
	if cold {
		s.perturb()
	}
	s.computeValues()
	return s.dual(limit, s.Cutoff/s.costScale)
}

// finish returns to the true costs at a feasible point.
func (s *Solver) finish() Outcome {
	s.restoreCosts()
	for j := range s.state {
		if s.improves(j) {
			return s.primal()
		}
	}
	return Optimal
}

// Polish solves again from fresh factors, which sheds the rounding errors that
// the updates have gathered.
func (s *Solver) Polish() Outcome {
	s.factored = false
	return s.Solve(math.MaxInt64)
}

// factorise renews the factors and the reduced costs. It returns false if it
// had to change the basis.
func (s *Solver) factorise() bool {
	s.Factorisations++
	for i, j := range s.basis {
		s.spread[j] = s.weights[i]
	}
	regular := s.lu.factorise(s.basis, s.cols, s.n)
	for i, j := range s.basis {
		s.weights[i], s.spread[j] = s.spread[j], 0
	}
	if !regular {
		clear(s.spread)
		for j, state := range s.state {
			if state == Basic {
				s.state[j] = AtLower
			}
		}
		for i, j := range s.basis {
			s.state[j], s.weights[i] = Basic, 1
		}
	}
	s.factored = true
	s.computeReduced()
	return regular
}

func (s *Solver) computeReduced() {
	prices := s.work
	for i, j := range s.basis {
		prices[i] = s.cost[j]
	}
	s.lu.solveTransposed(prices, 0)
	for j, state := range s.state {
		switch {
		case state == Basic:
			s.reduced[j] = 0
		case j < s.n:
			s.reduced[j] = s.cost[j] - Dot(s.cols[j], prices)
		default:
			s.reduced[j] = s.cost[j] - prices[j-s.n]
		}
	}
}

// computeValues solves for the basic variables.
func (s *Solver) computeValues() {
	clear(s.work)
	for j, v := range s.value {
		if v != 0 && s.state[j] != Basic {
			s.addColumn(s.work, j, -v)
		}
	}
	s.lu.solve(s.work, false)
	for i, j := range s.basis {
		s.basics[i] = basic{s.work[i], s.lower[j], s.upper[j]}
	}
}

func (s *Solver) addColumn(x []float64, j int, times float64) {
	if j < s.n {
		subtract(x, -times, s.cols[j])
	} else {
		x[j-s.n] += times
	}
}

// placeNonbasics puts each non-basic variable on a bound: with flip, on the one
// that its reduced cost asks for. It reports whether the basis is dual feasible.
func (s *Solver) placeNonbasics(flip bool) bool {
	feasible := true
	for j, state := range s.state {
		if state == Basic {
			continue
		}
		lower, upper, d := s.lower[j], s.upper[j], s.reduced[j]
		hasLower, hasUpper := lower > -math.MaxFloat64, upper < math.MaxFloat64
		wantsUpper := state == AtUpper
		if flip && math.Abs(d) > s.tolerance {
			wantsUpper = d < 0
			feasible = feasible && (wantsUpper && hasUpper || !wantsUpper && hasLower)
		}
		switch {
		case hasUpper && (wantsUpper || !hasLower):
			s.state[j], s.value[j] = AtUpper, upper
		case hasLower:
			s.state[j], s.value[j] = AtLower, lower
		default:
			s.state[j], s.value[j] = AtZero, 0
		}
	}
	return feasible
}

// improves reports whether moving variable j off its bound lowers the cost.
func (s *Solver) improves(j int) bool {
	d, state := s.reduced[j], s.state[j]
	return (d < -s.tolerance && state != AtUpper || d > s.tolerance && state != AtLower) && s.lower[j] < s.upper[j]
}

// shiftCost changes the cost of the non-basic variable j for the time being.
func (s *Solver) shiftCost(j int, by float64) {
	s.cost[j] += by
	s.reduced[j] += by
	s.shifted = true
}

func (s *Solver) restoreCosts() {
	if s.shifted {
		copy(s.cost, s.trueCost)
		s.shifted = false
		s.computeReduced()
	}
}

func (s *Solver) objective() float64 {
	sum := 0.0
	for j, state := range s.state {
		if state != Basic {
			sum += s.reduced[j] * s.value[j]
		}
	}
	return sum
}
