package mathprog

import "slices"

// A dummy is an index, such as the i of sum{i in I}. Closures read its value, so
// whoever sets it puts the old value back afterwards: definitions may be recursive.
type dummy struct {
	name  string
	value atom
}

// A domain is an indexing expression: {i in I, (i,j) in E: i < j}.
type domain struct {
	place
	machine   *machine
	blocks    []block
	condition func() bool
	dummies   []*dummy
}

// A block is one entry of a domain. Each component of the set's tuples either
// sets a dummy, or must equal an expression.
type block struct {
	over    *expr
	has     func(tuple) bool
	dummies []*dummy // by component; nil where it is fixed
	fixed   []func() atom
	mask    uint32 // the fixed components
	bare    bool   // a set alone, without "in"
	varies  bool   // its members may differ from one time to the next
}

// scope returns the function that forgets the dummies declared from now on.
func (p *parser) scope() func() {
	n := len(p.dummies)
	return func() { p.dummies = p.dummies[:n] }
}

func (p *parser) findDummy(name string) *dummy {
	if i := slices.IndexFunc(p.dummies, func(d *dummy) bool { return d.name == name }); i >= 0 {
		return p.dummies[i]
	}
	return nil
}

func (p *parser) isNew(t token) bool {
	return t.kind == nameToken && !t.reserved() && p.names[t.text] == nil && p.findDummy(t.text) == nil
}

// optionalDomain returns a domain of one empty tuple if there is no brace.
func (p *parser) optionalDomain() *domain {
	if p.is("{") {
		return p.domain()
	}
	return &domain{place: p.place, machine: p.machine}
}

func (p *parser) domain() *domain {
	d := &domain{place: p.next().place, machine: p.machine}
	for more := true; more; more = p.accept(",") {
		varying := p.varying
		b := p.block(len(d.blocks) == 0)
		b.varies = p.varying != varying || b.mask != 0
		b.has = b.over.asMembership(len(b.dummies))
		for _, index := range b.dummies {
			if index != nil {
				d.dummies, p.dummies = append(d.dummies, index), append(p.dummies, index)
			}
		}
		checkDimension(len(d.dummies), d.place)
		d.blocks = append(d.blocks, b)
	}
	if p.accept(":") {
		d.condition = p.expression().asTruth()
	}
	p.expect("}")
	return d
}

func (p *parser) block(first bool) (b block) {
	switch {
	case p.kind == nameToken && p.peek().is("in"):
		if !p.isNew(p.token) {
			p.failWith("give the index another name", "%v is already in use", p.token)
		}
		b.dummies = []*dummy{{name: p.next().text}}
	case p.is("(") && p.atPattern():
		p.pattern(&b)
	default:
		if first && p.is("}") {
			b.over = setExpr(p.place, 1, func() *set { return newSet(1) })
		} else if b.over = p.setExpression(); b.over.class != setClass {
			b.over = p.literal(b.over)
		}
		b.over.asSet()
		for range b.over.dimension {
			b.dummies = append(b.dummies, new(dummy))
		}
		b.bare = true
		return b
	}
	p.expect("in")
	b.over = p.setExpression()
	return b
}

// atPattern reports whether the parenthesis that opens here is followed by "in".
func (p *parser) atPattern() bool {
	depth := 0
	for t := p.token; t.kind != endToken && depth <= maxNesting; t = p.after(t) {
		if t.is("(") {
			depth++
		} else if t.is(")") {
			if depth--; depth == 0 {
				return p.after(t).is("in")
			}
		}
	}
	return false
}

// pattern parses (i, j, k+1), in which the new names are dummies.
func (p *parser) pattern(b *block) {
	at := p.next().place
	for more := true; more; more = p.accept(",") {
		checkDimension(len(b.dummies)+1, at)
		if p.isNew(p.token) && p.peek().is(",", ")") {
			if slices.ContainsFunc(b.dummies, func(d *dummy) bool { return d != nil && d.name == p.text }) {
				p.failWith("give the index another name", "%v is already in use", p.token)
			}
			b.dummies = append(b.dummies, &dummy{name: p.next().text})
			continue
		}
		b.mask |= 1 << len(b.dummies)
		b.dummies, b.fixed = append(b.dummies, nil), append(b.fixed, p.concatenation().asSymbol())
	}
	if p.expect(")"); len(b.fixed) == len(b.dummies) {
		at.failWith("give one of them a new name, or test membership after a colon", "every index here is already in use")
	}
}

func (d *domain) current() tuple { return d.appendCurrent(make(tuple, 0, len(d.dummies))) }

func (d *domain) appendCurrent(t tuple) tuple {
	for _, index := range d.dummies {
		t = append(t, index.value)
	}
	return t
}

func (d *domain) bind(t tuple) {
	for k, index := range d.dummies {
		index.value = t[k]
	}
}

// each sets the dummies to each member of the domain in turn.
func (d *domain) each(yield func() bool) {
	var buffer [4]atom
	saved := d.appendCurrent(buffer[:0])
	d.from(0, yield)
	d.bind(saved)
}

// eachKept is each, for a loop that keeps something for each member. Once it has
// passed many, it measures the rest, so that a vast domain is refused before it
// fills the memory.
func (d *domain) eachKept(yield func() bool) {
	const many = 1 << 16
	passed := 0
	d.each(func() bool {
		if passed++; passed == many {
			checkSize(d.leastSize(), d.place)
		}
		return yield()
	})
}

// leastSize returns a number that the domain's size does not fall below. It counts
// no further than the limit, and draws no random number, which would change the model.
func (d *domain) leastSize() float64 {
	product := 1.0
	for _, b := range d.blocks {
		if b.varies || d.condition != nil {
			product = 0
			break
		}
		product *= float64(b.over.set().size)
	}
	if product > 0 || d.machine.chance {
		return product
	}
	count := 0
	d.each(func() bool { count++; return count <= maxMembers })
	return float64(count)
}

func (d *domain) from(depth int, yield func() bool) bool {
	if depth == len(d.blocks) {
		return d.condition != nil && !d.condition() || yield()
	}
	b := &d.blocks[depth]
	s := b.over.set()
	visit := func(i int) bool {
		d.machine.tick()
		for k, index := range b.dummies {
			if index != nil {
				index.value = s.component(i, k)
			}
		}
		return d.from(depth+1, yield)
	}
	if b.mask != 0 {
		return !slices.ContainsFunc(s.matching(b.mask, tupleOf(b.fixed)()), func(i int) bool { return !visit(i) })
	}
	for i := range s.size {
		if !visit(i) {
			return false
		}
	}
	return true
}

// at runs body with the dummies set to t, if that is in the domain.
func (d *domain) at(t tuple, body func()) bool {
	var buffer [4]atom
	defer d.bind(d.appendCurrent(buffer[:0]))
	d.bind(t)
	for _, b := range d.blocks {
		whole, fixed := make(tuple, len(b.dummies)), b.fixed
		for k, index := range b.dummies {
			if index != nil {
				whole[k] = index.value
			} else {
				whole[k], fixed = fixed[0](), fixed[1:]
			}
		}
		if !b.has(whole) {
			return false
		}
	}
	if d.condition != nil && !d.condition() {
		return false
	}
	body()
	return true
}
