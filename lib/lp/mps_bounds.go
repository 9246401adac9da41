package lp

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/cahier-go/cahier/lib/textin"
)

func (r *mpsReader) findColumn(name string) (Var, *textin.Error) {
	j, known := r.columns[name]
	if !known {
		return 0, r.errorf("the column %s is not declared", textin.Quote(name)).WithRemedy("add it to COLUMNS")
	}
	return j, nil
}

// readBound reads a kind, a set's name that may be missing, a column and, for
// most kinds, a number.
func (r *mpsReader) readBound(fields []string) *textin.Error {
	kind, fields := strings.ToUpper(fields[0]), fields[1:]
	value := 0.0
	switch kind {
	case "UP", "LO", "FX", "LI", "UI":
		if len(fields) < 2 {
			return r.errorf("the bound %s needs a column and a number", kind)
		}
		var err *textin.Error
		if value, err = r.number(fields[len(fields)-1], true); err != nil {
			return err
		}
		fields = fields[:len(fields)-1]
	case "FR", "MI", "PL", "BV":
		if len(fields) == 3 { // some writers give a number anyway
			fields = fields[:2]
		}
	default:
		return r.errorf("the kind of bound %s is not supported", textin.Quote(kind)).WithRemedy("expected UP, LO, FX, FR, MI, PL, BV, LI or UI")
	}
	if len(fields) != 1 && len(fields) != 2 {
		return r.errorf("expected the kind of bound, the set's name, a column and perhaps a number")
	}
	if len(fields) == 2 && !r.inFirstVector(fields[0]) {
		return nil
	}
	j, err := r.findColumn(fields[len(fields)-1])
	if err != nil {
		return err
	}
	v := &r.Variables[j]
	switch kind {
	case "UP", "UI":
		if v.Upper = value; value < 0 && r.bounded[j] == "" { // the format's old rule
			v.Lower = -inf
		}
	case "LO", "LI":
		v.Lower = value
	case "FX":
		v.Lower, v.Upper = value, value
	case "FR":
		v.Lower, v.Upper = -inf, inf
	case "MI":
		v.Lower = -inf
	case "PL":
		v.Upper = inf
	case "BV":
		v.Lower, v.Upper = 0, 1
	}
	if v.Lower == inf || v.Upper == -inf {
		return r.errorf("no number satisfies this bound on %s", textin.Quote(v.Name))
	}
	v.Integer = v.Integer || kind == "BV" || kind == "LI" || kind == "UI"
	r.bounded[j] = kind
	return nil
}

// readSet reads "S1 SOS name" or "S2 SOS name", or a member, perhaps with its weight.
func (r *mpsReader) readSet(fields []string) *textin.Error {
	kind := slices.Index([]string{"S1", "S2"}, strings.ToUpper(fields[0]))
	if _, isColumn := r.columns[fields[0]]; kind >= 0 && (!isColumn || len(fields) != 2) {
		if len(fields) > 2 && strings.EqualFold(fields[1], "SOS") {
			fields = fields[1:]
		}
		r.Sets, r.weights = append(r.Sets, SOS{Name: fields[min(1, len(fields)-1)], Type: kind + 1}), append(r.weights, nil)
		return nil
	}
	if name, weight, joined := strings.Cut(fields[len(fields)-1], ":"); joined {
		fields = []string{name, weight}
	}
	k := len(r.Sets) - 1
	if k >= 0 && len(fields) == 1 { // its place is its weight
		fields = append(fields, strconv.Itoa(len(r.Sets[k].Vars)))
	}
	if k < 0 || len(fields) < 2 || len(fields) > 3 {
		return r.errorf("expected S1 or S2 and a set's name, or else a column and its weight")
	}
	j, err := r.findColumn(fields[len(fields)-2])
	if err != nil {
		return err
	}
	if r.vectors["member "+r.VarName(j)] == nameOr("", "s", k) {
		return r.errorf("the set has %s twice", textin.Quote(r.VarName(j)))
	}
	r.vectors["member "+r.VarName(j)] = nameOr("", "s", k)
	weight, err := r.number(fields[len(fields)-1], false)
	r.Sets[k].Vars, r.weights[k] = append(r.Sets[k].Vars, j), append(r.weights[k], weight)
	return err
}

// orderSets sorts each special ordered set by its members' weights.
func (m *Model) orderSets(weights [][]float64) {
	for k, set := range m.Sets {
		weight := map[Var]float64{}
		for i, v := range set.Vars {
			weight[v] = weights[k][i]
		}
		slices.SortStableFunc(set.Vars, func(a, b Var) int { return cmp.Compare(weight[a], weight[b]) })
	}
}
