package locate

import (
	"fmt"
	"go/token"
	"slices"
	"strings"

	"github.com/cahier-go/cahier/chapters"
	"github.com/cahier-go/cahier/chapters/ipynb"
	"github.com/cahier-go/cahier/internal/gotext"
)

// A call is a check of an exercise, in the notebook.
type call struct {
	cell *cell
	name string // of the answer that it is given
}

// calls finds the tokens "ch01.Name, answer)".
func (n *notebook) calls(e *chapters.Exercise) (calls []call) {
	packageName, variable, _ := strings.Cut(e.Checks, ".")
	for _, c := range n.cells {
		if c.Type != ipynb.Code || !strings.Contains(c.Source, variable) {
			continue
		}
		t := gotext.Tokens(c.Source)
		for i := 0; i+5 < len(t); i++ {
			if t[i].Text == packageName && t[i+2].Text == variable && t[i+3].Kind == token.COMMA &&
				t[i+4].Kind == token.IDENT && (t[i+5].Kind == token.RPAREN || t[i+5].Kind == token.COMMA) {
				calls = append(calls, call{c, t[i+4].Text})
			}
		}
	}
	return calls
}

func (n *notebook) code(e *chapters.Exercise) Answer {
	calls := n.calls(e)
	var check *cell
	for _, call := range calls {
		if call.name == e.Answer {
			check = call.cell
		}
	}
	answer := n.named(e, e.Answer, check)
	// The student may have given the answer a name of their own.
	for _, call := range slices.Backward(calls) {
		if call.name == e.Answer || answer.Text != "" && check != nil {
			continue
		}
		if other := n.named(e, call.name, call.cell); other.Text != "" {
			other.Notes = append(other.Notes, fmt.Sprintf("%s was graded, since the check in cell %d is given it", call.name, call.cell.position))
			return other
		}
	}
	if check == nil && answer.Text != "" {
		answer.Notes = append(answer.Notes, "the check cell is missing or changed; the course's checks were used")
	}
	return answer
}

// candidates returns the cells in which an answer to e may stand.
func (n *notebook) candidates(e *chapters.Exercise) []*cell {
	cells := n.cells
	shared := func(other *chapters.Exercise) bool { return other != e && other.Answer == e.Answer }
	if section := n.section(e); section != nil && slices.ContainsFunc(n.chapter.Exercises, shared) {
		cells = section
	}
	return slices.DeleteFunc(slices.Clone(cells), func(c *cell) bool {
		// Two answers may well be written in one cell, but not under one name.
		return c.stock || slices.ContainsFunc(n.chapter.Exercises, func(other *chapters.Exercise) bool {
			return c.marked == other.ID && (shared(other) || other.Written && c.Type != ipynb.Code)
		})
	})
}

// named finds the declaration of name that answers e. The check may be nil.
func (n *notebook) named(e *chapters.Exercise, name string, check *cell) Answer {
	answer := Answer{Exercise: e, Name: name}
	var attempts, starters []*cell
	for _, c := range n.candidates(e) {
		switch {
		case !slices.Contains(c.declares, name):
		case isStarter(c.Source, e):
			starters = append(starters, c)
		default:
			attempts = append(attempts, c)
		}
	}
	if len(attempts) == 0 {
		attempts = n.revive(e, name)
	}
	if answer.Found = len(attempts)+len(starters) > 0; len(attempts) == 0 {
		return answer
	}

	chosen := n.choose(e, attempts, check)
	after := check
	if check == nil || check.position < chosen.position {
		after = n.lastOfRun(chosen, name)
	}
	for _, starter := range starters {
		if chosen.position < starter.position && starter.position <= after.position {
			n.order = slices.DeleteFunc(n.order, func(c *cell) bool { return c == starter })
			n.order = slices.Insert(n.order, slices.Index(n.order, chosen), starter)
			if after == starter {
				after = chosen
			}
		}
	}
	answer.Text, answer.Cell, answer.After = chosen.Source, chosen.position, after.position
	switch {
	case chosen.note != "":
		answer.Notes = append(answer.Notes, chosen.note)
	case len(attempts)+len(starters) > 1:
		answer.Notes = append(answer.Notes, fmt.Sprintf("%s is declared in %d cells; the one in cell %d was graded", name, len(attempts)+len(starters), chosen.position))
	case chosen.marked != e.ID:
		answer.Notes = append(answer.Notes, fmt.Sprintf("the answer was found by its name, in cell %d", chosen.position))
	case check != nil && check.position < chosen.position || n.section(e) != nil && !slices.Contains(n.section(e), chosen):
		answer.Notes = append(answer.Notes, fmt.Sprintf("the answer has moved to cell %d", chosen.position))
	}
	return answer
}

func isStarter(code string, e *chapters.Exercise) bool {
	if strings.HasPrefix(e.Starter, "%%") { // what follows a magic is not Go
		return squeeze(code) == squeeze(e.Starter)
	}
	return gotext.Same(code, e.Starter)
}

// revive turns back into code the text cells that declare name.
func (n *notebook) revive(e *chapters.Exercise, name string) (revived []*cell) {
	for _, c := range n.candidates(e) {
		if c.Type == ipynb.Code || len(c.Source) > MaxCellSize || heads(c.Cell, e) {
			continue
		}
		code := unfence(c.Source)
		if names := gotext.Declared(code); slices.Contains(names, name) && !isStarter(code, e) {
			c.note = fmt.Sprintf("cell %d is %s, and was graded as code", c.position, c.Type)
			c.Type, c.Source, c.declares = ipynb.Code, code, names
			revived = append(revived, c)
		}
	}
	return revived
}

// unfence returns the fenced code of some Markdown, or all of it if it has none.
func unfence(markdown string) string {
	var code strings.Builder
	fenced, hasFence := false, false
	for line := range strings.Lines(markdown) {
		if strings.HasPrefix(strings.TrimSpace(line), "```") {
			fenced, hasFence = !fenced, true
		} else if fenced {
			code.WriteString(line)
		}
	}
	if !hasFence {
		return markdown
	}
	return code.String()
}

func (n *notebook) choose(e *chapters.Exercise, attempts []*cell, check *cell) *cell {
	last := func(ok func(*cell) bool) *cell {
		for _, c := range slices.Backward(attempts) {
			if ok(c) {
				return c
			}
		}
		return nil
	}
	if check != nil {
		if chosen := last(func(c *cell) bool { return c.position <= check.position }); chosen != nil {
			// The saved counts show if a cell elsewhere was run between it and the check.
			failed := slices.ContainsFunc(check.Outputs, func(o ipynb.Output) bool { return o.Type == ipynb.Error })
			for _, c := range attempts {
				if !failed && 0 < chosen.ExecutionCount && chosen.ExecutionCount < c.ExecutionCount && c.ExecutionCount < check.ExecutionCount {
					chosen = c
				}
			}
			return chosen
		}
	}
	section := n.section(e)
	for _, ok := range []func(*cell) bool{
		func(c *cell) bool { return c.marked == e.ID },
		func(c *cell) bool { return slices.Contains(section, c) },
	} {
		if chosen := last(ok); chosen != nil {
			return chosen
		}
	}
	return attempts[0]
}

// lastOfRun returns the last of the student's code cells that directly follow
// an answer, and so may be part of it.
func (n *notebook) lastOfRun(answer *cell, name string) *cell {
	last := answer
	for _, c := range n.cells[answer.position:] {
		if c.Type != ipynb.Code || c.stock || slices.Contains(c.declares, name) {
			break
		}
		last = c
	}
	return last
}
