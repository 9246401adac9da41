package trial

import (
	"fmt"
	"strings"

	"github.com/cahier-go/cahier/render"
	"github.com/cahier-go/cahier/render/screen"
)

// OnlyPublishedNote explains [Result.OnlyPublished].
const OnlyPublishedNote = "The published cases earn points only when the answer also works on instances that are not listed."

// Card returns the display of a result. Of a hidden part it tells only whether
// it passed.
func Card(d Declaration, r Result) render.Block {
	if r.NotAttempted() {
		return render.Doc{
			render.Textf("%v %v", render.Strong(render.Markdown(d.Title)), render.Mark(render.Grey, "not attempted")),
			render.Text("Write your answer in its cell, run that cell, then run the check again."),
			forbidden(d),
		}
	}
	return render.Doc{Headline(d, r.Score(d.Points)), Body(d, r), forbidden(d)}
}

// Headline returns the first line of a card.
func Headline(d Declaration, score float64) render.Block {
	colour, unit := render.Orange, "points"
	switch score {
	case d.Points:
		colour = render.Green
	case 0:
		colour = render.Red
	}
	if d.Points == 1 {
		unit = "point"
	}
	return render.Textf("%v %v", render.Strong(render.Markdown(d.Title)), render.Mark(colour, fmt.Sprintf("%g of %g %s", score, d.Points, unit)))
}

// Body returns what a card says below its headline.
func Body(d Declaration, r Result) render.Block {
	var list render.List
	hidden := 0
	for _, p := range r.Parts {
		name := p.Name
		if p.Hidden {
			hidden++
			name = fmt.Sprintf("hidden check %d", hidden)
		}
		switch {
		case p.Passed && p.Instances > 1 && !p.Hidden:
			list = append(list, render.Textf("%v %s (%d instances)", render.Mark(render.Green, "✓"), name, p.Instances))
		case p.Passed:
			list = append(list, render.Textf("%v %s", render.Mark(render.Green, "✓"), name))
		case p.Failure != nil:
			list = append(list, render.Textf("%v %s", render.Mark(render.Red, "✗"), name))
		default:
			list = append(list, render.Textf("%v %s (not run)", render.Mark(render.Grey, "–"), name))
		}
	}
	doc := render.Doc{list}
	if r.OnlyPublished() {
		doc = append(doc, render.Text(OnlyPublishedNote))
	} else if r.OnlyHidden() {
		doc = append(doc, render.Text("Hidden checks earn points only when the answer also passes a public one."))
	}
	if shown := r.Shown(); shown.Failure != nil {
		doc = append(doc, failureCard(d, shown))
	} else if r.Value != "" {
		doc = append(doc, labelled("Answer:", r.Value))
	}
	return doc
}

func failureCard(d Declaration, p PartResult) render.Block {
	f := p.Failure
	f.Draw()
	var doc render.Doc
	if f.Input != "" && f.Lost {
		doc = append(doc, labelled("Instance:", f.Input))
	} else if f.Input != "" {
		doc = append(doc, labelled("Smallest failing instance:", f.Input))
	}
	for _, picture := range f.Pictures {
		if picture[screen.Markdown] == "" {
			doc = append(doc, render.Code(picture[screen.Text]))
		} else {
			doc = append(doc, render.WithText(render.Markdown(picture[screen.Markdown]), picture[screen.Text]))
		}
	}
	if f.Mishap != "" {
		doc = append(doc, render.Text(f.Mishap))
	}
	if f.Expected != "" && (f.Literal || strings.Contains(f.Expected, "\n")) {
		doc = append(doc, labelled("Expected", f.Expected))
	} else if f.Expected != "" {
		doc = append(doc, render.Textf("**Expected** %s", f.Expected))
	}
	if f.Got != "" {
		doc = append(doc, labelled("Got", f.Got))
	}
	if hint := f.Hint; hint != "" || len(d.Hints) > 0 {
		if hint == "" {
			hint = d.Hints[0]
		}
		doc = append(doc, render.Markdown("**Hint.** "+hint))
	}
	return doc
}

// labelled shows code after a label: on its line if it is short.
func labelled(label, code string) render.Block {
	if len(code) > 70 || strings.ContainsAny(code, "\n\r`") || code != strings.TrimSpace(code) {
		return render.Doc{render.Strong(label), render.Code(code)}
	}
	return render.WithText(render.Markdown("**"+label+"** `"+code+"`"), label+" "+code)
}

func forbidden(d Declaration) render.Block {
	if len(d.Forbid) == 0 {
		return nil
	}
	return render.Markdown("An answer that uses `" + strings.Join(d.Forbid, "`, `") + "` is graded 0. `cahier check` looks for that; this card does not.")
}
