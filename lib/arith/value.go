package arith

// A Value is Real + Delta·δ, where δ stands for a positive number as small as
// may turn out to be needed. With it, the strict x < 3 is the bound x ≤ 3 − δ.
type Value struct{ Real, Delta Number }

// Cmp compares v with w as it would be for every small enough δ.
func (v Value) Cmp(w Value) int {
	if c := v.Real.Cmp(w.Real); c != 0 {
		return c
	}
	return v.Delta.Cmp(w.Delta)
}

// plus returns v + k·w.
func (v Value) plus(k Number, w Value) Value {
	v.Real = v.Real.Add(k.Mul(w.Real))
	if !w.Delta.IsZero() {
		v.Delta = v.Delta.Add(k.Mul(w.Delta))
	}
	return v
}

func (v Value) minus(w Value) Value { return Value{v.Real.Sub(w.Real), v.Delta.Sub(w.Delta)} }

func (v Value) over(k Number) Value { return Value{v.Real.Div(k), v.Delta.Div(k)} }

func (v Value) isInt() bool { return v.Real.IsInt() && v.Delta.IsZero() }

func (v Value) floor() Number {
	if v.Real.IsInt() && v.Delta.Sign() < 0 {
		return v.Real.Sub(one)
	}
	return v.Real.Floor()
}

func (v Value) at(delta Number) Number { return v.Real.Add(v.Delta.Mul(delta)) }

// keepOrder returns delta, made smaller if that is needed for low ≤ high to hold
// with it in place of δ.
func keepOrder(delta Number, low, high Value) Number {
	if gap := high.minus(low); gap.at(delta).Sign() < 0 {
		return gap.Real.Div(gap.Delta.Neg())
	}
	return delta
}

func (v Value) String() string {
	if v.Delta.IsZero() {
		return v.Real.String()
	}
	return joinTerm(joinTerm("", v.Real, ""), v.Delta, "δ")
}

// joinTerm appends k·name to a sum that is being written.
func joinTerm(sum string, k Number, name string) string {
	sign, size := "", k.Abs().String()
	switch {
	case k.IsZero():
		return sum
	case sum != "" && k.Sign() < 0:
		sign = " - "
	case sum != "":
		sign = " + "
	case k.Sign() < 0:
		sign = "-"
	}
	if name != "" && size == "1" {
		size = ""
	} else if name != "" && !k.IsInt() {
		size += " "
	}
	return sum + sign + size + name
}
