package engine

import (
	"context"
	"go/doc/comment"
	"strings"
	"time"

	"github.com/cahier-go/cahier/internal/lazy"
	"github.com/cahier-go/cahier/kernel/cell"
	"github.com/cahier-go/cahier/render"
	"github.com/cahier-go/cahier/render/screen"
)

// assistPatience bounds the wait for set-up or for a package to be built: the
// user is typing.
const assistPatience = 20 * time.Second

var magicPrefix = lazy.Regexp(`(?:^|\n)[ \t]*(%%?\w*)$`)

// Complete offers names for the one at cursor, a byte offset. It may be called
// while a cell runs.
func (s *Session) Complete(code string, cursor int) (completion Completion) {
	defer giveUpOnPanic()
	cursor = min(max(cursor, 0), len(code))
	completion = Completion{Start: cursor, End: cursor}
	if match := magicPrefix().FindStringSubmatch(code[:cursor]); match != nil {
		completion.Start -= len(match[1])
		for _, m := range magics() {
			if strings.HasPrefix(m.name, match[1]) {
				completion.Matches = append(completion.Matches, Match{Text: m.name, Kind: "magic", Signature: m.params})
			}
		}
		return completion
	}
	ctx, cancel := context.WithTimeout(s.ctx, assistPatience)
	defer cancel()
	b, err := s.ready(ctx)
	if err != nil {
		return completion
	}
	var found []cell.Candidate
	completion.Start, completion.End, found = s.state.Load().Complete(blankMagics(code), cursor, b.importer.under(ctx))
	for _, c := range found {
		kind := map[cell.Kind]string{cell.Package: "module", cell.Method: "function"}[c.Kind]
		if kind == "" {
			kind = string(c.Kind)
		}
		completion.Matches = append(completion.Matches, Match{Text: c.Name, Kind: kind, Signature: c.Signature})
	}
	return completion
}

// giveUpOnPanic, deferred, turns a fault on half-typed code into no answer.
func giveUpOnPanic() { _ = recover() }

var magicLine = lazy.Regexp(`(?m)^[ \t]*(%source |\?+|%.*)`)

// blankMagics hides what is not Go, and moves nothing.
func blankMagics(code string) string {
	return magicLine().ReplaceAllStringFunc(code, func(line string) string { return strings.Repeat(" ", len(line)) })
}

// Inspect describes the name at cursor, with its source if detail is positive.
// It returns nil if it knows nothing.
func (s *Session) Inspect(code string, cursor, detail int) screen.Bundle {
	ctx, cancel := context.WithTimeout(s.ctx, assistPatience)
	defer cancel()
	b, err := s.ready(ctx)
	if err != nil {
		return nil
	}
	return explain(s.state.Load(), b.importer.under(ctx), code, cursor, detail)
}

func explain(state *cell.State, packages cell.Packages, code string, cursor, detail int) screen.Bundle {
	if m := findMagic(strings.TrimSpace(code)); m != nil {
		return screen.Bundle{screen.Text: m.usage() + "\n\n" + m.help}
	}
	defer giveUpOnPanic()
	help, ok := state.Explain(blankMagics(code), cursor, packages)
	if !ok {
		return nil
	}
	if detail > 0 && help.Source != "" {
		help.Signature = strings.TrimSpace(help.Source)
	}
	doc := (&comment.Parser{LookupSym: func(_, _ string) bool { return true }}).Parse(help.Doc)
	printer := comment.Printer{
		TextWidth:  -1, // the front end wraps, and a phrase stays in one piece
		DocLinkURL: func(*comment.DocLink) string { return "" },
		HeadingID:  func(*comment.Heading) string { return "" },
	}
	signature := render.Bundle(render.Code(help.Signature))[screen.Markdown]
	return screen.Bundle{
		screen.Text:     strings.TrimSpace(help.Signature + "\n\n" + string(printer.Text(doc))),
		screen.Markdown: strings.TrimSpace(signature + "\n\n" + string(printer.Markdown(doc))),
	}
}
