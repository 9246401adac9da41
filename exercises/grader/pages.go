package grader

import (
	"bytes"
	_ "embed"
	"fmt"
	"html/template"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/cahier-go/cahier/chapters"
	"github.com/cahier-go/cahier/internal/atomicfile"
	"github.com/cahier-go/cahier/internal/markup"
	"github.com/cahier-go/cahier/render"
	"github.com/cahier-go/cahier/render/screen"
)

var (
	//go:embed pages.html
	pageSource string
	//go:embed pages.css
	pageStyle string
)

// Package markup makes any input safe to put in a page.
var pageTemplates = sync.OnceValue(func() *template.Template {
	display := func(markdown, text string) template.HTML {
		return template.HTML(markup.Fragment(screen.Bundle{screen.Markdown: markdown, screen.Text: text}))
	}
	return template.Must(template.New("").Funcs(template.FuncMap{
		"style":    func() template.CSS { return template.CSS(markup.Style + pageStyle) },
		"display":  display,
		"markdown": func(source string) template.HTML { return display(source, source) },
		"code":     func(source string) template.HTML { return template.HTML(markup.Code("go", source)) },
		"inline": func(source string) template.HTML {
			converted, err := new(markup.Converter).Inline(source)
			if err != nil {
				converted = template.HTMLEscapeString(source)
			}
			return template.HTML(converted)
		},
		"number":  number,
		"rounded": func(x float64) string { return fmt.Sprintf("%.1f", x) },
		"percent": func(x float64) string { return fmt.Sprintf("%.0f%%", 100*x) },
		"shade":   shade,
	}).Parse(pageSource))
})

// shade returns the class that colours a score.
func shade(o outcome, points float64) string {
	switch {
	case o.Status == toMark || o.Status == notAttempted || o.Status == missing:
		return "blank"
	case o.Score == points:
		return "full"
	case o.Score > 0:
		return "some"
	}
	return "none"
}

func writePage(path, name string, data any) error {
	var page bytes.Buffer
	if err := pageTemplates().ExecuteTemplate(&page, name, data); err != nil {
		return err
	}
	return atomicfile.Write(path, page.Bytes(), 0o644)
}

type feedbackPage struct {
	Sheet *sheet
	Row   row
}

type summaryPage struct {
	*sheet
	Tallies      []tally
	Mean, Median float64
	Histogram    string // Markdown
	HasMarking   bool
}

func (p summaryPage) Remarks(r row) []string { return p.remarks(r) }

func (s *sheet) summaryPage(hasMarking bool) summaryPage {
	page := summaryPage{sheet: s, HasMarking: hasMarking}
	for _, c := range s.Columns {
		page.Tallies = append(page.Tallies, s.tally(c))
	}
	if len(s.Rows) == 0 || s.MaxScore == 0 {
		return page
	}
	var scores []float64
	counts := make([]int, 10)
	for _, r := range s.Rows {
		scores, page.Mean = append(scores, r.Score), page.Mean+r.Score/float64(len(s.Rows))
		counts[min(int(10*r.Score/s.MaxScore), 9)]++
	}
	slices.Sort(scores)
	page.Median = (scores[len(scores)/2] + scores[(len(scores)-1)/2]) / 2
	plot := render.Plot{Alt: "The number of students in each tenth of the scale", Height: 150, X: render.Axis{Label: "score (%)"}, Y: render.Axis{Label: "students"}}
	for tenth := range counts {
		plot.X.Names = append(plot.X.Names, fmt.Sprintf("%d+", 10*tenth))
	}
	plot.Add(render.Bars, "", render.Indexed(counts)...)
	page.Histogram = render.Bundle(plot)[screen.Markdown]
	return page
}

type writtenAnswer struct {
	Student string
	Outcome outcome
}

type markingSection struct {
	column
	Statement, Model string // Markdown
	Answers          []writtenAnswer
}

func (s *sheet) writeMarking(out string, written map[string][]writtenAnswer) error {
	var sections []markingSection
	for _, c := range s.Columns {
		if len(written[c.Key]) == 0 {
			continue
		}
		var statement []string
		for _, b := range c.chapter.Blocks {
			if b.Exercise == c.Exercise && (b.Kind == chapters.Prose || b.Kind == chapters.Statement) {
				statement = append(statement, b.Text)
			}
		}
		// Marking can go on without a model answer.
		answers, _ := c.chapter.Answers()
		sections = append(sections, markingSection{c, strings.Join(statement, "\n\n"), answers[c.ID].Prose, written[c.Key]})
	}
	if len(sections) == 0 {
		return nil
	}
	return writePage(filepath.Join(out, "marking.html"), "marking", sections)
}
