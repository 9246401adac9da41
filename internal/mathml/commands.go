package mathml

import (
	"fmt"
	"strconv"
	"strings"
)

// command reads what follows a command that is not a mere symbol.
func (p *parser) command(name string, s style) atom {
	if a, ok := alphabetCommands[name]; ok {
		s.alphabet = a
		return atom{xml: p.argument(name, s)}
	}
	if class, ok := classCommands[name]; ok {
		return atom{p.argument(name, s), class, class == operator && s.display}
	}
	if css, ok := textCommands[name]; ok {
		return atom{xml: p.text(p.rawArgument(name), css, s)}
	}
	if css, ok := decorations[name]; ok {
		return atom{xml: element("mrow", ` style="`+css+`"`, p.argument(name, s))}
	}
	if accent, ok := accents[name]; ok {
		return accent.over(p.argument(name, s))
	}
	if arrow, ok := arrows[name]; ok {
		pad := func(label string) string { return element("mrow", "", space(0.4), label, space(0.4)) }
		below := ""
		if tokens := p.optional(); tokens != nil {
			below = pad(p.typeset(tokens, s.scripted()))
		}
		return attach(atom{mo(arrow, elastic), relation, true}, below, pad(p.argument(name, s.scripted())))
	}
	if size, ok := delimiterSizes[strings.TrimRight(name, "lrm")]; ok && len(name)-len(strings.TrimRight(name, "lrm")) <= 1 {
		class := map[byte]class{'l': opening, 'r': closing, 'm': relation}[name[len(name)-1]]
		return atom{xml: element("mrow", "", fence(p.delimiter(name), fmt.Sprintf(` minsize="%gem" maxsize="%[1]gem"`, size))), class: class}
	}
	return p.construct(name, s)
}

func (p *parser) construct(name string, s style) atom {
	switch name {
	case `\frac`, `\binom`, `\dfrac`, `\dbinom`, `\cfrac`, `\tfrac`, `\tbinom`:
		attributes := ""
		if name != `\frac` && name != `\binom` {
			s.display, s.script = name[1] != 't', false
			attributes = fmt.Sprintf(` displaystyle="%t" scriptlevel="0"`, s.display)
		}
		s.display, s.script = false, s.script || !s.display
		return fraction(name, p.argument(name, s), p.argument(name, s), attributes)
	case `\sqrt`:
		if tokens := p.optional(); tokens != nil {
			index := p.typeset(tokens, s.scripted())
			return atom{xml: element("mroot", "", p.argument(name, s), index)}
		}
		return atom{xml: element("msqrt", "", p.argument(name, s))}
	case `\left`:
		return p.fenced(s)
	case `\begin`:
		return p.environment(s)
	case `\operatorname`:
		limits := p.accept("*") && s.display
		s.alphabet = upright
		return atom{p.argument(name, s), operator, limits}
	case `\overset`, `\stackrel`, `\underset`:
		label := p.argument(name, s.scripted())
		base := p.argumentAtom(name, s)
		if base.limits = true; name == `\stackrel` {
			base.class = relation
		}
		if name == `\underset` {
			base = attach(base, label, "")
		} else {
			base = attach(base, "", label)
		}
		return atom{xml: base.xml, class: base.class}
	case `\not`:
		return p.negated(s)
	case `\textcolor`:
		attributes := ` mathcolor="` + p.colour(name) + `"`
		return restyled([]atom{p.argumentAtom(name, s)}, attributes)[0]
	case `\colorbox`:
		attributes := ` mathbackground="` + p.colour(name) + `" style="padding:0.2em"`
		return atom{xml: element("mrow", attributes, p.text(p.rawArgument(name), "", s))}
	case `\fbox`:
		return atom{xml: element("mrow", ` style="`+decorations[`\boxed`]+`"`, p.text(p.rawArgument(name), "", s))}
	case `\phantom`:
		return atom{xml: element("mphantom", "", p.argument(name, s))}
	case `\hphantom`:
		return atom{xml: element("mpadded", ` height="0" depth="0"`, element("mphantom", "", p.argument(name, s)))}
	case `\vphantom`:
		return atom{xml: element("mpadded", ` width="0"`, element("mphantom", "", p.argument(name, s)))}
	case `\smash`:
		p.optional()
		return atom{xml: element("mpadded", ` height="0" depth="0"`, p.argument(name, s))}
	case `\mathrlap`, `\mathclap`, `\mathllap`:
		shift := fmt.Sprintf(` style="transform:translateX(%d%%)"`, -50*strings.IndexByte("rcl", name[len(`\math`)]))
		return atom{xml: element("mpadded", ` width="0"`, element("mrow", shift, p.argument(name, s)))}
	case `\hspace`, `\kern`, `\mkern`, `\hskip`, `\mskip`, `\mspace`:
		return atom{xml: space(p.measure(name)), class: glue}
	case `\tag`:
		starred := p.accept("*")
		tokens := p.rawArgument(name)
		if !starred {
			tokens = append(append(tokenise("("), tokens...), tokenise(")")...)
		}
		return atom{xml: element("mrow", "", space(2), p.text(tokens, "", s)), class: glue}
	}
	p.fail("the TeX command %s is unknown", name)
	return atom{}
}

