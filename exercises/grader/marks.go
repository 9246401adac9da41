package grader

import (
	"bytes"
	"cmp"
	"crypto/sha256"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"math"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/cahier-go/cahier/chapters"
	"github.com/cahier-go/cahier/internal/atomicfile"
	"github.com/cahier-go/cahier/lib/textin"
)

// marks.csv is the one report that a person edits. Grading adds rows to it, and
// never drops one that has a mark or a comment.

const marksFile = "marks.csv"

var markColumns = []string{"student", "exercise", "mark", "out_of", "comment", "version", "answer"}

type markKey struct{ student, exercise string }

type mark struct {
	given   bool
	points  float64
	outOf   float64
	comment string
	version string // of the answer that was marked
	answer  string
	extra   []string // the marker's own columns
	used    bool     // it is about a student and an exercise being graded
}

func (m *mark) hasWork() bool {
	return m.given || m.comment != "" || strings.Join(m.extra, "") != ""
}

type marks struct {
	rows  map[markKey]*mark
	extra []string // the names of the marker's own columns
}

// answerVersion starts with a letter, so that a spreadsheet leaves it alone.
func answerVersion(answer string) string {
	return fmt.Sprintf("v%.3x", sha256.Sum256([]byte(answer)))
}

// exerciseKey returns an exercise's name in the reports: "01-count-attacks".
func exerciseKey(chapter *chapters.Chapter, e *chapters.Exercise) string {
	return fmt.Sprintf("%02d-%s", chapter.Number, e.ID)
}

// asText keeps a spreadsheet from taking a field for a formula.
func asText(field string) string {
	if bare := strings.TrimLeft(field, "' \t\r\n"); bare != "" && strings.ContainsRune("=+-@", rune(bare[0])) {
		return "'" + field
	}
	return field
}

func fromText(field string) string {
	if rest, ok := strings.CutPrefix(field, "'"); ok && asText(rest) == field {
		return rest
	}
	return field
}

func readMarks(out string, all []*chapters.Chapter) (*marks, error) {
	text, err := textin.ReadFile(filepath.Join(out, marksFile))
	if errors.Is(err, fs.ErrNotExist) {
		return &marks{rows: map[markKey]*mark{}}, nil
	} else if err := cmp.Or(err, text.Doubt); err != nil { // the file is rewritten, so a guess would stay
		return nil, err
	}
	worth := map[string]float64{}
	for _, chapter := range all {
		for _, e := range chapter.Exercises {
			worth[exerciseKey(chapter, e)] = e.Points
		}
	}
	return parseMarks(text, worth)
}

// findHeader tries each separator, and skips any title rows.
func findHeader(body string) (reader *csv.Reader, header []string) {
	const maxTitleRows = 10
	for _, separator := range ",;\t" {
		reader := csv.NewReader(strings.NewReader(body))
		reader.Comma, reader.FieldsPerRecord, reader.LazyQuotes = separator, -1, true
		for range maxTitleRows {
			row, _ := reader.Read() // a row that cannot be read is no header
			header = nil
			for _, name := range row {
				if name = strings.TrimSpace(name); slices.Contains(markColumns, strings.ToLower(name)) {
					name = strings.ToLower(name)
				}
				header = append(header, name)
			}
			if slices.Contains(header, "student") && slices.Contains(header, "exercise") && slices.Contains(header, "mark") {
				return reader, header
			}
		}
	}
	return nil, nil
}

func parseMarks(text textin.Text, worth map[string]float64) (*marks, error) {
	result := &marks{rows: map[markKey]*mark{}}
	reader, header := findHeader(text.Body)
	if reader == nil {
		if strings.TrimSpace(text.Body) == "" {
			return result, nil
		}
		return nil, text.Errorf(1, "there is no row that names the columns student, exercise and mark").WithRemedy("put that row back, and save the file as CSV")
	}
	result.extra = slices.DeleteFunc(slices.Clone(header), func(name string) bool { return name == "" || slices.Contains(markColumns, name) })
	for {
		row, err := reader.Read()
		if errors.Is(err, io.EOF) {
			return result, nil
		} else if err != nil {
			return nil, text.Errorf(0, "%v", err)
		}
		line, _ := reader.FieldPos(0)
		field := func(name string) string {
			if i := slices.Index(header, name); i >= 0 && i < len(row) {
				return fromText(strings.TrimSpace(row[i]))
			}
			return ""
		}
		if slices.ContainsFunc(row, func(field string) bool { return holdsRow(field, reader.Comma, worth) }) {
			return nil, text.Errorf(line, "a quoted field runs on into the next rows").WithRemedy("end it with a quotation mark, and no space after that")
		}
		if len(row) > len(header) && strings.Join(row[len(header):], "") != "" {
			return nil, text.Errorf(line, "the row has %d fields, and the header %d", len(row), len(header)).WithRemedy("put quotes around a field that holds %q", reader.Comma)
		}
		key := markKey{norm.NFC.String(field("student")), strings.ToLower(field("exercise"))}
		m := &mark{comment: field("comment"), version: strings.ToLower(field("version")), answer: field("answer"), outOf: worth[key.exercise]}
		for _, name := range result.extra {
			m.extra = append(m.extra, field(name))
		}
		if m.given = field("mark") != ""; m.given {
			m.points, err = strconv.ParseFloat(strings.Replace(field("mark"), ",", ".", 1), 64)
			if most := cmp.Or(m.outOf, math.MaxFloat64); err != nil || math.IsNaN(m.points) || m.points < 0 || m.points > most {
				wanted := "of 0 or more"
				if m.outOf > 0 {
					wanted = fmt.Sprintf("from 0 to %g", m.outOf)
				}
				return nil, text.Errorf(line, "the mark %s is not a number %s", textin.Quote(field("mark")), wanted).WithRemedy("correct it, or leave it empty")
			}
		}
		if !m.hasWork() {
			continue
		}
		if result.rows[key] != nil {
			return nil, text.Errorf(line, "%s is marked twice for %s", textin.Quote(key.student), textin.Quote(key.exercise)).WithRemedy("delete one of the rows")
		}
		result.rows[key] = m
	}
}

