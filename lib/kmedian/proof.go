package kmedian

import (
	"cmp"
	"fmt"
	"slices"
)

// A Proof is the argument that cost(S) ≤ 5·cost(O), carried out on one instance.
// Stations and clients are named by their numbers as points.
type Proof struct {
	Metric   Metric
	S, O     []int  // a local minimum, and the choice that it is compared with
	InS, InO []int  // by client: its nearest station in S, and in O
	Captures []Pair // S serves more than half of the clients of O
	Pi       []int  // the permutation π of the clients
	Swaps    []Pair // the k swaps that the proof considers
	Claims   []Claim
}

// A Pair is a station of S with a station of O.
type Pair struct{ S, O int }

// A Claim is one inequality of a [Proof]: Left ≤ Right.
type Claim struct {
	Says        string
	Left, Right float64
}

// Holds reports whether the inequality is true, up to rounding.
func (c Claim) Holds() bool { return c.Left <= c.Right+1e-9*max(c.Left, c.Right) }

// Holds reports whether every claim does. One can fail only if S is not a local
// minimum, or if the distances break the triangle inequality.
func (p Proof) Holds() bool {
	return !slices.ContainsFunc(p.Claims, func(c Claim) bool { return !c.Holds() })
}

// Analyse follows the proof of the factor 5 for the stations s, against as many
// stations o. Usually o is optimal, but the proof does not need that.
func Analyse(m Metric, s, o []int) (Proof, error) {
	if _, err := begin(m, len(s), Options{}); err != nil {
		return Proof{}, err
	}
	if err := cmp.Or(validateStations(m, len(s), s, "S"), validateStations(m, len(s), o, "O")); err != nil {
		return Proof{}, err
	}
	p := Proof{Metric: m, S: slices.Clone(s), O: slices.Clone(o), InS: Assign(m, s), InO: Assign(m, o), Pi: make([]int, m.Len())}
	for _, station := range o {
		var clients []int
		for j, nearest := range p.InO {
			if nearest == station {
				clients = append(clients, j)
			}
		}
		p.findCaptor(station, clients)
		p.permute(clients)
	}
	p.chooseSwaps()
	p.stateClaims()
	return p, nil
}

// findCaptor looks for a station of S that serves more than half the clients
// of o. There is room for one at most.
func (p *Proof) findCaptor(o int, clients []int) {
	served := map[int]int{}
	for _, j := range clients {
		served[p.InS[j]]++
	}
	for _, s := range p.S {
		if 2*served[s] > len(clients) {
			p.Captures = append(p.Captures, Pair{s, o})
		}
	}
}

// permute defines π on the D clients of one station of O. It sets them round a
// circle, in blocks that share a station of S, and sends each ⌊D/2⌋ places on.
// So every client leaves its block, unless the block fills more than half the circle.
func (p *Proof) permute(clients []int) {
	slices.SortStableFunc(clients, func(i, j int) int { return cmp.Compare(p.InS[i], p.InS[j]) })
	for place, j := range clients {
		p.Pi[j] = clients[(place+len(clients)/2)%len(clients)]
	}
}

// chooseSwaps gives each station of O a partner in S that captures no other:
// its captor if that captures nothing else, or else a station that captures
// nothing at all. Counting shows that each of those is needed at most twice.
func (p *Proof) chooseSwaps() {
	captives, captor := map[int]int{}, map[int]int{}
	for _, c := range p.Captures {
		captives[c.S]++
		captor[c.O] = c.S
	}
	good := slices.DeleteFunc(slices.Clone(p.S), func(s int) bool { return captives[s] > 0 })
	used := 0
	for _, o := range p.O {
		s, captured := captor[o]
		if !captured || captives[s] > 1 {
			s = good[used%len(good)]
			used++
		}
		p.Swaps = append(p.Swaps, Pair{s, o})
	}
}

