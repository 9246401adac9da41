package handout

import (
	"slices"
	"strings"

	"github.com/cahier-go/cahier/chapters"
	"github.com/cahier-go/cahier/internal/document"
)

// edition returns a copy of d with the blocks that this edition runs, or nil if
// it has nothing to show.
func (b *build) edition(d *document.Document) *document.Document {
	edition := *d
	edition.Blocks = nil
	for _, block := range d.Blocks {
		if block.Kind == chapters.Check && !b.Solutions {
			continue // on paper it could only say "not attempted"
		}
		if block.Kind == chapters.Check && asksForValue(block.Exercise) {
			// The model answer may compute the value, from an instance that
			// follows the seed. The key must give the value itself.
			value := block
			value.Text = block.Exercise.Answer
			edition.Blocks = append(edition.Blocks, value)
		}
		edition.Blocks = append(edition.Blocks, block)
	}
	if b.Exercises {
		for len(edition.Blocks) > 0 && edition.Blocks[len(edition.Blocks)-1].Exercise == nil {
			edition.Blocks = edition.Blocks[:len(edition.Blocks)-1]
		}
		if len(edition.Blocks) == 0 {
			return nil
		}
	}
	return &edition
}

func asksForValue(e *chapters.Exercise) bool {
	for line := range strings.Lines(e.Starter) {
		words := strings.FieldsFunc(line, func(r rune) bool { return strings.ContainsRune(" \t\n([", r) })
		if len(words) > 1 && (words[0] == "func" || words[0] == "type") && words[1] == e.Answer {
			return false
		}
	}
	return !slices.Contains(strings.Fields(e.Starter), "panic(check.Todo)")
}

// answerLines returns the room for an answer on paper.
func answerLines(e *chapters.Exercise) int {
	switch {
	case e.Lines > 0:
		return e.Lines
	case !e.Written && asksForValue(e):
		return 3
	}
	return min(5+int(2*e.Points), 16)
}

// escapeMarkdown returns Markdown that reads as text does.
func escapeMarkdown(text string) string {
	var b strings.Builder
	for _, r := range text {
		if strings.ContainsRune("\\`*_[]<>&$~!", r) {
			b.WriteByte('\\')
		}
		b.WriteRune(r)
	}
	return b.String()
}
