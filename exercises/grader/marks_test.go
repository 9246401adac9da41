package grader

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cahier-go/cahier/lib/textin"
)

func TestMarksSurviveARegrade(t *testing.T) {
	class, out := t.TempDir(), t.TempDir()
	write(t, class, map[string]string{"=zoé.ipynb": answering(t, "why", "=A1"), "007.ipynb": answering(t, "why", "So."), "gone.ipynb": answering(t, "why", "So.")})
	assert.Equal(t, 3, grade(t, class, out, Options{}).ToMark)
	version := answerVersion("=A1")
	assert.Contains(t, read(t, out, marksFile), "'=zoé,01-why,,2,,"+version+",'=A1\n")

	// As a French spreadsheet saves it.
	write(t, out, map[string]string{marksFile: "Marks;;\r\nStudent;Exercise;Mark;Comment;Version;Marker\r\n" +
		"'=zo\xe9;01-why;1,5;\"Good; <i>brief\";" + version + ";AB\r\n\r\n7;01-why;2\r\n7;01-guess;1\r\ngone;01-why;0,5\r\n"})
	require.NoError(t, os.Remove(filepath.Join(class, "gone.ipynb")))
	for seed := range uint64(2) {
		summary := grade(t, class, out, Options{Seed: seed})
		assert.Zero(t, summary.ToMark)
		assert.Contains(t, summary.Warnings[0], `"gone"`)
		assert.Equal(t, "1.5", grades(t, out)["'=zoé"]["score"])
		assert.Equal(t, "3", grades(t, out)["007"]["score"])
		assert.Contains(t, grades(t, out)["007"]["notes"], "01-guess: marked by hand")
		assert.Contains(t, read(t, out, marksFile), "gone,01-why,0.5,")
		assert.Contains(t, read(t, out, marksFile), "Good; <i>brief,"+version+",'=A1,AB\n")
	}

	write(t, class, map[string]string{"=zoé.ipynb": answering(t, "why", "Better.")})
	grade(t, class, out, Options{})
	assert.Equal(t, "1.5", grades(t, out)["'=zoé"]["score"])
	assert.Contains(t, grades(t, out)["'=zoé"]["notes"], "has changed since it was marked")

	slip := strings.Replace(read(t, out, marksFile), "1.5", "15", 1)
	write(t, out, map[string]string{marksFile: slip})
	_, err := Grade(t.Context(), class, out, Options{Course: kinds(t)})
	assert.ErrorContains(t, err, `marks.csv:4: the mark "15" is not a number from 0 to 2`)
	assert.Equal(t, slip, read(t, out, marksFile))
}

func TestFaultyMarks(t *testing.T) {
	const header = "student,exercise,mark\n"
	for body, want := range map[string]string{
		"a,b,c":            "no row that names the columns",
		header + "a,e,NaN": `:2: the mark "NaN"`,
		"student,exercise,mark,comment\na,e,1,\"good\" \nb,e,2,\n": ":2: a quoted field runs on",
		header + "a,e,1,5":        "the row has 4 fields",
		header + "a,e,1\na,E,2\n": ":3: \"a\" is marked twice",
	} {
		_, err := parseMarks(textin.Text{Name: "m", Body: body}, map[string]float64{"e": 2})
		assert.ErrorContains(t, err, want)
	}
}

func FuzzMarks(f *testing.F) {
	f.Add("Student;Exercise;Mark;x\n'=a;e;1,5;\"b\nc\"\n")
	f.Fuzz(func(t *testing.T, body string) {
		if marks, err := parseMarks(textin.FromString(body), map[string]float64{"e": 2}); err == nil {
			for key, m := range marks.rows {
				assert.True(t, m.points >= 0 && (key.exercise != "e" || m.points <= 2))
			}
		}
		assert.Equal(t, body, fromText(asText(body)))
	})
}
