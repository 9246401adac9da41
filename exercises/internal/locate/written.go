package locate

import (
	"fmt"
	"slices"
	"strings"

	"github.com/cahier-go/cahier/chapters"
	"github.com/cahier-go/cahier/chapters/ipynb"
)

// written gathers all that the student added to an exercise's section, and to
// the cells marked as its answer wherever they are.
func (n *notebook) written(e *chapters.Exercise) Answer {
	section := n.section(e)
	cells := slices.Clone(section)
	for i, c := range n.cells {
		if c.marked == e.ID {
			cells = append(cells, n.cells[i:n.end(e, i)]...)
		}
	}
	slices.SortFunc(cells, func(a, b *cell) int { return a.position - b.position })

	answer := Answer{Exercise: e, Found: len(cells) > 0}
	var texts []string
	for _, c := range slices.Compact(cells) {
		text := c.Source
		for _, statement := range n.own(e) {
			text = strings.TrimPrefix(text, statement.Source)
		}
		text = strings.TrimSpace(strings.Replace(text, chapters.Unanswered, "", 1))
		// Without the chapter's prose, only the answer's own cell can be told from it.
		if c.stock || text == "" || n.chapter.Course.Abridged && c.marked != e.ID {
			continue
		}
		if c.Type == ipynb.Code && c.marked != e.ID {
			text = "```go\n" + text + "\n```"
		}
		if c.marked != e.ID || !slices.Contains(section, c) {
			answer.Notes = append(answer.Notes, fmt.Sprintf("cell %d was taken as part of the answer", c.position))
		}
		if strings.Contains(text, "](attachment:") {
			answer.Notes = append(answer.Notes, fmt.Sprintf("cell %d has a picture: see the notebook", c.position))
		}
		if len(text) > MaxCellSize {
			text = strings.ToValidUTF8(text[:MaxCellSize], "")
			answer.Notes = append(answer.Notes, fmt.Sprintf("cell %d is cut short here: see the notebook", c.position))
		}
		texts = append(texts, text)
	}
	answer.Text = strings.Join(texts, "\n\n")
	return answer
}