func fraction(command, above, below, attributes string) atom {
	isBinomial := strings.HasSuffix(command, "binom") || command == `\choose`
	rule := ""
	if isBinomial || command == `\atop` {
		rule = ` linethickness="0"`
	}
	xml := element("mfrac", rule, above, below)
	if isBinomial {
		xml = element("mrow", "", fence("(", ""), xml, fence(")", ""))
	}
	if attributes != "" {
		xml = element("mstyle", attributes, xml)
	}
	return atom{xml: xml}
}

func (a accent) over(base string) atom {
	attributes := rigid
	if a.stretch {
		attributes = elastic
	} else if a.mark == "→" {
		attributes += ` mathsize="70%"`
	}
	isBrace := a.mark == "⏞" || a.mark == "⏟"
	if a.under {
		return atom{xml: element("munder", ` accentunder="true"`, base, mo(a.mark, attributes)), limits: isBrace}
	}
	return atom{xml: element("mover", ` accent="true"`, base, mo(a.mark, attributes)), limits: isBrace}
}

func (p *parser) negated(s style) atom {
	if sym, ok := symbols()[p.peek()]; ok {
		p.next()
		if i := strings.Index(negations, sym.text); i >= 0 && len([]rune(negations[:i]))%2 == 0 {
			sym.text = string([]rune(negations[i:])[1])
		} else {
			sym.text += "\u0338"
		}
		return sym.atom(s)
	}
	a := p.argumentAtom(`\not`, s)
	a.xml = element("mrow", ` style="`+decorations[`\cancel`]+`"`, a.xml)
	return a
}

// fence returns a delimiter that grows, or nothing for an empty one.
func fence(text, attributes string) string {
	if text == "" {
		return ""
	}
	return mo(text, elastic+` symmetric="true" form="prefix"`+attributes)
}

func (p *parser) delimiter(command string) string {
	text := p.next()
	switch sym := symbols()[text]; {
	case text == ".":
		return ""
	case sym.text == "<":
		return "⟨"
	case sym.text == ">":
		return "⟩"
	case sym.class == opening, sym.class == closing, sym.text != "" && strings.Contains(`|‖∣∥/\↑↓↕⇑⇓⇕`, sym.text):
		return sym.text
	}
	p.fail("%s must be followed by a delimiter, or by a full stop for none", command)
	return ""
}

// fenced reads from after \left to the delimiter after \right.
func (p *parser) fenced(s style) atom {
	parts := []string{fence(p.delimiter(`\left`), "")}
	for {
		parts = append(parts, element("mrow", "", row(p.list(s), s)))
		switch p.next() {
		case `\middle`:
			parts = append(parts, fence(p.delimiter(`\middle`), ""))
		case `\right`:
			return atom{xml: element("mrow", "", append(parts, fence(p.delimiter(`\right`), ""))...), class: inner}
		default:
			p.fail(`a \left has no \right`)
		}
	}
}

