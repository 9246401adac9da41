package boolean

import (
	"context"
	"fmt"
	"math/big"
	"slices"

	"github.com/cahier-go/cahier/lib/solver"
)

// maxMatrixBits bounds the memory of GaussJordan, at 256 MB.
const maxMatrixBits = 1 << 31

// XORResult is the answer of [GaussJordan].
type XORResult struct {
	Status        solver.Status
	Model         Assignment // if Sat: the model whose free variables are false
	Free          []Var      // if Sat: each choice of their values gives exactly one model
	Contradiction []int      // if Unsat: the indices of clauses that add up to 0 = 1
	Formula       XORFormula
	Stats         Stats
	Trace         *solver.Trace[Elimination]
}

// An Elimination is the system at the start, or after one pivot.
type Elimination struct {
	Pivot Var // 0 at the start
	Row   int // the one equation in which Pivot is left
	// Rows holds the equations: the right-hand side at index 0, and the
	// coefficient of each variable v at index v.
	Rows [][]bool
}

// An equation is a row of bits, so that adding two takes one ⊕ for 64 variables.
type equation struct {
	bits big.Int // bit v is the coefficient of v, and bit 0 the right-hand side
	from big.Int // bit i says that clause i is part of the sum
}

func (e *equation) has(v Var) bool { return e.bits.Bit(int(v)) == 1 }

func (e *equation) add(other *equation) {
	e.bits.Xor(&e.bits, &other.bits)
	e.from.Xor(&e.from, &other.from)
}

// GaussJordan solves an XOR formula as a linear system modulo 2. With m clauses
// and n variables, it makes at most m·min(m, n) additions of rows.
//
// Invariant: the rows have the same solutions as f, and each of the first rank
// rows has a variable, its pivot, that is in no other row.
func GaussJordan(ctx context.Context, f XORFormula, opts Options) (XORResult, error) {
	watch := solver.NewWatch(ctx, nil)
	rows, err := equations(f, watch)
	if err != nil || watch.Stopped() {
		return XORResult{Formula: f}, err
	}
	result := XORResult{Formula: f, Trace: solver.NewTrace[Elimination](opts.Trace)}
	result.record(rows, 0, 0)
	var pivots, free []Var
	for v := Var(1); int(v) <= f.Vars; v++ {
		if watch.Stopped() {
			return result, nil
		}
		rank := len(pivots)
		i := slices.IndexFunc(rows[rank:], func(e *equation) bool { return e.has(v) })
		if i < 0 {
			free = append(free, v)
			continue
		}
		rows[rank], rows[rank+i] = rows[rank+i], rows[rank]
		for _, row := range rows {
			if row != rows[rank] && row.has(v) {
				row.add(rows[rank])
				result.Stats.Steps++
			}
		}
		pivots = append(pivots, v)
		result.record(rows, v, rank)
	}
	result.conclude(rows, pivots, free)
	return result, nil
}

// equations writes each clause as an equation. Since ¬x is x + 1, each negation
// changes the right-hand side. It gives up if the watch stops it.
func equations(f XORFormula, watch *solver.Watch) ([]*equation, error) {
	if err := Formula(f).Validate(); err != nil {
		return nil, err
	}
	if m := int64(len(f.Clauses)); m*(m+int64(f.Vars)) > maxMatrixBits {
		return nil, fmt.Errorf("%d parity clauses on %d variables need a matrix of more than %d MB", m, f.Vars, maxMatrixBits>>23)
	}
	rows := make([]*equation, len(f.Clauses))
	for i, c := range f.Clauses {
		if watch.Stopped() {
			return nil, nil
		}
		e := new(equation)
		toggle := func(bit int) { e.bits.SetBit(&e.bits, bit, 1-e.bits.Bit(bit)) }
		toggle(0)
		for _, l := range c {
			toggle(int(l.Var()))
			if l < 0 {
				toggle(0)
			}
		}
		e.from.SetBit(&e.from, i, 1)
		rows[i] = e
	}
	watch.Pace(len(rows) * (1 + (len(rows)+f.Vars)/64)) // a pivot may change every word
	return rows, nil
}

// conclude reads the answer off the reduced rows. Those without a pivot have no
// variable left: they say 0 = 0 or 0 = 1.
func (r *XORResult) conclude(rows []*equation, pivots, free []Var) {
	for _, row := range rows[len(pivots):] {
		if row.has(0) {
			for i := range rows {
				if row.from.Bit(i) == 1 {
					r.Contradiction = append(r.Contradiction, i)
				}
			}
			r.Status = solver.Unsat
			return
		}
	}
	r.Status, r.Model, r.Free = solver.Sat, NewAssignment(r.Formula.Vars), free
	for i, v := range pivots {
		r.Model[v] = rows[i].has(0)
	}
}

func (r *XORResult) record(rows []*equation, pivot Var, row int) {
	r.Trace.Record(func() Elimination {
		step := Elimination{Pivot: pivot, Row: row}
		for _, e := range rows {
			bits := make([]bool, r.Formula.Vars+1)
			for v := range bits {
				bits[v] = e.has(Var(v))
			}
			step.Rows = append(step.Rows, bits)
		}
		return step
	})
}
