package arith

import (
	"slices"
	"strings"

	"github.com/cahier-go/cahier/lib/textin"
)

// term returns the meaning of an SMT-LIB term.
func (s *script) term(e sexpr) expr {
	s.at = e.at
	s.enter()
	defer func() { s.depth-- }()
	switch name := e.head(); {
	case !e.isList:
		return s.leaf(e)
	case name == "let":
		a := s.arguments(e, 2)
		bindings := s.pairs(a[0])
		values := make([]expr, len(bindings))
		for i, binding := range bindings {
			values[i] = s.term(binding.list[1])
		}
		return s.bind(bindings, values, a[1])
	case name == "forall" || name == "exists":
		s.fail("", "quantifiers are not supported")
	case len(e.list) < 2:
		if name != "and" && name != "or" {
			s.fail("a constant is written without parentheses", "a function and its arguments are needed here")
		}
	case name == "!":
		return s.annotated(e)
	}
	args := make([]expr, len(e.list)-1)
	for i, argument := range e.list[1:] {
		args[i] = s.term(argument)
	}
	s.at = e.at
	return s.apply(e, args)
}

func (s *script) leaf(e sexpr) expr {
	digits, negative := strings.CutPrefix(e.word, "-") // not standard, but common
	n, isNumber := s.number(digits)
	isNumber = isNumber && !e.quoted
	if !isNumber || negative {
		if bound := s.locals[e.word]; len(bound) > 0 {
			return bound[len(bound)-1]
		}
		if meaning, known := s.globals[e.word]; known {
			if len(meaning.parameters) > 0 {
				s.fail("", "the function %s needs arguments", textin.Quote(e.word))
			}
			return meaning.expr
		}
	}
	switch {
	case e.word == "true":
		return formula(always)
	case e.word == "false":
		return formula(-always)
	case !isNumber:
		s.fail("declare it with declare-const", "%s is not declared", textin.Quote(e.word))
	case negative:
		n = n.Neg()
	}
	if strings.Contains(digits, ".") {
		return expr{sort: Real, constant: n}
	}
	return expr{sort: s.numerals, constant: n}
}

func (s *script) bind(names []sexpr, values []expr, body sexpr) expr {
	for i, name := range names {
		s.locals[name.head()] = append(s.locals[name.head()], values[i])
	}
	result := s.term(body)
	for _, name := range names {
		s.locals[name.head()] = s.locals[name.head()][:len(s.locals[name.head()])-1]
	}
	return result
}

func (s *script) annotated(e sexpr) expr {
	result := s.term(e.list[1])
	for i := 2; i+1 < len(e.list); i++ {
		if e.list[i].word == ":named" {
			s.name(e.list[i+1], symbol{expr: result})
		}
	}
	return result
}

// expand applies a defined function. Its body sees none of the caller's lets.
func (s *script) expand(f symbol, args []expr) expr {
	for i, parameter := range f.parameters {
		args[i] = s.as(s.sort(parameter.list[1]), args[i])
	}
	outer := s.locals
	s.locals = map[string][]expr{}
	result := s.bind(f.parameters, args, f.body)
	s.locals = outer
	return s.as(f.sort, result)
}

func (s *script) apply(e sexpr, args []expr) expr {
	name := e.head()
	if f, known := s.globals[name]; known && len(f.parameters) > 0 {
		s.arguments(e, len(f.parameters))
		return s.expand(f, args)
	}
	if index := e.list[0].list; len(index) == 3 && index[0].word == "_" && index[1].word == "divisible" {
		s.arguments(e, 1)
		_, remainder := s.divide(args[0], s.term(index[2]))
		return formula(s.compare(remainder, Equal, expr{}))
	}
	switch name {
	case "not", "abs", "to_real", "to_int", "is_int":
		s.arguments(e, 1)
	case "mod":
		s.arguments(e, 2)
	case "ite":
		s.arguments(e, 3)
		return s.choice(s.truth(args[0]), args[1], args[2])
	case "=", "distinct", "<", "<=", ">=", ">", "=>", "/", "div":
		if len(args) < 2 {
			s.fail("", "%s takes at least 2 arguments", textin.Quote(name))
		}
	}
	switch name {
	case "not", "and", "or", "=>", "xor":
		return formula(s.connective(name, args))
	case "=", "distinct", "<", "<=", ">=", ">":
		return formula(s.relation(name, args))
	}
	return s.arithmetic(name, args)
}

