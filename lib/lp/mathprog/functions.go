package mathprog

import (
	"math"
	"time"
	"unicode/utf8"

	"github.com/cahier-go/cahier/lib/internal/words"
)

// A function of numbers takes from least to most arguments.
type function struct {
	least, most int
	apply       func(x []float64) float64
}

func (m *machine) function(name string) (function, bool) {
	unary := func(f func(float64) float64) function {
		return function{1, 1, func(x []float64) float64 { return f(x[0]) }}
	}
	nullary := func(f func() float64) function { return function{0, 0, func([]float64) float64 { return f() }} }
	extreme := func(pick func(a, b float64) float64) function {
		return function{1, math.MaxInt, func(x []float64) float64 {
			v := x[0]
			for _, other := range x {
				v = pick(v, other)
			}
			return v
		}}
	}
	toDigits := func(whole func(float64) float64) function {
		return function{1, 2, func(x []float64) float64 {
			if len(x) == 1 {
				return whole(x[0])
			}
			if unit := math.Pow(10, x[1]); x[1] != math.Floor(x[1]) {
				return math.NaN()
			} else if x[1] <= 17 && !math.IsInf(x[0]*unit, 0) {
				return whole(x[0]*unit) / max(unit, math.SmallestNonzeroFloat64)
			}
			return x[0]
		}}
	}
	f, ok := map[string]function{
		"abs": unary(math.Abs), "ceil": unary(math.Ceil), "floor": unary(math.Floor), "exp": unary(math.Exp),
		"log": unary(math.Log), "log10": unary(math.Log10), "sqrt": unary(math.Sqrt),
		"sin": unary(math.Sin), "cos": unary(math.Cos), "tan": unary(math.Tan),
		"min": extreme(math.Min), "max": extreme(math.Max),
		"round": toDigits(func(v float64) float64 { return math.Floor(v + 0.5) }), "trunc": toDigits(math.Trunc),
		"atan": {1, 2, func(x []float64) float64 { return math.Atan2(x[0], append(x, 1)[1]) }},

		"gmtime":    nullary(func() float64 { return float64(time.Now().Unix()) }),
		"Irand224":  nullary(func() float64 { return float64(m.random.next() % (1 << 24)) }),
		"Uniform01": nullary(m.random.uniform),
		"Normal01":  nullary(m.random.normal),
		"Normal":    {2, 2, func(x []float64) float64 { return x[0] + x[1]*m.random.normal() }},
		"Uniform": {2, 2, func(x []float64) float64 {
			if x[0] >= x[1] {
				return math.NaN()
			}
			u := m.random.uniform()
			return x[0]*(1-u) + x[1]*u
		}},
	}[name]
	return f, ok
}

func (p *parser) call() *expr {
	name := p.next()
	f, isNumeric := p.function(name.text)
	if !isNumeric && !name.is("card", "length", "substr", "str2time", "time2str") {
		remedy := "subscripts go in square brackets, and a product needs a *"
		if name.is("sum", "prod") {
			remedy = "write " + name.text + "{i in I} ..."
		}
		name.failWith(remedy, "%v is not a function", name)
	}
	p.varying++ // it may be random
	p.chance = p.chance || name.is("Irand224", "Uniform01", "Normal01", "Normal", "Uniform")
	p.expect("(")
	var arguments []*expr
	for more := !p.is(")"); more; more = p.accept(",") {
		arguments = append(arguments, p.setExpression())
	}
	p.expect(")")
	count := func(least, most int) {
		if n := len(arguments); n < least || n > most {
			name.fail("%s cannot take %s", name.text, words.Count(n, "argument"))
		}
	}
	if !isNumeric {
		return callOnSymbols(name, arguments, count)
	}
	count(f.least, f.most)
	var operands []func() float64
	for _, x := range arguments {
		operands = append(operands, x.asNumber())
	}
	return numberExpr(name.place, func() float64 {
		x, infinite := make([]float64, len(operands)), false
		for i, operand := range operands {
			x[i] = operand()
			infinite = infinite || math.IsInf(x[i], 0)
		}
		v := f.apply(x)
		if math.IsNaN(v) || math.IsInf(v, 0) && !infinite {
			var shown tuple
			for _, number := range x {
				shown = append(shown, atom{number: number})
			}
			name.fail("%s(%s) has no finite value", name.text, shown.join())
		}
		return v
	})
}

func callOnSymbols(name token, arguments []*expr, count func(least, most int)) *expr {
	at := name.place
	switch name.text {
	case "card":
		count(1, 1)
		s := arguments[0].asSet()
		return numberExpr(at, func() float64 { return float64(s().size) })
	case "length":
		count(1, 1)
		text := arguments[0].asText()
		return numberExpr(at, func() float64 { return float64(utf8.RuneCountInString(text())) })
	case "str2time":
		count(2, 2)
		text, layout := arguments[0].asText(), arguments[1].asText()
		return numberExpr(at, func() float64 { return parseTime(text(), layout(), at) })
	case "time2str":
		count(2, 2)
		seconds, layout := arguments[0].asNumber(), arguments[1].asText()
		return symbolExpr(at, func() atom { return textAtom(formatTime(seconds(), layout(), at)) })
	}
	count(2, 3)
	text, from := arguments[0].asText(), arguments[1].asNumber()
	length := arguments[len(arguments)-1].asNumber()
	return symbolExpr(at, func() atom {
		runes, start := []rune(text()), from()-1
		end := float64(len(runes))
		if len(arguments) == 3 {
			end = start + length()
		}
		if start != math.Floor(start) || end != math.Floor(end) || start < 0 || end < start || end > float64(len(runes)) {
			at.fail("substr reaches outside %v", textAtom(string(runes)))
		}
		return textAtom(string(runes[int(start):int(end)]))
	})
}

// A subtractive generator is Knuth's, from the Stanford GraphBase:
// a[n] = a[n-55] - a[n-24] modulo 2³¹. GLPK uses it, so a model with random data
// is the same model in both.
type subtractive struct {
	a    [55]uint32
	left int // numbers of a not yet handed out; they go from the last to the first
}

const low31 = 1<<31 - 1

func newSubtractive(seed uint32) *subtractive {
	g := new(subtractive)
	previous, next := seed, uint32(1)
	g.a[54] = seed
	for k := 1; k < 55; k++ {
		seed = seed>>1 | seed&1<<30
		g.a[21*k%55-1] = next
		previous, next = next, (previous-next-seed)&low31
	}
	for range 5 {
		g.refill()
	}
	g.left--
	return g
}

func (g *subtractive) refill() {
	for i := range g.a {
		g.a[i] = (g.a[i] - g.a[(i+31)%55]) & low31
	}
	g.left = len(g.a)
}

func (g *subtractive) next() uint32 {
	if g.left == 0 {
		g.refill()
	}
	g.left--
	return g.a[g.left]
}

func (g *subtractive) uniform() float64 { return float64(g.next()) / (1 << 31) }

// normal is Marsaglia's polar method.
func (g *subtractive) normal() float64 {
	for {
		x, y := 2*g.uniform()-1, 2*g.uniform()-1
		if r := x*x + y*y; r > 0 && r <= 1 {
			return y * math.Sqrt(-2*math.Log(r)/r)
		}
	}
}