// measure reads a length, in braces or bare, and returns it in ems.
func (p *parser) measure(command string) float64 {
	if p.accept("*"); p.peek() == "{" {
		return p.ems(p.word(command))
	}
	text := ""
	for next := p.peekRaw(); len(next) == 1 && strings.Contains("+-.0123456789 ", next); next = p.peekRaw() {
		text += p.nextRaw()
	}
	return p.ems(text + p.nextRaw() + p.nextRaw())
}

func (p *parser) ems(length string) float64 {
	units := map[string]float64{"em": 1, "ex": 0.43, "mu": 1.0 / 18, "pt": 0.1, "px": 0.075, "mm": 0.285, "cm": 2.85, "in": 7.23}
	cut := max(len(length)-2, 0)
	value, err := strconv.ParseFloat(strings.TrimSpace(length[:cut]), 64)
	ems := value * units[length[cut:]]
	if err != nil || units[length[cut:]] == 0 || !(ems >= -100 && ems <= 100) {
		p.fail("%q is not a length such as 1em or 4pt", length)
	}
	return ems
}

// text sets the argument of \text and its kin, which may hold maths in turn.
func (p *parser) text(tokens []token, css string, s style) string {
	defer p.descend()()
	const end = "end of text" // which no token can be
	p.push(append(tokens, token{end, p.line}))
	var parts []string
	var run strings.Builder
	add := func(part string) {
		if run.Len() > 0 {
			attributes := ""
			if css != "" {
				attributes = ` style="` + css + `"`
			}
			text := run.String()
			if !strings.Contains(css, "monospace") {
				text = strings.NewReplacer("---", "—", "--", "–", "``", "“", "''", "”", "'", "’").Replace(text)
			}
			parts = append(parts, element("mtext", attributes, escape(text)))
			run.Reset()
		}
		parts = append(parts, part)
	}
	for {
		if p.peekRaw() != "~" && p.peekRaw() != `\ ` && p.expand() {
			continue
		}
		text := p.nextRaw()
		inner, isText := textCommands[text]
		switch {
		case text == end:
			add("")
			return element("mrow", "", parts...)
		case text == "":
			p.fail("a command in the text lacks an argument")
		case text == " " || text == "~" || text == `\ `:
			if text == " " {
				p.skipSpaces()
			}
			run.WriteString("\u00a0") // MathML drops ordinary spaces at either end
		case text == "$":
			add(p.typeset(p.rawUntil("$"), style{script: s.script}))
		case text == `\(`:
			add(p.typeset(p.rawUntil(`\)`), style{script: s.script}))
		case isText:
			add(p.text(p.rawArgument(text), css+inner, s))
		case text == `\kern` || text == `\hspace`:
			add(space(p.measure(text)))
		case text[0] == '\\':
			run.WriteString(p.textSymbol(text))
		case text != "{" && text != "}":
			run.WriteString(text)
		}
	}
}

func (p *parser) textSymbol(command string) string {
	marks := map[string]string{`\'`: "\u0301", "\\`": "\u0300", `\^`: "\u0302", `\"`: "\u0308", `\~`: "\u0303", `\c`: "\u0327"}
	named := map[string]string{
		`\textbackslash`: `\`, `\textasciitilde`: "~", `\textasciicircum`: "^", `\textunderscore`: "_", `\textbar`: "|",
		`\textless`: "<", `\textgreater`: ">", `\textendash`: "–", `\textemdash`: "—", `\textdollar`: "$",
		`\dots`: "…", `\ldots`: "…", `\checkmark`: "✓", `\S`: "§", `\dag`: "†", `\pounds`: "£",
	}
	switch {
	case marks[command] != "":
		return p.word(command) + marks[command]
	case named[command] != "":
		return named[command]
	case len(command) == 2 && strings.Contains("#%&_${}", command[1:]):
		return command[1:]
	}
	p.fail("the TeX command %s is unknown in text; put maths between dollar signs", command)
	return ""
}
