package csp

import (
	"fmt"

	"github.com/cahier-go/cahier/lib/graph"
	"github.com/cahier-go/cahier/lib/puzzle"
	"github.com/cahier-go/cahier/lib/solver"
)

// maxPairwise bounds the variables of a model that constrains every pair.
const maxPairwise = 1000

// sized returns a new problem, and whether n is a size that it can have.
func sized(what string, n, most int) (*Problem, bool) {
	p := New()
	if n < 1 || n > most {
		p.failf("%s must be from 1 to %d, not %d", what, most, n)
	}
	return p, p.err == nil
}

// refused returns a problem that holds only a mistake.
func refused(err error) *Problem { return &Problem{err: err} }

// Queens asks for n queens on an n×n board, none attacking another. Variable i
// is the column, from 1, of the queen in row i+1.
func Queens(n int) *Problem {
	p, ok := sized("the number of queens", n, maxPairwise)
	if !ok {
		return p
	}
	q := p.Vars("q", n, Range(1, n))
	for i := range n {
		for j := i + 1; j < n; j++ {
			p.Binary(q[i], q[j], func(a, b int) bool { return a != b && a-b != j-i && b-a != j-i })
		}
	}
	p.Draw(func(a Assignment) fmt.Stringer { return puzzle.Queens(a) })
	return p
}

// Sudoku has a variable for each cell, row by row, and a ≠ for each pair of
// cells in one row, column or block. A clue is a domain of one value.
func Sudoku(s puzzle.Sudoku) *Problem {
	if err := s.Validate(); err != nil {
		return refused(err)
	}
	p, n, b := New(), s.Side(), s.BlockSide()
	for i, clue := range s.Clues {
		domain := Range(1, n)
		if clue != 0 {
			domain = Values(clue)
		}
		x := p.Var(fmt.Sprintf("r%dc%d", i/n+1, i%n+1), domain)
		for j := range i {
			if i/n == j/n || i%n == j%n || i/n/b == j/n/b && i%n/b == j%n/b {
				p.NotEqual(Var(j), x)
			}
		}
	}
	p.Draw(func(a Assignment) fmt.Stringer { return s.With(a) })
	return p
}

// Colouring asks for a colour from 1 to k for each vertex of g, different from
// its neighbours'.
func Colouring(g *graph.Undirected, k int) *Problem {
	p := colouring(g, k, func(v int) string { return fmt.Sprint("v", v) })
	p.Draw(func(a Assignment) fmt.Stringer { return puzzle.Colouring{Graph: g, Colours: a} })
	return p
}

// MapColouring asks for a colour from 1 to k for each region of m.
func MapColouring(m puzzle.Map, k int) *Problem {
	p := colouring(m.Graph(), k, func(region int) string { return m.Names[region] })
	p.Draw(func(a Assignment) fmt.Stringer { return m.With(a) })
	return p
}

func colouring(g *graph.Undirected, k int, name func(int) string) *Problem {
	p, colours := New(), Range(1, k)
	for v := range g.Len() {
		p.Var(name(v), colours)
	}
	for e := range g.Edges() {
		p.NotEqual(Var(e.U), Var(e.V))
	}
	return p
}

// MagicSquare has a variable for each cell of an n×n square, row by row, and a
// sum for each row, column and diagonal.
func MagicSquare(n int) *Problem {
	p, ok := sized("the side of a magic square", n, 30)
	if !ok {
		return p
	}
	square, cells := make(puzzle.MagicSquare, n*n), make([]Var, n*n)
	for i := range cells {
		cells[i] = p.Var(fmt.Sprintf("r%dc%d", i/n+1, i%n+1), Range(1, n*n))
	}
	p.AllDifferent(cells...)
	for _, line := range square.Lines() {
		var vars []Var
		for _, i := range line {
			vars = append(vars, cells[i])
		}
		p.Sum(vars, square.Total())
	}
	p.Draw(func(a Assignment) fmt.Stringer { return puzzle.MagicSquare(a) })
	return p
}

// Schedule has a variable for the start of each task.
func Schedule(s puzzle.Schedule) *Problem {
	if err := s.Validate(); err != nil {
		return refused(err)
	}
	p := New()
	start := p.Vars("s", len(s.Durations), Range(0, s.LatestStart))
	for _, pair := range s.Before {
		t, u := pair[0]-1, pair[1]-1
		p.Binary(start[t], start[u], func(a, b int) bool { return s.Durations[t] <= b-a }).
			Named(fmt.Sprintf("%d before %d", t+1, u+1))
	}
	for _, pair := range s.Apart {
		t, u := pair[0]-1, pair[1]-1
		p.Binary(start[t], start[u], func(a, b int) bool { return s.Durations[t] <= b-a || s.Durations[u] <= a-b }).
			Named(fmt.Sprintf("%d apart from %d", t+1, u+1))
	}
	p.Draw(func(a Assignment) fmt.Stringer { return s.With(a) })
	return p
}

// Marriage has a variable for each person, left side first, whose value is the
// partner. One constraint for each possible couple says that they are together
// or not by both accounts, and that they do not both long for each other.
func Marriage(m puzzle.Marriage) *Problem {
	if err := m.Validate(); err != nil {
		return refused(err)
	}
	p, lefts, rights := New(), m.Left.People(), m.Right.People()
	partners := make([][]int, len(lefts)+len(rights))
	for i, l := range lefts {
		for j, r := range rights {
			if m.Acceptable(l, r) {
				partners[i], partners[len(lefts)+j] = append(partners[i], r), append(partners[len(lefts)+j], l)
			}
		}
	}
	for i, person := range append(m.Left.People(), rights...) {
		if m.AllowSingles {
			partners[i] = append(partners[i], puzzle.Single)
		}
		p.Var(fmt.Sprint("p", person), Values(partners[i]...))
	}
	for i, l := range lefts {
		for j, r := range rights {
			if m.Acceptable(l, r) {
				p.Binary(Var(i), Var(len(lefts)+j), func(ofL, ofR int) bool {
					return (ofL == r) == (ofR == l) && (!m.Left.Prefers(l, r, ofL) || !m.Right.Prefers(r, l, ofR))
				})
			}
		}
	}
	p.Draw(func(a Assignment) fmt.Stringer {
		couples := map[int]int{}
		for i, l := range lefts {
			couples[l] = max(a[i], puzzle.Single)
		}
		return m.With(couples)
	})
	return p
}

// Random returns a problem with n variables over the values 1 to m. Each pair
// of variables is constrained with probability c, and a constraint allows each
// pair of values with probability t.
func Random(n, m int, c, t float64, seed uint64) *Problem {
	p, ok := sized("the number of variables", n, maxPairwise)
	switch {
	case !ok:
	case !(0 <= c && c <= 1 && 0 <= t && t <= 1):
		p.failf("c and t are probabilities, from 0 to 1, not %v and %v", c, t)
	case m < 1 || float64(n)*float64(m) > 1<<14:
		p.failf("the number of values must be from 1 to %d for %d variables, not %d", (1<<14)/n, n, m)
	}
	if p.err != nil {
		return p
	}
	x, rng := p.Vars("x", n, Range(1, m)), solver.Rand(seed)
	for i := range n {
		for j := i + 1; j < n; j++ {
			if rng.Float64() >= c {
				continue
			}
			allowed := make([]bool, m*m)
			for k := range allowed {
				allowed[k] = rng.Float64() < t
			}
			p.Predicate([]Var{x[i], x[j]}, func(v []int) bool { return allowed[(v[0]-1)*m+v[1]-1] })
		}
	}
	return p
}
