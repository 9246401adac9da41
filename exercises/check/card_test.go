package check_test

import (
	"math/rand/v2"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"

	"github.com/cahier-go/cahier/exercises/check"
	"github.com/cahier-go/cahier/internal/look"
	"github.com/cahier-go/cahier/lib/graph"
	"github.com/cahier-go/cahier/lib/puzzle"
	"github.com/cahier-go/cahier/render"
	"github.com/cahier-go/cahier/render/screen"
	_ "github.com/cahier-go/cahier/render/views"
)

// A recorder keeps what is shown.
type recorder struct {
	screen.Screen
	shown []any
}

func (r *recorder) Show(_ string, value any) { r.shown = append(r.shown, value) }

func TestCards(t *testing.T) {
	r := &recorder{Screen: screen.Current()}
	screen.Attach(r)
	defer screen.Attach(r.Screen)

	type colour = func(*graph.Undirected) []int
	test := func(t *check.T, colour colour, g *graph.Undirected) {
		colouring := puzzle.Colouring{Graph: g, Colours: colour(g)}
		t.Draw(colouring)
		if err := colouring.Verify(); err != nil {
			t.Expected("a proper colouring, but %v", err)
		}
	}
	exercise := check.New(
		check.Cases("an edge", test, graph.NewUndirected(2, graph.Edge{U: 0, V: 1})),
		check.Random("random graphs", test, func(r *rand.Rand, n int) *graph.Undirected {
			g := graph.NewUndirected(n)
			for range n {
				v := r.IntN(n)
				g.AddEdge(v, (v+1+r.IntN(n-1))%n)
			}
			return g
		}, 2, 9))
	modulo := func(k int) colour {
		return func(g *graph.Undirected) (colours []int) {
			for v := range g.Len() {
				colours = append(colours, 1+v%k)
			}
			return colours
		}
	}
	stuck := make(chan struct{})
	defer close(stuck)
	for i, c := range []struct {
		answer colour
		limit  time.Duration
		want   string
	}{
		{func(*graph.Undirected) []int { panic(check.Todo) }, time.Hour, `\[not attempted\]`},
		{modulo(99), time.Hour, `\[3 of 3 points\]`},
		{modulo(2), time.Hour, `(?s)\[0 of 3 points\].*published cases.*graph.NewUndirected\(3, .*Expected a proper colouring.*Got \[\]int\{1, 2, 1\}.*Hint. Look`},
		{func(*graph.Undirected) []int { panic("<b>$x$ *y*") }, time.Hour, `panicked: <b>\$x\$ \*y\*`},
		{func(*graph.Undirected) []int { <-stuck; return nil }, time.Millisecond, `(?s)random graphs \(not run\).*it has run for 3ms`},
	} {
		exercise.Declare("test.Colour", "Exercise 1.2: Colour $G$", 3, c.limit, []string{"Look at the *neighbours* of $v$."}, []string{"csp.*"})
		check.Answer(t.Context(), exercise, c.answer)
		assert.Regexp(t, c.want, render.Of(r.shown[i]).String())
	}
	look.At(t, "cards", r.shown...)
}
