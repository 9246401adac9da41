package grader

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/cahier-go/cahier/chapters"
	"github.com/cahier-go/cahier/exercises/internal/roster"
)

// A column is one of the exercises that count.
type column struct {
	*chapters.Exercise
	chapter *chapters.Chapter
	Key     string
}

func columnsOf(counted []*chapters.Chapter) (columns []column) {
	for _, chapter := range counted {
		for _, e := range chapter.Exercises {
			columns = append(columns, column{e, chapter, exerciseKey(chapter, e)})
		}
	}
	return columns
}

func (r record) outcome(c column) outcome {
	if o, ok := r.Chapters[c.chapter.Name].Outcomes[c.ID]; ok {
		return o
	}
	return outcome{Status: missing}
}

// A row is one student's grades, as grades.json has them.
type row struct {
	Student   string             `json:"student"`
	ID        string             `json:"id,omitempty"`
	Score     float64            `json:"score"`
	Notes     []string           `json:"notes,omitempty"`
	Page      string             `json:"feedback"`
	Exercises map[string]outcome `json:"exercises"`
}

// A sheet is the grades of a class.
type sheet struct {
	Title    string
	Seed     uint64
	Columns  []column
	MaxScore float64
	Rows     []row // without answers and feedback, which are large
}

// countedChapters returns those that were asked for, or else those that someone
// attempted, or else those that someone handed in.
func countedChapters(all []*chapters.Chapter, m manifest, out string) ([]*chapters.Chapter, error) {
	var attempted, present []string
	for _, student := range m.Students {
		r, err := load[record](recordPath(out, student))
		if err != nil {
			return nil, err
		}
		for name, c := range r.Chapters {
			if present = append(present, name); c.attempted() {
				attempted = append(attempted, name)
			}
		}
	}
	for _, names := range [][]string{m.Chapters, attempted, present} {
		if len(names) > 0 {
			return slices.DeleteFunc(slices.Clone(all), func(c *chapters.Chapter) bool { return !slices.Contains(names, c.Name) }), nil
		}
	}
	return nil, nil
}

// report writes all the reports from the records, reading one at a time.
func report(course *chapters.Course, all []*chapters.Chapter, m manifest, out string) (Summary, error) {
	counted, err := countedChapters(all, m, out)
	if err != nil {
		return Summary{}, err
	}
	marks, err := readMarks(out, all)
	if err != nil {
		return Summary{}, err
	}
	s := &sheet{Title: course.Title, Seed: m.Seed, Columns: columnsOf(counted)}
	for _, c := range s.Columns {
		s.MaxScore = round(s.MaxScore + c.Points)
	}
	written := map[string][]writtenAnswer{}
	for _, student := range m.Students {
		r, err := load[record](recordPath(out, student))
		if err != nil {
			return Summary{}, err
		}
		row := s.row(r, counted, func(c column, o outcome) outcome {
			return marks.apply(markKey{student, c.Key}, m.Students, c.Exercise, o)
		})
		if err := writePage(filepath.Join(out, filepath.FromSlash(row.Page)), "feedback", feedbackPage{s, row}); err != nil {
			return Summary{}, err
		}
		for _, c := range s.Columns {
			o := row.Exercises[c.Key]
			if c.Written && o.Answer != "" {
				written[c.Key] = append(written[c.Key], writtenAnswer{student, o})
			}
			o.Answer, o.Feedback, o.Card = "", "", ""
			row.Exercises[c.Key] = o
		}
		s.Rows = append(s.Rows, row)
	}
	for _, write := range []func() error{
		func() error { return marks.write(out) },
		func() error { return s.writeCSV(out) },
		func() error { return s.writeJSON(out) },
		func() error {
			return writePage(filepath.Join(out, "summary.html"), "summary", s.summaryPage(len(written) > 0))
		},
		func() error { return s.writeMarking(out, written) },
		func() error { return save(manifestPath(out), m) },
	} {
		if err := write(); err != nil {
			return Summary{}, err
		}
	}
	return s.summary(out, counted, marks, m), nil
}

func (s *sheet) row(r record, counted []*chapters.Chapter, mark func(column, outcome) outcome) row {
	result := row{Student: r.Student, ID: r.ID, Notes: r.Notes, Page: "feedback/" + roster.FileName(r.Student) + ".html", Exercises: map[string]outcome{}}
	for _, chapter := range counted {
		if _, ok := r.Chapters[chapter.Name]; !ok && len(r.Chapters) > 0 {
			result.Notes = append(result.Notes, "there is no notebook for "+chapter.Name)
		}
	}
	for _, c := range s.Columns {
		o := mark(c, r.outcome(c))
		result.Exercises[c.Key], result.Score = o, round(result.Score+o.Score)
	}
	return result
}

