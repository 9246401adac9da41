package lp

import (
	"errors"
	"fmt"

	"github.com/cahier-go/cahier/lib/internal/words"
)

// A Point is a breakpoint of a piecewise-linear function.
type Point struct{ X, Y float64 }

// A Piecewise function joins its points, from left to right, by segments. Two
// points with the same X make a jump, at which it may take either value.
type Piecewise []Point

// An Encoding is a way to write a piecewise-linear function in a model.
type Encoding int

// The first three use a binary variable for each segment, the last none.
const (
	MultipleChoice    Encoding = iota // choose a segment, which has its own copy of x
	Incremental                       // fill the segments from left to right
	ConvexCombination                 // choose a segment, and mix its two ends
	SpecialOrderedSet                 // mix all the points, two neighbours at most; at a jump, any value between
)

func (e Encoding) String() string {
	return words.Enum(e, MultipleChoice, "multiple choice", "incremental", "convex combination", "special ordered set")
}

// AddPiecewise adds a variable that equals g(x), and confines x to g's domain.
func (m *Model) AddPiecewise(name string, x Var, g Piecewise, encoding Encoding) (Var, error) {
	encoders := [...]func(*piecewise){(*piecewise).multipleChoice, (*piecewise).incremental, (*piecewise).convexCombination, (*piecewise).specialOrderedSet}
	switch {
	case encoding < 0 || int(encoding) >= len(encoders):
		return 0, fmt.Errorf("%v is not an encoding", encoding)
	case !m.has(x):
		return 0, fmt.Errorf("the model has no variable %d", x)
	case len(g) < 2:
		return 0, errors.New("a piecewise-linear function needs two points at least")
	}
	for i, p := range g {
		if !finite(p.X) || !finite(p.Y) || i > 0 && p.X < g[i-1].X {
			return 0, fmt.Errorf("point %v is not finite, or lies left of the one before it", p)
		}
		if i > 0 && p.X == g[i-1].X && (i == 1 || i == len(g)-1 || p.X == g[i-2].X) {
			return 0, fmt.Errorf("the jump at %v must lie between two segments", p.X)
		}
	}
	value := m.FreeVar(name)
	p := &piecewise{Model: m, name: name, g: g, x: Expr{x: -1}, y: Expr{value: -1}}
	encoders[encoding](p)
	m.Add(name+".x", p.x, Equal, 0-p.start.X)
	m.Add(name+".y", p.y, Equal, 0-p.start.Y)
	return value, nil
}

// A piecewise is an encoding in the making: the function's argument will be
// start.X + x, and its value start.Y + y.
type piecewise struct {
	*Model
	name  string
	g     Piecewise
	x, y  Expr
	start Point
}

func (p *piecewise) label(part string, i int) string {
	return fmt.Sprintf("%s.%s[%d]", p.name, part, i)
}

// multipleChoice lets z[i] be x on the chosen segment, and 0 on the others.
func (p *piecewise) multipleChoice() {
	one := Expr{}
	for i := 1; i < len(p.g); i++ {
		a, b := p.g[i-1], p.g[i]
		if a.X == b.X {
			continue
		}
		chosen, z := p.BinaryVar(p.label("y", i)), p.FreeVar(p.label("z", i))
		p.Add(p.label("from", i), Expr{z: 1, chosen: -a.X}, AtLeast, 0)
		p.Add(p.label("to", i), Expr{z: 1, chosen: -b.X}, AtMost, 0)
		one[chosen], p.x[z] = 1, 1
		p.y[z], p.y[chosen] = (b.Y-a.Y)/(b.X-a.X), (a.Y*b.X-b.Y*a.X)/(b.X-a.X)
	}
	p.Add(p.name+".one", one, Equal, 1)
}

// incremental lets z[i] be the length of segment i that lies left of x. A segment
// can be entered only if the one before it is full.
func (p *piecewise) incremental() {
	p.start = p.g[0]
	var before Var // the z of the last segment
	var full, jump float64
	for i := 1; i < len(p.g); i++ {
		a, b := p.g[i-1], p.g[i]
		if a.X == b.X {
			jump = b.Y - a.Y
			continue
		}
		entered, z := p.BinaryVar(p.label("y", i)), p.Var(p.label("z", i))
		p.Add(p.label("entered", i), Expr{z: 1, entered: a.X - b.X}, AtMost, 0)
		if i > 1 {
			p.Add(p.label("full", i), Expr{before: 1, entered: -full}, AtLeast, 0)
		}
		p.x[z], p.y[z], p.y[entered] = 1, (b.Y-a.Y)/(b.X-a.X), jump
		before, full, jump = z, b.X-a.X, 0
	}
}

// convexCombination weights the chosen segment's ends by mu and lambda.
func (p *piecewise) convexCombination() {
	one := Expr{}
	for i := 1; i < len(p.g); i++ {
		a, b := p.g[i-1], p.g[i]
		if a.X == b.X {
			continue
		}
		chosen, mu, lambda := p.BinaryVar(p.label("y", i)), p.Var(p.label("mu", i)), p.Var(p.label("lambda", i))
		p.Add(p.label("mix", i), Expr{mu: 1, lambda: 1, chosen: -1}, Equal, 0)
		one[chosen] = 1
		p.x[mu], p.x[lambda], p.y[mu], p.y[lambda] = a.X, b.X, a.Y, b.Y
	}
	p.Add(p.name+".one", one, Equal, 1)
}

// specialOrderedSet gives each point a weight, and leaves the rest to the solver.
func (p *piecewise) specialOrderedSet() {
	one, weights := Expr{}, []Var{}
	for i, point := range p.g {
		lambda := p.Var(p.label("lambda", i))
		one[lambda], p.x[lambda], p.y[lambda] = 1, point.X, point.Y
		weights = append(weights, lambda)
	}
	p.Add(p.name+".one", one, Equal, 1)
	p.AddSOS2(p.name, weights...)
}
