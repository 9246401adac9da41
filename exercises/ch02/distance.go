package ch02

import (
	"context"
	"fmt"
	"math/rand/v2"

	"github.com/cahier-go/cahier/exercises/check"
	"github.com/cahier-go/cahier/lib/model"
)

type pair struct {
	Domains [2]model.Domain
	Gap     int
}

func (p pair) String() string {
	return fmt.Sprintf("x ∈ %s, y ∈ %s, gap %d", p.Domains[0], p.Domains[1], p.Gap)
}

const giga = 1_000_000_000

// KeepDistance checks a propagator.
var KeepDistance = check.Model(
	func(ctx context.Context, apart func(s *model.Store, x, y model.Var, gap int) bool, p pair) []model.Domain {
		m := model.New()
		x, y := m.IntIn("x", p.Domains[0]), m.IntIn("y", p.Domains[1])
		m.Post(model.Custom(model.Definition{
			Name: "Apart", Vars: []model.Var{x, y},
			Holds: func([]int) bool { return true }, // so that only the answer removes anything
			NewPropagator: func() model.Propagator {
				return func(s *model.Store) bool { return apart(s, x, y, p.Gap) }
			},
		}))
		return must(model.Propagate(ctx, m)).Domains
	},
	check.Cases("a hole in the middle", testApart,
		pair{[2]model.Domain{model.Range(0, 9), model.Range(4, 5)}, 3},
		pair{[2]model.Domain{model.Range(4, 5), model.Range(-giga, giga)}, giga / 2}),
	check.Random("random domains", testApart, func(r *rand.Rand, size int) (p pair) {
		for i := range p.Domains {
			lo := r.IntN(size)
			p.Domains[i] = model.Range(lo, lo+r.IntN(size)).Union(model.Values(r.IntN(size)))
		}
		p.Gap = 1 + r.IntN(size)
		return p
	}, 3, 12).Times(80).Worth(2),
)

func testApart(t *check.T, propagate func(pair) []model.Domain, p pair) {
	got := propagate(p)
	if len(got) != len(p.Domains) {
		t.Expected("two domains")
	}
	for i, name := range [...]string{"x", "y"} {
		var reach model.Domain // the values that some value of the other variable supports
		for _, span := range p.Domains[1-i].Intervals() {
			reach = reach.Union(model.Range(-giga, span.Max-p.Gap)).Union(model.Range(span.Min+p.Gap, giga))
		}
		want := p.Domains[i].Intersect(reach)
		if got[i].Empty() && !want.Empty() {
			t.Expected("%s to keep %d, which has a support, but the propagator failed", name, want.Min())
		}
		if lost := want.Without(got[i]); !lost.Empty() {
			t.Expected("%s to keep %d, which has a support", name, lost.Min())
		}
		if kept := got[i].Without(want); want.Empty() && !kept.Empty() {
			t.Expected("failure, since no pair of values is far enough apart: return false when a domain would be emptied")
		} else if !kept.Empty() {
			t.Expected("%s to lose %d, which has no support", name, kept.Min())
		}
	}
}