// toS and toO are a client's distances to its two stations.
func (p *Proof) toS(j int) float64 { return p.Metric.Distance(j, p.InS[j]) }
func (p *Proof) toO(j int) float64 { return p.Metric.Distance(j, p.InO[j]) }

// detour is the length of the walk from j to its station of O, on to π(j), and
// on to π(j)'s station of S.
func (p *Proof) detour(j int) float64 { return p.toO(j) + p.toO(p.Pi[j]) + p.toS(p.Pi[j]) }

// rerouted is the cost after a swap if the new station takes its own clients of
// O, the closed station's other clients make their detours, and the rest stay.
func (p *Proof) rerouted(swap Pair) (cost float64) {
	for j := range p.Pi {
		switch {
		case p.InO[j] == swap.O:
			cost += p.toO(j)
		case p.InS[j] == swap.S:
			cost += p.detour(j)
		default:
			cost += p.toS(j)
		}
	}
	return cost
}

func (p *Proof) stateClaims() {
	claim := func(left, right float64, format string, args ...any) {
		p.Claims = append(p.Claims, Claim{fmt.Sprintf(format, args...), left, right})
	}
	costS, costO, k := Cost(p.Metric, p.S), Cost(p.Metric, p.O), float64(len(p.S))
	sum := 0.0
	for _, swap := range p.Swaps {
		swapped := slices.Clone(p.S)
		swapped[slices.Index(swapped, swap.S)] = swap.O
		after, rerouted := Cost(p.Metric, swapped), p.rerouted(swap)
		claim(costS, after, "cost(S) ≤ cost(S − %d + %d)", swap.S, swap.O)
		claim(after, rerouted, "cost(S − %d + %d) ≤ rerouted(%[1]d, %[2]d)", swap.S, swap.O)
		sum += rerouted
	}
	worst, detours := 0, 0.0
	for j := range p.Pi {
		if p.detour(j)-p.toS(j) < p.detour(worst)-p.toS(worst) {
			worst = j
		}
		detours += p.detour(j)
	}
	claim(p.toS(worst), p.detour(worst), "no detour is a short cut (closest call: client %d)", worst)
	claim(sum, (k-1)*costS+costO+2*(detours-costS), "Σ rerouted ≤ (k−1)·cost(S) + cost(O) + 2·(Σ detours − cost(S))")
	claim(detours, costS+2*costO, "Σ detours ≤ cost(S) + 2·cost(O)")
	claim(costS, 5*costO, "cost(S) ≤ 5·cost(O)")
}

// Tight returns an instance with a local minimum s, and another choice o, whose
// costs are 5t²+t+2 and t²+5t+2. Their ratio tends to 5. The size t is from 2 to 30.
//
// There are t+1 villages round a hub. In each, t clients are one step from the
// village's station and one step from the hub. Far away are t pairs of towns,
// each town of t clients, with a station half-way between the two. The choice o
// has the hub and every town. But opening a town saves 2t, and closing a village
// costs 2t+4, so no single swap leads there.
func Tight(t int) (m Matrix, s, o []int, err error) {
	if t < 2 || t > 30 {
		return nil, nil, nil, fmt.Errorf("Tight needs a size from 2 to 30, not %d", t)
	}
	const hub, far = 0, 1000
	n := 1
	var roads []Road
	attach := func(to int, length float64) int {
		roads = append(roads, Road{n, to, length})
		n++
		return n - 1
	}
	o = []int{hub}
	for range t + 1 {
		village := attach(hub, 2)
		for range t {
			roads = append(roads, Road{attach(village, 1), hub, 1})
		}
		s = append(s, village)
	}
	for range t {
		between := attach(hub, far)
		for range 2 {
			town := attach(between, 2)
			for range t - 1 {
				attach(town, 0)
			}
			o = append(o, town)
		}
		s = append(s, between)
	}
	m, err = ShortestPaths(n, roads)
	return m, s, o, err
}
