package handout

import (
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

// answerLines returns the room for an answer on paper.
func answerLines(e *chapters.Exercise) int {
	switch {
	case e.Lines > 0:
		return e.Lines
	case !e.Written && !strings.Contains(e.Starter, "func "): // a value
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