// remarks returns all that there is to say about a row, each in one line.
func (s *sheet) remarks(r row) []string {
	remarks := slices.Clone(r.Notes)
	for _, c := range s.Columns {
		o := r.Exercises[c.Key]
		if o.Status == toMark {
			o.Reason = "to be marked"
		}
		for _, text := range append([]string{o.Reason}, o.Notes...) {
			if text != "" {
				remarks = append(remarks, c.Key+": "+oneLine(text))
			}
		}
	}
	return remarks
}

func (s *sheet) writeCSV(out string) error {
	header := []string{"student", "score", "max_score"}
	for _, c := range s.Columns {
		header = append(header, c.Key)
	}
	rows := [][]string{append(header, "notes")}
	for _, r := range s.Rows {
		fields := []string{r.Student, number(r.Score), number(s.MaxScore)}
		for _, c := range s.Columns {
			fields = append(fields, number(r.Exercises[c.Key].Score))
		}
		// Where the semicolon separates fields, one in a note would start a new one.
		notes := strings.ReplaceAll(strings.Join(s.remarks(r), " | "), ";", ",")
		rows = append(rows, append(fields, notes))
	}
	return writeCSV(filepath.Join(out, "grades.csv"), "", rows)
}

func (s *sheet) writeJSON(out string) error {
	type exercise struct {
		ID       string  `json:"id"`
		Title    string  `json:"title"`
		Points   float64 `json:"points"`
		Written  bool    `json:"written"`
		PassRate float64 `json:"pass_rate"`
		Mean     float64 `json:"mean"`
	}
	exercises := []exercise{}
	for _, c := range s.Columns {
		t := s.tally(c)
		exercises = append(exercises, exercise{c.Key, c.Title, c.Points, c.Written, t.PassRate, t.Mean})
	}
	return save(filepath.Join(out, "grades.json"), struct {
		Version   int        `json:"version"`
		Seed      uint64     `json:"seed"`
		MaxScore  float64    `json:"max_score"`
		Exercises []exercise `json:"exercises"`
		Students  []row      `json:"students"`
	}{formatVersion, s.Seed, s.MaxScore, exercises, append([]row{}, s.Rows...)})
}

// A tally is how the class did on one exercise.
type tally struct {
	column
	Full, Some, None, Absent, ToMark int
	PassRate, Mean                   float64
}

func (s *sheet) tally(c column) tally {
	t := tally{column: c}
	for _, r := range s.Rows {
		switch o := r.Exercises[c.Key]; {
		case o.Status == toMark:
			t.ToMark++
		case o.Status == notAttempted || o.Status == missing:
			t.Absent++
		case o.Score == c.Points:
			t.Full++
		case o.Score > 0:
			t.Some++
		default:
			t.None++
		}
		t.Mean += r.Exercises[c.Key].Score
	}
	students := float64(max(len(s.Rows), 1))
	t.PassRate, t.Mean = round(float64(t.Full)/students), round(t.Mean/students)
	return t
}

func (s *sheet) summary(out string, counted []*chapters.Chapter, marks *marks, m manifest) Summary {
	summary := Summary{Dir: out, Students: len(s.Rows), MaxScore: s.MaxScore}
	warn := func(format string, args ...any) {
		summary.Warnings = append(summary.Warnings, fmt.Sprintf(format, args...))
	}
	for _, chapter := range counted {
		summary.Chapters = append(summary.Chapters, chapter.Name)
	}
	for _, c := range s.Columns {
		t := s.tally(c)
		summary.Mean, summary.ToMark = summary.Mean+t.Mean, summary.ToMark+t.ToMark
	}
	if len(counted) == 0 && len(s.Rows) > 0 {
		warn("no submission holds a notebook of this course; is --course right?")
	}
	if len(counted) > 1 && len(m.Chapters) == 0 {
		warn("every chapter that someone attempted counts for everyone; --chapter chooses")
	}
	for _, key := range marks.keys() {
		if !marks.rows[key].used {
			warn("%s has a row for %q and %q, which matches nothing graded; it is kept", marksFile, key.student, key.exercise)
		}
	}
	if pages, _ := os.ReadDir(filepath.Join(out, "feedback")); len(pages) > len(s.Rows) {
		warn("feedback/ also has %d pages from earlier runs, for students who are not in this one", len(pages)-len(s.Rows))
	}
	return summary
}
