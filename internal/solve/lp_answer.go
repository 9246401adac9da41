package solve

import (
	"encoding/json"
	"fmt"
	"io"
	"math"
	"math/big"
	"strconv"
	"strings"
	"text/tabwriter"

	"github.com/cahier-go/cahier/lib/lp"
	"github.com/cahier-go/cahier/lib/solver"
)

// An lpFound is the result of any of the algorithms.
type lpFound struct {
	lp.Result
	exact      lp.SimplexResult // from the textbook methods only
	costs, rhs []lp.Range
	verify     func() error
}

func lpRanges(intervals []lp.ExactRange) (ranges []lp.Range) {
	end := func(v *big.Rat, sign int) float64 {
		if v == nil {
			return math.Inf(sign)
		}
		f, _ := v.Float64()
		return f
	}
	for _, in := range intervals {
		ranges = append(ranges, lp.Range{Min: end(in.Min, -1), Max: end(in.Max, 1)})
	}
	return ranges
}

func (f lpFound) varName(j int) string { return f.Model.VarName(lp.Var(j)) }

// An lpVector is a JSON object whose members keep the model's order.
type lpVector struct {
	name   func(int) string
	values []float64
	ranges []lp.Range
}

func (v lpVector) MarshalJSON() ([]byte, error) {
	const usual = 24 // bytes to a member
	members := len(v.values) + len(v.ranges)
	text := append(make([]byte, 0, 2+usual*members), '{')
	number := func(before byte, x float64) {
		if text = append(text, before); math.IsInf(x, 0) {
			text = append(text, "null"...)
		} else {
			text = strconv.AppendFloat(text, x+0, 'g', -1, 64)
		}
	}
	for i := range members {
		if i > 0 {
			text = append(text, ',')
		}
		if text = appendJSONString(text, v.name(i)); v.ranges == nil {
			number(':', v.values[i])
			continue
		}
		text = append(text, ':')
		number('[', v.ranges[i].Min)
		number(',', v.ranges[i].Max)
		text = append(text, ']')
	}
	return append(text, '}'), nil
}

func appendJSONString(text []byte, s string) []byte {
	if strings.ContainsFunc(s, func(c rune) bool { return c < ' ' || c > '~' || c == '"' || c == '\\' }) {
		quoted, _ := json.Marshal(s) // a string cannot fail
		return append(text, quoted...)
	}
	return append(append(append(text, '"'), s...), '"')
}

func (f lpFound) answer() answer {
	if f.Model == nil {
		return answer{}
	}
	byVariable := func(values []float64) lpVector { return lpVector{name: f.varName, values: values} }
	byConstraint := func(values []float64) lpVector { return lpVector{name: f.Model.ConstraintName, values: values} }
	a := answer{status: f.Status, solution: byVariable(f.Values), stats: f.Stats.Counts(), verify: f.verify, more: map[string]any{}}
	if f.Status.Solved() {
		if a.objective = realNumber(f.Objective); f.exact.Objective != nil {
			a.more["fraction"] = f.exact.Objective.RatString()
		}
	}
	if f.hasBound() {
		if a.more["bound"] = realNumber(f.Bound); f.Status == solver.Feasible {
			a.more["gap"] = realNumber(f.Gap())
		}
	}
	switch {
	case f.Duals != nil:
		a.more["certificate"] = map[string]any{"duals": byConstraint(f.Duals)}
	case f.Farkas != nil:
		a.more["certificate"] = map[string]any{"farkas": byConstraint(f.Farkas)}
	case f.Ray != nil:
		a.more["certificate"] = map[string]any{"point": byVariable(f.Values), "ray": byVariable(f.Ray)}
	}
	if f.costs != nil {
		a.more["slacks"], a.more["reduced_costs"] = byConstraint(f.Slacks), byVariable(f.Reduced)
		a.more["cost_ranges"], a.more["rhs_ranges"] = lpVector{name: f.varName, ranges: f.costs}, lpVector{name: f.Model.ConstraintName, ranges: f.rhs}
	}
	a.write = f.write
	return a
}

func (f lpFound) hasBound() bool {
	return (f.Status == solver.Feasible || f.Status == solver.Unknown) && !math.IsInf(f.Bound, 0)
}

func lpNumber(v float64) string { return strconv.FormatFloat(v+0, 'g', 12, 64) }

// lpEntry prefers the fraction, if there is one.
func lpEntry(values []float64, exact []*big.Rat, i int) string {
	if exact != nil && exact[i] != nil {
		return exact[i].RatString()
	}
	return lpNumber(values[i])
}

func (f lpFound) write(w io.Writer) {
	fmt.Fprintln(w, "status:", f.Status)
	if f.Status.Solved() {
		fmt.Fprintln(w, "objective:", lpEntry([]float64{f.Objective}, []*big.Rat{f.exact.Objective}, 0))
	}
	if f.hasBound() {
		if fmt.Fprintln(w, "bound:", lpNumber(f.Bound)); f.Status == solver.Feasible {
			fmt.Fprintf(w, "gap: %.3g%%\n", 100*f.Gap())
		}
	}
	list := func(title string, name func(int) string, values []float64, exact []*big.Rat) {
		if len(values) > 0 {
			fmt.Fprintf(w, "%s (zeros left out):\n", title)
		}
		for i, v := range values {
			if v != 0 {
				fmt.Fprintf(w, "  %s = %s\n", name(i), lpEntry(values, exact, i))
			}
		}
	}
	if f.costs != nil {
		f.writeRanges(w)
		return
	}
	list("values", f.varName, f.Values, f.exact.Values)
	list("ray", f.varName, f.Ray, f.exact.Ray)
	list("Farkas multipliers", f.Model.ConstraintName, f.Farkas, f.exact.Farkas)
	if f.Status == solver.Infeasible {
		f.writeCrossed(w)
	}
}

func (f lpFound) writeCrossed(w io.Writer) {
	report := func(name string, lower, upper float64) {
		if lower > upper {
			fmt.Fprintf(w, "%s has the lower bound %v, above its upper bound %v\n", name, lower, upper)
		}
	}
	for j, v := range f.Model.Variables {
		report(f.varName(j), v.Lower, v.Upper)
	}
	for i, c := range f.Model.Constraints {
		report(f.Model.ConstraintName(i), c.Lower, c.Upper)
	}
}

func (f lpFound) writeRanges(out io.Writer) {
	w := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	fmt.Fprint(w, "\nvariable\tvalue\treduced cost\tcost from\tto\n")
	for j, r := range f.costs {
		fmt.Fprintf(w, "%s\t%s\t%s\t%s\t%s\n", f.varName(j),
			lpEntry(f.Values, f.exact.Values, j), lpEntry(f.Reduced, f.exact.Reduced, j), lpNumber(r.Min), lpNumber(r.Max))
	}
	fmt.Fprint(w, "\nconstraint\tslack\tshadow price\tright-hand side from\tto\n")
	for i, r := range f.rhs {
		fmt.Fprintf(w, "%s\t%s\t%s\t%s\t%s\n", f.Model.ConstraintName(i),
			lpEntry(f.Slacks, f.exact.Slacks, i), lpEntry(f.Duals, f.exact.Duals, i), lpNumber(r.Min), lpNumber(r.Max))
	}
	w.Flush()
}
