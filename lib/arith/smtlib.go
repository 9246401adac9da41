package arith

import (
	"slices"
	"strconv"
	"strings"

	"github.com/cahier-go/cahier/lib/textin"
)

// ReadSMTLIB reads an SMT-LIB 2 script in quantifier-free linear arithmetic
// (QF_LRA, QF_LIA and their relatives), and returns the problem that its one
// check-sat asks about. Options and requests for output are ignored.
func ReadSMTLIB(text textin.Text) (*Problem, error) {
	return build(text, func(b *builder) {
		s := &script{builder: b, numerals: Int, globals: map[string]symbol{}, sorts: map[string]Sort{}, locals: map[string][]expr{}}
		for scanner := (sexprScanner{builder: b}); scanner.more(); {
			command := scanner.read()
			if command.head() == "exit" {
				break
			}
			s.run(command)
		}
		if s.asked == nil {
			b.at = len(text.Body)
			b.fail("end it with (check-sat)", "the script asks no question")
		}
		b.Problem = *s.asked
	})
}

// A script is the state of an SMT-LIB reader. Its builder's assertions are the
// definitions of auxiliary variables, which hold whatever is pushed or popped.
type script struct {
	*builder
	numerals   Sort // what 1 is in this logic
	globals    map[string]symbol
	declared   []string // the keys of globals, in order
	sorts      map[string]Sort
	locals     map[string][]expr // bound by let, innermost last
	assertions []ref
	scopes     []scope
	asked      *Problem // as it stood at check-sat
}

// A symbol is a constant, or a function that is expanded at each use.
type symbol struct {
	expr
	variable   int // its position plus 1, if it was declared and not defined
	parameters []sexpr
	body       sexpr
}

// A scope is what pop returns to, and how many pushes were made there.
type scope struct{ declared, assertions, pushes int }

func (s *script) run(c sexpr) {
	s.at = c.at
	switch name := c.head(); name {
	case "set-logic":
		s.setLogic(s.arguments(c, 1)[0].word)
	case "declare-const":
		a := s.arguments(c, 2)
		s.declareConst(a[0], a[1])
	case "declare-fun":
		a := s.arguments(c, 3)
		if !a[1].isList || len(a[1].list) > 0 {
			s.fail("only constants, declared with (), can be read", "uninterpreted functions are not part of linear arithmetic")
		}
		s.declareConst(a[0], a[2])
	case "define-const":
		a := s.arguments(c, 3)
		s.define(a[0], nil, a[1], a[2])
	case "define-fun":
		a := s.arguments(c, 4)
		s.define(a[0], s.pairs(a[1]), a[2], a[3])
	case "define-sort":
		a := s.arguments(c, 3)
		s.sorts[a[0].word] = s.sort(a[2])
	case "assert":
		s.assertions = append(s.assertions, s.truth(s.term(s.arguments(c, 1)[0])))
	case "check-sat":
		s.arguments(c, 0)
		s.checkSat(nil)
	case "check-sat-assuming":
		s.checkSat(s.arguments(c, 1)[0].list)
	case "push":
		s.scopes = append(s.scopes, scope{len(s.declared), len(s.assertions), s.levels(c)})
	case "pop":
		s.pop(s.levels(c))
	case "reset", "reset-assertions":
		s.restore(scope{})
		s.scopes = nil
	case "set-info", "set-option", "echo":
	case "":
		s.fail("a command looks like (assert …)", "this is not a command")
	default:
		if name != strings.ToLower(name) {
			s.fail("write commands in lower case", "there is no command %s", textin.Quote(name))
		}
		if !strings.HasPrefix(name, "get-") {
			s.fail("", "the command %s is not supported", textin.Quote(name))
		}
	}
}

func (s *script) arguments(e sexpr, n int) []sexpr {
	if len(e.list) != n+1 {
		s.at = e.at
		s.fail("", "%s takes %d arguments, not %d", textin.Quote(e.head()), n, len(e.list)-1)
	}
	return e.list[1:]
}

