package mathprog

import (
	"fmt"
	"math"
	"strings"

	"github.com/cahier-go/cahier/lib/textin"
)

func (p *parser) printf(d *domain) statement {
	format := p.concatenation()
	template := format.asText()
	var arguments []*expr
	for p.accept(",") {
		x := p.setExpression()
		if x.class == logical {
			truth := x.truth
			x = symbolExpr(x.place, choose(truth, func() atom { return atom{number: 1} }, func() atom { return atom{} }))
		}
		arguments = append(arguments, symbolExpr(x.place, x.asSymbol()))
	}
	destination := func() *strings.Builder { return p.output }
	if p.is(">", ">>") {
		replace, file := p.next().is(">"), p.concatenation().asText()
		destination = func() *strings.Builder {
			name := file()
			if name == "/dev/stdout" || name == "/dev/stderr" {
				return p.output
			}
			if replace || p.files[name] == nil {
				p.write(new(strings.Builder), name, format.place) // names count as output
				p.files[name] = new(strings.Builder)
			}
			return p.files[name]
		}
	}
	p.expect(";")
	return func() {
		to := destination()
		for range d.each {
			p.write(to, expand(template(), arguments, format.place), format.place)
		}
	}
}

// expand formats as C's printf does.
func expand(template string, arguments []*expr, at place) string {
	var out strings.Builder
	for i := 0; i < len(template); i++ {
		switch c, rest := template[i], template[i+1:]; {
		case c == '\\' && rest != "":
			i++
			if k := strings.IndexByte("nt", rest[0]); k >= 0 {
				out.WriteByte("\n\t"[k])
			} else {
				out.WriteByte(rest[0])
			}
		case c != '%':
			out.WriteByte(c)
		case strings.HasPrefix(rest, "%"):
			out.WriteByte('%')
			i++
		default:
			end := specifierLength(rest)
			if end == len(rest) || !strings.Contains("difFeEgGs", rest[end:end+1]) {
				at.failWith("use %d, %i, %f, %e, %g or %s, with a width and a precision of three digits at most",
					"the format %s has a conversion that printf does not know", textin.Quote(template))
			}
			if len(arguments) == 0 {
				at.fail("the format %s needs more values than it is given", textin.Quote(template))
			}
			out.WriteString(convert("%"+rest[:end], rest[end], arguments[0]))
			arguments, i = arguments[1:], i+end+1
		}
	}
	return out.String()
}

// specifierLength measures the flags, the width and the precision.
func specifierLength(s string) int {
	end := span(s, func(c rune) bool { return strings.ContainsRune("-+ #0", c) })
	end += min(span(s[end:], isDigit), 3)
	if strings.HasPrefix(s[end:], ".") {
		end += 1 + min(span(s[end+1:], isDigit), 3)
	}
	return end
}

func convert(specifier string, verb byte, x *expr) string {
	if verb == 's' {
		return fmt.Sprintf(specifier+"s", x.symbol().plain())
	}
	v := x.asNumber()() + 0
	if verb == 'd' || verb == 'i' {
		if math.Abs(v) > 1<<62 {
			x.fail("%v is too large to print as an integer", atom{number: v})
		}
		return fmt.Sprintf(specifier+"d", int64(math.Floor(v+0.5)))
	}
	if !strings.Contains(specifier, ".") {
		specifier += ".6"
	}
	return fmt.Sprintf(specifier+string(verb), v)
}
