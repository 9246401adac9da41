package check_test

import (
	"context"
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

type verse struct{ Word string }

func (v *verse) String() string { return v.Word + "\nend" }

// card returns the text of the card that an answer gets.
func card[A any](t *testing.T, exercise *check.Exercise[A], answer A) string {
	r := &recorder{Screen: screen.Current()}
	screen.Attach(r)
	defer screen.Attach(r.Screen)
	check.Answer(t.Context(), exercise, answer)
	return render.Of(r.shown[0]).String()
}

func TestACardShowsEachResultOnce(t *testing.T) {
	drawing := func(n int) string {
		exercise := check.New(check.That("verses", func(t *check.T, answer func() (*verse, *verse)) {
			a, b := answer()
			for _, v := range []*verse{a, b}[:n] {
				t.Draw(v)
			}
			t.Expected("a rhyme")
		}))
		return card(t, exercise, func() (*verse, *verse) { return &verse{"primal"}, &verse{"dual"} })
	}
	assert.Regexp(t, `a rhyme\s+Got\s+Result 1:\s+primal\s+end\s+Result 2:\s+dual\s+end\s*$`, drawing(0))
	assert.Regexp(t, `primal\s+end\s+Expected a rhyme\s+Got\s+Result 2:\s+dual\s+end\s*$`, drawing(1))
	assert.Regexp(t, `primal\s+end\s+dual\s+end\s+Expected a rhyme\s*$`, drawing(2))

	short := check.New(check.That("pair", func(t *check.T, answer func() (int, bool)) {
		answer()
		t.Expected("false")
	}))
	assert.Contains(t, card(t, short, func() (int, bool) { return 3, true }), "Got 3, true")
}

func TestACardDoesNotPassAnObservationOffAsTheAnswer(t *testing.T) {
	exercise := check.Model(
		func(_ context.Context, word func() string, _ int) int { return len(word()) },
		check.Cases("length", func(t *check.T, length func(int) int, n int) {
			t.Expected("%d letters, not %d", n, length(n))
		}, 2))
	assert.Regexp(t, `Expected 2 letters, not 5\s*$`, card(t, exercise, func() string { return "seven" }))
}
