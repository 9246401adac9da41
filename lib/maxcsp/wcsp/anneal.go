package wcsp

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/cahier-go/cahier/lib/solver"
)

// An annealer looks for good solutions by local search. Depth-first search is
// slow to undo its first choices, and until it has, its limit cuts little.
type annealer struct {
	network *Network
	rng     *rand.Rand
	penalty float64 // stands for a forbidden cost
	values  []int
	terms   []term
	uses    [][]use // by variable
	tuple   []int
}

// A term is a function, spelt out in full if it is small.
type term struct {
	table []float64 // nil if it is not
	index int       // of the present values
}

type use struct{ function, stride int }

func newAnnealer(n *Network, seed uint64) *annealer {
	a := &annealer{
		network: n, rng: solver.Rand(seed), penalty: float64(n.Ceiling()),
		values: make([]int, len(n.Sizes)), terms: make([]term, len(n.Functions)), uses: make([][]use, len(n.Sizes)),
	}
	room := maxEntries / 8
	for i, f := range n.Functions {
		size, most := 1, min(room, 64*(1+len(f.Tuples)))
		for _, x := range f.Scope {
			a.uses[x] = append(a.uses[x], use{i, size})
			size = min(size*n.Sizes[x], most+1)
		}
		if size > most {
			continue
		}
		room -= size
		a.terms[i].table = slices.Repeat([]float64{a.soft(f.Default)}, size)
		for _, t := range f.Tuples {
			index := 0
			for place, x := range slices.Backward(f.Scope) {
				index = index*n.Sizes[x] + t.Values[place]
			}
			a.terms[i].table[index] = a.soft(t.Cost)
		}
	}
	return a
}

func (a *annealer) soft(cost int64) float64 { return min(float64(cost), a.penalty) }

// rise returns what it would cost to give x the value v.
func (a *annealer) rise(x, v int) (rise float64) {
	for _, u := range a.uses[x] {
		if t := &a.terms[u.function]; t.table != nil {
			rise += t.table[t.index+(v-a.values[x])*u.stride] - t.table[t.index]
			continue
		}
		f := &a.network.Functions[u.function]
		a.tuple = a.tuple[:0]
		for _, y := range f.Scope {
			a.tuple = append(a.tuple, a.values[y])
		}
		rise -= a.soft(f.Cost(a.tuple))
		a.tuple[slices.Index(f.Scope, x)] = v
		rise += a.soft(f.Cost(a.tuple))
	}
	return rise
}

func (a *annealer) move(x, v int) {
	for _, u := range a.uses[x] {
		a.terms[u.function].index += (v - a.values[x]) * u.stride
	}
	a.values[x] = v
}

// propose draws a variable and a value, another than its own if it has one.
func (a *annealer) propose() (x, v int) {
	x = a.rng.IntN(len(a.values))
	size := a.network.Sizes[x]
	return x, (a.values[x] + 1 + a.rng.IntN(max(size-1, 1))) % size
}

// run anneals from start, if that is not nil, and looks at about so many costs.
// It returns the best assignment that it stood on between two stages of cooling.
func (a *annealer) run(start []int, effort int64, watch *solver.Watch) (best []int, cost int64) {
	for x, v := range start {
		a.move(x, v)
	}
	const stages = 30
	hot, cost := a.typicalRise()/2, a.network.Top
	for stage := 0.0; stage < stages && !watch.Stopped(); stage++ {
		temperature := hot * math.Pow(1.0/25, stage/stages)
		for left := effort / stages; left > 0 && !watch.Stopped(); {
			x, v := a.propose()
			if a.rise(x, v) <= temperature*a.rng.ExpFloat64() {
				a.move(x, v)
			}
			left -= int64(4 + len(a.uses[x]))
		}
		if stage >= stages/2 {
			if total := a.network.Cost(a.values); total < cost {
				best, cost = slices.Clone(a.values), total
			}
		}
	}
	return best, cost
}

// typicalRise sets the scale of temperatures, from moves that break no hard rule.
func (a *annealer) typicalRise() float64 {
	sum, count := 1.0, 1.0
	for range 500 {
		if rise := math.Abs(a.rise(a.propose())); rise > 0 && rise < a.penalty/2 {
			sum, count = sum+rise, count+1
		}
	}
	return sum / count
}

// annealIfDue gives local search a turn whenever the work done has doubled, and
// a fixed share of that work. So an easy problem never pays for it.
func (s *search) annealIfDue() {
	s.work += int64(len(s.scope))
	work := s.work + s.stats.Propagations
	if work < s.due {
		return
	}
	if s.due = 2 * work; s.annealer == nil {
		s.annealer = newAnnealer(s.network, s.seed)
	}
	if values, cost := s.annealer.run(s.result.Solution, work, s.watch); cost < s.limit {
		s.improve(values, cost)
	}
}
