package chapters

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"strings"

	"github.com/cahier-go/cahier/chapters/ipynb"
)

// metadataKey is where Cahier's entries stand in the metadata of a notebook and
// of its cells.
const metadataKey = "cahier"

type notebookMetadata struct {
	Chapter string            `json:"chapter"`
	Course  map[string]string `json:"course,omitempty"` // the files that [Carried] reads
	Digest  string            `json:"digest"`           // of the cells as they were built
	Version int               `json:"version"`
}

type cellMetadata struct {
	Answer string `json:"answer"`
}

// NameOf returns the name of the chapter that a notebook says it was made
// from, or "".
func NameOf(notebook *ipynb.Notebook) string {
	var m notebookMetadata
	notebook.Metadata.Get(metadataKey, &m)
	return m.Chapter
}

// AnswerOf returns the id of the exercise that a cell is marked as answering,
// or "".
func AnswerOf(cell ipynb.Cell) string {
	var m cellMetadata
	if cell.Metadata.Get(metadataKey, &m) {
		return m.Answer
	}
	if id, ok := strings.CutPrefix(cell.ID, "answer-"); ok {
		return id
	}
	return ""
}

// Notebook returns the chapter as a notebook that has not been run. It has a
// code cell for each block that [Block.IsCode], in the same order.
func (c *Chapter) Notebook() *ipynb.Notebook {
	n := &ipynb.Notebook{}
	n.Metadata.Set("kernelspec", map[string]string{"display_name": "Go (Cahier)", "language": "go", "name": "cahier"})
	n.Metadata.Set("language_info", map[string]string{"file_extension": ".go", "mimetype": "text/x-go", "name": "go"})

	text := []string{fmt.Sprintf("# %d. %s", c.Number, c.Title)}
	if _, numbered := chapterNumber(c.Name); !numbered {
		text[0] = "# " + c.Title
	}
	endText := func() {
		if len(text) > 0 {
			n.Cells = append(n.Cells, ipynb.Cell{Type: ipynb.Markdown, Source: linkNotebooks(strings.Join(text, "\n\n"))})
			text = nil
		}
	}
	for _, b := range c.Blocks {
		if b.Kind == Heading && b.Level <= 3 || b.Kind == ExerciseTitle {
			endText()
		}
		if b.IsCode() || b.Kind == Answer {
			endText()
			n.Cells = append(n.Cells, b.cell())
		}
		if markdown := b.markdown(); markdown != "" {
			text = append(text, markdown)
		}
	}
	endText()
	n.Metadata.Set(metadataKey, notebookMetadata{Chapter: c.Name, Course: c.luggage, Digest: digest(n.Cells), Version: formatVersion})
	return n
}

func digest(cells []ipynb.Cell) string {
	hash := sha256.New()
	for _, cell := range cells {
		fmt.Fprintf(hash, "%s %q\n", cell.Type, cell.Source)
	}
	return fmt.Sprintf("%.8x", hash.Sum(nil))
}

func (b Block) cell() ipynb.Cell {
	cell := ipynb.Cell{Type: ipynb.Code, Source: b.Text}
	switch {
	case b.Kind == Answer:
		cell.ID = "answer-" + b.Exercise.ID
		cell.Metadata.Set(metadataKey, cellMetadata{Answer: b.Exercise.ID})
		if b.Exercise.Written {
			cell.Type, cell.Source = ipynb.Markdown, cmp.Or(linkNotebooks(b.Text), Unanswered)
		}
	case b.Kind == Check:
		cell.ID = "check-" + b.Exercise.ID
	case b.Fails:
		cell.Metadata.Set("tags", []string{ipynb.MayFail})
	}
	return cell
}

// markdown returns the text that a notebook shows for the block; for a cell,
// the text below it.
func (b Block) markdown() string {
	anchor := ""
	if b.Label != "" {
		anchor = `<a id="` + b.Label + `"></a>`
	}
	name := strings.TrimSpace(b.Name + " " + b.Number)
	switch b.Kind {
	case Prose:
		return b.Text
	case Heading:
		return strings.Repeat("#", b.Level) + " " + b.Title + anchor
	case ExerciseTitle:
		return fmt.Sprintf("%s %s (%s)%s", strings.Repeat("#", b.Level), b.Exercise.Heading(), b.Exercise.Worth(), anchor)
	case Listing:
		return fence(b.Language, b.Text)
	case Statement:
		if strings.HasPrefix(b.Title, "of ") {
			name += " " + b.Title
		} else if b.Title != "" {
			name += " (" + b.Title + ")"
		}
		return quote("**" + name + ".**" + anchor + afterOpening(b.Text))
	case Hint:
		return "<details><summary>Hint</summary>\n\n" + b.Text + "\n\n</details>"
	case Solution:
		return quote("**Solution.**" + afterOpening(b.Text))
	case Cell:
		if b.Number != "" {
			return "**" + name + ".**" + anchor + " " + b.Title
		}
	}
	return ""
}

// afterOpening returns markdown so that it can follow words in bold: on their
// line if it starts with a paragraph, and else below them.
func afterOpening(markdown string) string {
	for _, start := range []string{"- ", "* ", "1. ", "$$", "```", "|", ">"} {
		if strings.HasPrefix(markdown, start) {
			return "\n\n" + markdown
		}
	}
	return " " + markdown
}

func linkNotebooks(markdown string) string {
	return rewriteLinks(markdown, func(l link) string {
		if name, _, ok := chapterLink(l.target); ok && name != "" {
			l.target = strings.Replace(l.target, name+".md", name+".ipynb", 1)
		}
		return l.String()
	})
}
