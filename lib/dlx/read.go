package dlx

import (
	"strings"

	"github.com/cahier-go/cahier/lib/textin"
)

// ReadDLX reads the input format of Knuth's program DLX1. The first line names the
// primary columns and then, after a lone "|", the secondary ones. Each later
// line is a row, and names its columns. A line that starts with "|" is a comment.
func ReadDLX(text textin.Text) (*Problem, error) {
	p, s := New(), text.Scan()
	nextLine := func() bool {
		for s.NextLine() {
			if s.Peek() != '|' {
				return true
			}
		}
		return false
	}
	if !nextLine() {
		return nil, text.Errorf(0, "there is no line of columns").WithRemedy("name the columns on the first line, and give a row on each later one")
	}
	for secondary := false; s.More(); {
		switch name := s.Field(); {
		case name == "|" && secondary:
			return nil, s.Errorf(`this is the second "|"`).WithRemedy("one parts the primary columns from the secondary")
		case name == "|":
			secondary = true
		case strings.ContainsAny(name, "|:"):
			return nil, s.Errorf(`the name %s holds "|" or ":"`, textin.Quote(name)).
				WithRemedy(`put spaces round the "|" before the secondary columns; multiplicities are not supported`)
		default:
			if _, known := p.numberOf[name]; known {
				return nil, s.Errorf("there are two columns %s", textin.Quote(name)).WithRemedy("rename or remove one")
			}
			if p.addColumns([]string{name}, secondary); p.err != nil {
				return nil, s.Errorf("%v, which is the limit", p.err)
			}
		}
	}
	for row := int32(1); nextLine(); row++ {
		for s.More() {
			name := s.Field()
			switch c, known := p.numberOf[name]; {
			case !known && strings.Contains(name, ":"):
				return nil, s.Errorf("%s gives a column a colour, which is not supported", textin.Quote(name)).WithRemedy("use the format of DLX1")
			case !known:
				return nil, s.Errorf("there is no column %s", textin.Quote(name)).WithRemedy("add it to the first line, or mend its spelling and case")
			case p.lastRow[c] == row:
				return nil, s.Errorf("the row names %s twice", textin.Quote(name)).WithRemedy("remove one")
			case len(p.ones) == maxOnes:
				return nil, s.Errorf("the rows name more than the limit of %d columns in all", maxOnes)
			default:
				p.ones, p.lastRow[c] = append(p.ones, c), row
			}
		}
		p.ends = append(p.ends, int32(len(p.ones)))
	}
	return p, nil
}