func (s *script) connective(name string, args []expr) ref {
	inputs := make([]ref, len(args))
	for i, argument := range args {
		inputs[i] = s.truth(argument)
	}
	switch last := len(inputs) - 1; name {
	case "not":
		return -inputs[0]
	case "and":
		return s.and(inputs...)
	case "or":
		return s.or(inputs...)
	case "=>":
		return s.or(-s.and(inputs[:last]...), inputs[last])
	}
	for _, input := range inputs[1:] {
		inputs[0] = -s.iff(inputs[0], input)
	}
	return inputs[0]
}

func (s *script) relation(name string, args []expr) ref {
	var links []ref
	for i, right := range args[1:] {
		switch name {
		case "=":
			links = append(links, s.same(args[i], right))
		case "distinct":
			for _, left := range args[:i+1] {
				links = append(links, -s.same(left, right))
			}
		default:
			r := Less + Relation(slices.Index([]string{"<", "<=", "=", ">=", ">"}, name))
			links = append(links, s.compare(args[i], r, right))
		}
	}
	return s.and(links...)
}

func (s *script) same(x, y expr) ref {
	if x.sort == Bool {
		return s.iff(x.formula, s.truth(y))
	}
	return s.compare(x, Equal, y)
}

func (s *script) arithmetic(name string, args []expr) expr {
	x := args[0]
	switch name {
	case "+":
		return s.sum(args...)
	case "-":
		if len(args) == 1 {
			return s.negative(x)
		}
		return s.sum(x, s.negative(s.sum(args[1:]...)))
	case "*":
		for _, y := range args[1:] {
			x = s.product(x, y)
		}
	case "/":
		for _, y := range args[1:] {
			x = s.quotient(x, y)
		}
	case "div":
		for _, y := range args[1:] {
			x, _ = s.divide(x, y)
		}
	case "mod":
		_, x = s.divide(x, args[1])
	case "abs":
		return s.choice(s.compare(x, AtLeast, expr{}), x, s.negative(x))
	case "to_real":
		return s.as(Real, x)
	case "to_int":
		return s.floor(x)
	case "is_int":
		return formula(s.compare(x, Equal, s.floor(x)))
	default:
		s.fail("", "%s is not a function of linear arithmetic, nor one that the script defines", textin.Quote(name))
	}
	return s.numeric(x)
}

// choice returns "if condition then x else y". Between numbers that is not
// linear, so a new variable stands for it.
func (s *script) choice(condition ref, x, y expr) expr {
	if x.sort == Bool {
		return formula(s.ite(condition, x.formula, s.truth(y)))
	}
	v := s.auxiliary("ite", min(x.sort, s.numeric(y).sort))
	s.asserted = append(s.asserted, s.ite(condition, s.compare(v, Equal, x), s.compare(v, Equal, y)))
	return v
}

// floor returns the integer v with v ≤ x < v + 1.
func (s *script) floor(x expr) expr {
	if len(s.numeric(x).linear) == 0 {
		return expr{sort: Int, constant: x.constant.Floor()}
	}
	v := s.auxiliary("floor", Int)
	s.asserted = append(s.asserted, s.compare(v, AtMost, x), s.compare(x, Less, s.sum(v, expr{constant: one})))
	return v
}

// divide is Euclid's division: the remainder is never negative.
func (s *script) divide(x, y expr) (quotient, remainder expr) {
	x, d := s.as(Int, x), s.divisor(s.as(Int, y))
	quotient = s.scale(Whole(d.Sign()), s.floor(s.scale(one.Div(d.Abs()), x)))
	return quotient, s.sum(x, s.scale(d.Neg(), quotient))
}
