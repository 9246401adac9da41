package mathprog

import (
	"slices"

	"github.com/cahier-go/cahier/lib/internal/words"
)

// data reads a data section, up to "end" or the end of the text.
func (p *parser) data() {
	if p.accept("data") {
		p.expect(";")
	}
	for p.kind != endToken && !p.is("end") {
		switch {
		case p.accept("set"):
			p.setData()
		case p.accept("param"):
			p.parameterData()
		default:
			p.expected("set, param or end, in a data section")
		}
	}
}

func (p *parser) atAtom() bool { return p.kind != endToken && p.kind != signToken }

// atom reads a number or a symbol, and a comma after it if there is one.
func (p *parser) atom(what string) atom {
	if !p.atAtom() {
		p.expected(what)
	}
	if p.tick(); p.is("param", "set") && p.peek().kind == nameToken && p.names[p.peek().text] != nil {
		p.expect(";")
	}
	t := p.next()
	p.accept(",")
	if t.kind == numberToken {
		return atom{number: t.number}
	}
	return textAtom(t.text)
}

// target reads the name of something that may be given data.
func (p *parser) target(kind entityKind) *entity {
	if p.kind != nameToken {
		p.expected("the name of a " + kind.String())
	}
	e := p.lookup(p.token)
	switch {
	case e.kind != kind:
		p.fail("%s is a %v, not a %v", e.name, e.kind, kind)
	case e.closed:
		p.failWith("write default instead of := in its declaration", "%s is computed by the model, so it takes no data", e.name)
	}
	p.next()
	return e
}

func (e *entity) give(subscripts tuple, at place) *member {
	if m, given := e.members.get(subscripts); given {
		at.fail("%v is given twice", m)
	}
	m := e.newMember(subscripts, at)
	e.given = append(e.given, m)
	return m
}

// A slice is a tuple with holes, written as stars, that the data then fill.
type slice struct {
	fixed tuple
	holes []int
}

func allHoles(dimension int) slice {
	s := slice{fixed: make(tuple, dimension)}
	for k := range dimension {
		s.holes = append(s.holes, k)
	}
	return s
}

func (s slice) fill(atoms ...atom) tuple {
	t := slices.Clone(s.fixed)
	for i, k := range s.holes {
		t[k] = atoms[i]
	}
	return t
}

func (p *parser) slice(closing string, dimension int) (s slice) {
	at := p.next().place
	for !p.accept(closing) {
		if p.accept("*") {
			s.holes, s.fixed = append(s.holes, len(s.fixed)), append(s.fixed, atom{})
			p.accept(",")
		} else {
			s.fixed = append(s.fixed, p.atom("a number, a symbol, * or "+closing))
		}
	}
	if len(s.fixed) != dimension {
		at.fail("expected %s here, not %d", words.Count(dimension, "component"), len(s.fixed))
	}
	return s
}

func (p *parser) record(s slice) tuple {
	atoms := make(tuple, len(s.holes))
	for i := range atoms {
		atoms[i] = p.atom("the rest of a record of " + words.Count(len(atoms), "subscript"))
	}
	return s.fill(atoms...)
}

// records reads the body of a block. For a tuple that is written out it calls
// plain, and for each entry of a matrix, cell.
func (p *parser) records(brackets string, dimension int, plain, cell func(tuple)) {
	s, transposed := allHoles(dimension), false
	for !p.accept(";") {
		switch {
		case p.accept(",", ":="):
		case p.is("(") && p.peek().is("tr") && p.after(p.peek()).is(")") && dimension > 1:
			p.next()
			p.next()
			p.next()
			p.accept(":")
			transposed = true
			p.matrix(s, transposed, cell)
		case p.is(brackets[:1]):
			if s, transposed = p.slice(brackets[1:], dimension), false; len(s.holes) == 0 && brackets == "()" {
				plain(s.fixed)
			}
		case p.accept(":"):
			p.matrix(s, transposed, cell)
		case p.atAtom():
			if len(s.holes) == 0 && brackets == "()" {
				s = allHoles(dimension)
			}
			plain(p.record(s))
		default:
			p.expect(";")
		}
	}
}