// pairs checks a list of the form ((name thing) …).
func (s *script) pairs(e sexpr) []sexpr {
	if !e.isList || slices.ContainsFunc(e.list, func(pair sexpr) bool { return len(pair.list) != 2 || pair.list[0].isList }) {
		s.at = e.at
		s.fail("", "a list of the form ((name …) (name …)) is needed here")
	}
	return e.list
}

// setLogic refuses no logic: a script that stays within linear arithmetic is
// read whatever it announces, and any other is refused where it leaves it.
func (s *script) setLogic(logic string) {
	if strings.HasSuffix(logic, "RDL") || strings.HasSuffix(logic, "RA") && !strings.HasSuffix(logic, "IRA") {
		s.numerals = Real
	}
}

func (s *script) sort(e sexpr) Sort {
	if sort := slices.Index([]string{"Real", "Int", "Bool"}, e.word); sort >= 0 {
		return Sort(sort)
	}
	sort, known := s.sorts[e.word]
	if !known || e.isList {
		s.at = e.at
		s.fail("the sorts are Real, Int and Bool", "this sort is not part of linear arithmetic")
	}
	return sort
}

func (s *script) name(e sexpr, meaning symbol) {
	s.at = e.at
	if _, isNumber := s.number(e.word); e.isList || isNumber && !e.quoted {
		s.fail("", "a name is needed here")
	}
	if _, known := s.globals[e.word]; known || e.word == "true" || e.word == "false" {
		s.fail("", "%s is already declared", textin.Quote(e.word))
	}
	s.globals[e.word], s.declared = meaning, append(s.declared, e.word)
}

func (s *script) declareConst(name, sort sexpr) {
	e := s.declare(Variable{Name: name.word, Sort: s.sort(sort)})
	s.name(name, symbol{expr: e, variable: len(s.vars)})
}

func (s *script) define(name sexpr, parameters []sexpr, sort, body sexpr) {
	meaning := symbol{expr: expr{sort: s.sort(sort)}, parameters: parameters, body: body}
	if len(parameters) == 0 {
		meaning.expr = s.as(meaning.sort, s.term(body))
	}
	s.name(name, meaning)
}

// as checks that e can stand for a value of the given sort.
func (s *script) as(sort Sort, e expr) expr {
	switch {
	case sort == Bool:
		s.truth(e)
	case sort == Int && s.numeric(e).sort != Int && (!e.constant.IsInt() || !s.whole(e.linear)):
		s.fail("use to_int", "a Real stands where an Int is needed")
	default:
		s.numeric(e)
	}
	e.sort = sort
	return e
}

func (s *script) checkSat(assumptions []sexpr) {
	if s.asked != nil {
		s.fail("put each question in a file of its own", "this is a second check-sat")
	}
	var assumed []ref
	for _, e := range assumptions {
		assumed = append(assumed, s.truth(s.term(e)))
	}
	s.asked = &Problem{vars: s.Vars(), gates: s.gates, asserted: slices.Concat(s.assertions, assumed, s.asserted)}
}

func (s *script) levels(c sexpr) int {
	if len(c.list) == 1 {
		return 1
	}
	n, err := strconv.Atoi(s.arguments(c, 1)[0].word)
	if err != nil || n < 0 {
		s.fail("", "%s needs a number of levels", c.head())
	}
	return n
}

func (s *script) pop(levels int) {
	for levels > 0 {
		if len(s.scopes) == 0 {
			s.fail("", "more is popped than was pushed")
		}
		top := &s.scopes[len(s.scopes)-1]
		s.restore(*top)
		n := min(levels, top.pushes)
		if levels, top.pushes = levels-n, top.pushes-n; top.pushes == 0 {
			s.scopes = s.scopes[:len(s.scopes)-1]
		}
	}
}

func (s *script) restore(to scope) {
	for _, name := range s.declared[to.declared:] {
		if v := s.globals[name].variable; v > 0 {
			s.vars[v-1].Auxiliary = true
		}
		delete(s.globals, name)
	}
	s.declared, s.assertions = s.declared[:to.declared], s.assertions[:to.assertions]
}
