package mathprog

import (
	"fmt"
	"strings"
)

type statement func()

func (p *parser) startsStatement() bool {
	return p.is("set", "param", "var", "s.t.", "subject", "subj", "minimize", "maximize", "solve", "check", "display", "printf", "for", "table", "data", "end")
}

// model parses up to "data", "end" or the end of the text, and returns the
// statements on either side of "solve".
func (p *parser) model() (before, after []statement) {
	for p.kind != endToken && !p.is("data", "end") {
		switch at := p.place; {
		case p.accept("solve"):
			if p.solved {
				at.fail("a model can have only one \"solve\"")
			}
			p.solved = true
			p.expect(";")
		case p.solved:
			after = append(after, p.declaration())
		default:
			before = append(before, p.declaration())
		}
	}
	return before, after
}

func (p *parser) declaration() statement {
	defer p.scope()()
	start, known := p.count, len(p.declared)
	defer func() {
		if len(p.declared) > known {
			p.declared[known].tokens = p.count - start + 20
		}
	}()
	switch word := strings.ToLower(p.text); {
	case p.accept("set"):
		return p.setDeclaration()
	case p.accept("param"):
		if p.is(":", "default") && !p.peek().is(";", "{", ",") {
			p.failWith("put a line \"data;\" before it", "this table of values is in the model section")
		}
		return p.parameterDeclaration()
	case p.accept("var"):
		return p.variableDeclaration()
	case p.accept("minimize", "maximize"):
		return p.objectiveDeclaration(p.previous.is("maximize"))
	case p.is("table"):
		p.failWith("give the values in a data section", "the table statement and its drivers (CSV, xBASE, ODBC, MySQL) are not supported")
	case p.is("check", "display", "printf", "for"):
		return p.action()
	case p.is("subject", "subj") && p.peek().is("to"):
		p.next()
		p.next()
	case p.accept("s.t."):
	case p.kind != nameToken:
		p.expected("a statement")
	case p.peek().kind == nameToken:
		word = strings.Replace(word, "imise", "imize", 1)
		remedy := "a statement starts with set, param, var, minimize, maximize, s.t., solve, check, display, printf or for"
		if (token{text: word}).is("set", "param", "var", "minimize", "maximize", "subject", "display") && word != p.text {
			remedy = "write " + word
		}
		p.failWith(remedy, "%v is not a keyword", p.token)
	case p.names[p.text] != nil && !p.peek().is(":", "{"):
		p.failWith("a constraint reads: s.t. name: x + y <= 4;", "expected a statement, but found %v", p.token)
	}
	return p.constraintDeclaration()
}

// action parses a statement that may stand in a for.
func (p *parser) action() statement {
	defer p.nest()()
	defer p.scope()()
	if !p.is("check", "display", "printf", "for") {
		p.expected("check, display, printf or for")
	}
	word := p.next()
	d := p.optionalDomain()
	if word.is("for") && d.blocks == nil {
		p.expected("an indexing expression, such as {i in I}")
	}
	p.accept(":")
	var body []statement
	switch word.text {
	case "printf":
		return p.printf(d)
	case "display":
		return p.display(word.place, d)
	case "check":
		test := p.expression().asTruth()
		p.expect(";")
		body = append(body, func() {
			if !test() {
				word.fail("%s fails", d.current().subscripted("check"))
			}
		})
	default:
		if !p.accept("{") {
			body = append(body, p.action())
			break
		}
		for !p.accept("}") {
			body = append(body, p.action())
		}
	}
	return func() {
		for range d.each {
			for _, run := range body {
				run()
			}
		}
	}
}

func (m *machine) write(to *strings.Builder, text string, at place) {
	if m.written += len(text); m.written > maxOutput {
		at.fail("the model prints more than %d MB", maxOutput>>20)
	}
	to.WriteString(text)
}

func (p *parser) display(at place, d *domain) statement {
	line := func(format string, args ...any) { p.write(p.output, fmt.Sprintf(format, args...)+"\n", at) }
	var items []statement
	for more := true; more; more = p.accept(",") {
		items = append(items, p.displayItem(line))
	}
	p.expect(";")
	heading := ""
	return func() {
		if heading == "" {
			heading = fmt.Sprint("Display statement at line ", 1+strings.Count(at.source.Body[:at.offset], "\n"))
		}
		line("%s", heading)
		for range d.each {
			for _, show := range items {
				show()
			}
		}
	}
}

type lineFunc func(format string, args ...any)

func (p *parser) displayItem(line lineFunc) statement {
	if d := p.findDummy(p.text); d != nil && p.kind == nameToken && p.peek().is(",", ";") {
		p.next()
		return func() { line("%s = %v", d.name, d.value) }
	}
	if show := p.displayEntity(line); show != nil {
		return show
	}
	switch x := p.expression(); x.class {
	case logical:
		return func() { line("%v", x.truth()) }
	case setClass:
		return func() {
			s := x.set()
			if s.size == 0 {
				line("set is empty")
			}
			displayMembers(s, x.place, line)
		}
	default:
		value, _ := x.asTuple()
		return func() { line("%v", value()) }
	}
}

// displayEntity parses an item that is a whole entity or one member, which is
// shown with its name. For any other item it consumes nothing, and returns nil.
func (p *parser) displayEntity(line lineFunc) statement {
	e, start, suffix := p.names[p.text], p.scanner, "val"
	if e == nil || p.kind != nameToken {
		return nil
	}
	at, members := p.next().place, e.all
	if p.is("[") {
		subscripts := p.subscripts(e, at)
		members = func(yield func(*member) bool) { yield(e.member(subscripts(), at)) }
	}
	if e.kind >= variable && (p.solved || p.is(".")) {
		suffix = p.suffix(at)
	}
	if !p.is(",", ";") {
		p.scanner = start
		return nil
	}
	solved := p.solved
	return func() {
		empty := true
		for m := range members {
			switch empty = false; {
			case e.kind == parameter:
				line("%v = %v", m, m.value)
			case e.kind == setEntity && m.set.size == 0:
				line("%v is empty", m)
			case e.kind == setEntity:
				line("%v:", m)
				displayMembers(m.set, at, line)
			case !solved && suffix == "val":
				line("%v <= %v <= %v", atom{number: m.lower}, m, atom{number: m.upper})
			default:
				line("%v.%s = %v", m, suffix, atom{number: p.attribute(m, suffix)})
			}
		}
		if empty {
			line("%s has empty content", e.name)
		}
	}
}

func displayMembers(s *set, at place, line lineFunc) {
	checkSize(float64(s.size), at)
	for i := range s.size {
		line("   %v", s.at(i))
	}
}
