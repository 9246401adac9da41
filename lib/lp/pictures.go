package lp

// The types of this file exist to be shown by a cell.

// A Region is the picture of a model with two variables: its feasible polygon, its
// optimum, and some paths.
type Region struct {
	Model *Model
	Paths []Path
}

// A Path is a named sequence of points.
type Path struct {
	Name   string
	Points [][]float64
}

// Path returns the basic solutions in the trace.
func (e SimplexResult) Path() (points [][]float64) {
	if e.Trace != nil {
		for _, step := range e.Trace.Steps {
			points = append(points, floats(step.Point))
		}
	}
	return points
}

// Path returns the points in the trace.
func (r Result) Path() (points [][]float64) {
	if r.Trace != nil {
		for _, step := range r.Trace.Steps {
			points = append(points, step.Point)
		}
	}
	return points
}

// Forces is the picture of a model with two variables at its optimum: the
// objective pulls, and each tight constraint pushes back by its shadow price.
type Forces struct{ Model *Model }

// A Flow is the picture of a network with an amount on each arc. The arcs for
// which Cut is positive are marked; it may be nil.
type Flow struct {
	Network
	Amounts, Cut []float64
}