// holdsRow reports whether a later line of a field names an exercise as a row does.
func holdsRow(field string, separator rune, worth map[string]float64) bool {
	_, later, _ := strings.Cut(field, "\n")
	parts := strings.Split(later, string(separator))
	return len(parts) > 1 && slices.ContainsFunc(parts, func(part string) bool {
		_, known := worth[strings.ToLower(strings.TrimSpace(part))]
		return known
	})
}

// adopt takes the rows of other for which there is none yet.
func (ms *marks) adopt(other *marks) {
	if len(ms.rows) == 0 && len(ms.extra) == 0 {
		ms.extra = other.extra
	}
	for key, m := range other.rows {
		if ms.rows[key] == nil {
			if ms.rows[key] = m; !slices.Equal(ms.extra, other.extra) {
				m.extra = nil
			}
		}
	}
}

// find returns a student's row, even if a spreadsheet has respelt the name, as
// long as that can be nobody else's.
func (ms *marks) find(key markKey, class []string) *mark {
	for _, name := range respellings(key.student) {
		loose := markKey{name, key.exercise}
		couldBe := func(other string) bool {
			spellings := respellings(other)
			return other != key.student && (other == name || slices.Contains(spellings[:], name))
		}
		if ms.rows[key] == nil && ms.rows[loose] != nil && !slices.ContainsFunc(class, couldBe) {
			ms.rows[key] = ms.rows[loose]
			delete(ms.rows, loose)
		}
	}
	return ms.rows[key]
}

// apply changes an outcome by its mark, and gives a written answer a row.
func (ms *marks) apply(key markKey, class []string, e *chapters.Exercise, o outcome) outcome {
	const excerpt = 1000 // marking.html has the whole answer
	m := ms.find(key, class)
	if m == nil && o.Status != toMark {
		return o
	} else if m == nil {
		m = &mark{outOf: e.Points}
		ms.rows[key] = m
	}
	if version := answerVersion(o.Answer); !m.given || m.version == "" {
		m.version = version
	} else if m.version != version {
		o.Notes = append(slices.Clip(o.Notes), "the answer has changed since it was marked")
	}
	if m.used, o.Comment = true, m.comment; e.Written {
		m.answer = fmt.Sprintf("%.*s", excerpt, strings.Join(strings.Fields(o.Answer), " "))
	}
	if m.given {
		if !e.Written {
			o.Notes = append(slices.Clip(o.Notes), fmt.Sprintf("marked by hand; the checks gave %g", o.Score))
		}
		o.Status, o.Score, o.Reason = marked, m.points, ""
	}
	return o
}

// keys lists the rows by exercise, which is the order in which people mark.
func (ms *marks) keys() []markKey {
	return slices.SortedFunc(maps.Keys(ms.rows), func(a, b markKey) int {
		return cmp.Or(strings.Compare(a.exercise, b.exercise), strings.Compare(a.student, b.student))
	})
}

func (ms *marks) write(out string) error {
	if len(ms.rows) == 0 {
		return nil
	}
	rows := [][]string{slices.Concat(markColumns, ms.extra)}
	for _, key := range ms.keys() {
		m, points := ms.rows[key], ""
		if m.given {
			points = number(m.points)
		}
		row := append([]string{key.student, key.exercise, points, number(m.outOf), m.comment, m.version, m.answer}, m.extra...)
		rows = append(rows, append(row, make([]string, len(rows[0])-len(row))...))
	}
	// Without a byte-order mark Excel misreads accents, and saves them so.
	return writeCSV(filepath.Join(out, marksFile), "\uFEFF", rows)
}

func writeCSV(path, start string, rows [][]string) error {
	for _, row := range rows {
		for i := range row {
			row[i] = asText(row[i])
		}
	}
	data := bytes.NewBufferString(start)
	if err := csv.NewWriter(data).WriteAll(rows); err != nil {
		return err
	}
	return atomicfile.Write(path, data.Bytes(), 0o644)
}

func round(x float64) float64 { return math.Round(x*1e4) / 1e4 }

func number(x float64) string { return strconv.FormatFloat(round(x), 'f', -1, 64) }