func (p *parser) matrix(s slice, transposed bool, cell func(tuple)) {
	if len(s.holes) != 2 {
		p.previous.fail("a table gives 2 subscripts, but %d are wanted here", len(s.holes))
	}
	var columns tuple
	for !p.accept(":=") {
		columns = append(columns, p.atom("a column's heading or :="))
	}
	for p.atAtom() {
		row := p.atom("")
		for _, column := range columns {
			if transposed {
				cell(s.fill(column, row))
			} else {
				cell(s.fill(row, column))
			}
		}
	}
}

func (p *parser) setData() {
	at := p.place
	e := p.target(setEntity)
	var subscripts slice
	if p.is("[") {
		subscripts = p.slice("]", len(e.domain.dummies))
	}
	e.wantSubscripts(len(subscripts.fixed)-len(subscripts.holes), at)
	m := e.give(subscripts.fixed, at)
	m.set = newSet(e.dimension)
	if p.is(":=") && p.peek().is("{") {
		p.peek().failWith("list the members without braces", "a data section has no expressions")
	}
	add := func(t tuple) { p.addMember(m, t) }
	p.records("()", e.dimension, add, func(t tuple) {
		if p.accept("+") {
			add(t)
		} else if !p.accept("-") {
			p.expected("+ or - for " + t.String())
		}
	})
}

func (p *parser) addMember(m *member, t tuple) {
	if !m.set.add(t, p.previous.place) {
		p.previous.fail("%v has %v twice", m, t)
	}
}

// value reads a value for e, which a message calls what.
func (p *parser) value(e *entity, what func() string) atom {
	if p.is("Infinity", "+Infinity", "-Infinity") && !e.symbolic {
		p.failWith("use a default of Infinity in the declaration", "a data section has only finite numbers")
	}
	if !p.atAtom() || !e.symbolic && p.kind != numberToken {
		p.expected(map[bool]string{false: "a number", true: "a value"}[e.symbolic] + " for " + what())
	}
	return p.atom("")
}

func (p *parser) assign(e *entity, t tuple) {
	at := p.place
	v := p.value(e, func() string { return t.subscripted(e.name) })
	e.give(t, at).value = v
}

// assignUnlessDot reads an entry of a table, where a dot stands for no value.
func (p *parser) assignUnlessDot(e *entity, t tuple) {
	if p.accept(".") {
		p.accept(",")
	} else {
		p.assign(e, t)
	}
}

func (e *entity) setDefault(v atom, at place) {
	if e.define != nil {
		at.fail("%s already has a default", e.name)
	}
	if v.isText() && !e.symbolic {
		at.fail("the default of %s must be a number", e.name)
	}
	e.define = func(m *member) { m.value = v }
}

func (p *parser) parameterData() {
	if p.is(":", "default") {
		p.tabbing()
		return
	}
	e := p.target(parameter)
	if p.accept("default") {
		at := p.place
		e.setDefault(p.atom("a default value"), at)
	}
	p.records("[]", len(e.domain.dummies), func(t tuple) { p.assign(e, t) }, func(t tuple) { p.assignUnlessDot(e, t) })
}

// tabbing reads "param : S : a b := ...", which gives several parameters, and
// perhaps their index set, side by side.
func (p *parser) tabbing() {
	at := p.place
	hasDefault, fallback := p.accept("default"), atom{}
	if hasDefault {
		fallback = p.atom("a default value")
	}
	p.expect(":")
	var index *member
	if p.peek().is(":") {
		at := p.place
		e := p.target(setEntity)
		e.wantSubscripts(0, at)
		index = e.give(nil, at)
		index.set = newSet(e.dimension)
		p.next()
	}
	var columns []*entity
	for len(columns) == 0 || !p.accept(":=") {
		at := p.place
		e := p.target(parameter)
		columns = append(columns, e)
		if e.wantSubscripts(max(len(columns[0].domain.dummies), 1), at); index != nil {
			e.wantSubscripts(index.set.dimension, at)
		}
		p.accept(",")
	}
	for _, e := range columns {
		if hasDefault {
			e.setDefault(fallback, at)
		}
	}
	for p.accept(","); p.atAtom(); {
		t := p.record(allHoles(len(columns[0].domain.dummies)))
		if index != nil {
			p.addMember(index, t)
		}
		for _, e := range columns {
			p.assignUnlessDot(e, t)
		}
	}
	p.expect(";")
}
