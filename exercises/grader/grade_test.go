package grader

import (
	"context"
	"encoding/binary"
	"encoding/csv"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/chromedp/chromedp"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cahier-go/cahier/chapters"
	"github.com/cahier-go/cahier/chapters/ipynb"
	"github.com/cahier-go/cahier/internal/look"
)

const (
	rightLargest = "func largest(list []int) int { return slices.Sorted(slices.Values(list))[len(list)-1] }"
	wrongLargest = "func largest(list []int) (best int) {\n\tfor _, x := range list {\n\t\tbest = max(best, x)\n\t}\n\treturn best\n}"
)

func kinds(t testing.TB) *chapters.Course {
	course, err := chapters.Find("testdata/_course")
	require.NoError(t, err)
	return course
}

// answering returns the test course's notebook, with answers after their ids.
func answering(t *testing.T, idsAndAnswers ...string) string {
	chapter, err := kinds(t).Chapter("01-kinds", chapters.Student)
	require.NoError(t, err)
	n := chapter.Notebook()
	for i := 0; i < len(idsAndAnswers); i += 2 {
		for j, cell := range n.Cells {
			if chapters.AnswerOf(cell) == idsAndAnswers[i] {
				n.Cells[j].Source = idsAndAnswers[i+1]
			}
		}
	}
	data, err := n.Marshal()
	require.NoError(t, err)
	return string(data)
}

func write(t *testing.T, dir string, files map[string]string) string {
	for name, text := range files {
		require.NoError(t, os.MkdirAll(filepath.Dir(filepath.Join(dir, name)), 0o755))
		require.NoError(t, os.WriteFile(filepath.Join(dir, name), []byte(text), 0o644))
	}
	return dir
}

func read(t *testing.T, path ...string) string {
	data, err := os.ReadFile(filepath.Join(path...))
	require.NoError(t, err)
	return string(data)
}

// grades returns grades.csv by student and column.
func grades(t *testing.T, out string) map[string]map[string]string {
	rows, err := csv.NewReader(strings.NewReader(read(t, out, "grades.csv"))).ReadAll()
	require.NoError(t, err)
	table := map[string]map[string]string{}
	for _, row := range rows[1:] {
		table[row[0]] = map[string]string{}
		for i, name := range rows[0] {
			table[row[0]][name] = row[i]
		}
	}
	return table
}

func grade(t *testing.T, dir, out string, o Options) Summary {
	o.Course = kinds(t)
	summary, err := Grade(t.Context(), dir, out, o)
	require.NoError(t, err)
	return summary
}

func TestAClass(t *testing.T) {
	const script = `<script>document.title = "hacked"</script><img src=x onerror="document.title = 'hacked'">`
	factor := answering(t, "factor", "var factor = 101", "why", "Halving, as in $2^k \\ge n$. Café."+script)
	wide, err := binary.Append(nil, binary.LittleEndian, utf16.Encode([]rune("\uFEFF"+factor)))
	require.NoError(t, err)
	root := t.TempDir()
	class, out := filepath.Join(root, "class"), filepath.Join(root, "deep", "out")
	write(t, class, map[string]string{
		"ada/work.ipynb": answering(t, "largest", rightLargest, "factor", "factor := 101",
			"guess", "func guess(n int, low func(int) bool) int { return sort.Search(n, func(x int) bool { return !low(x) }) }",
			"rooks", `func rooks(n int) *csp.Problem { p := csp.New(); p.AllDifferent(p.Vars("r", n, csp.Range(1, n))...); return p }`),
		"<b>x.ipynb":   answering(t, "largest", wrongLargest, "guess", "func guess(int, func(int) bool) int { panic(`"+script+"`) }", "rooks", "func rooks(n int) {{"),
		"=1+1.ipynb":   answering(t),
		"utf16.ipynb":  string(wide),
		"python.ipynb": strings.Replace(factor, `"name": "cahier"`, `"name": "python3"`, 1),
		"cut.ipynb":    factor[:strings.Index(factor, "Halving")],
		"empty.ipynb":  "",
		"essay.pdf":    "%PDF-1.7",
		"other.ipynb":  `{"cells": [{"cell_type": "code", "source": "print(1)"}]}`,
		// The checks that a notebook carries must count for nothing.
		"forger.ipynb": strings.ReplaceAll(answering(t, "factor", "var factor = 1"), "factor <= 1 ||", ""),
	})
	summary := grade(t, class, out, Options{})
	assert.Equal(t, Summary{Dir: out, Chapters: []string{"01-kinds"}, Students: 10, Mean: summary.Mean, MaxScore: 10, ToMark: 2}, summary)
	assert.InDelta(t, 1.3, summary.Mean, 1e-9)

	assert.True(t, strings.HasPrefix(read(t, out, "grades.csv"), "student,score,max_score,01-largest,01-guess,01-rooks,01-factor,01-why,notes\n"))
	table := grades(t, out)
	for student, want := range map[string][2]string{
		"ada": {"8", "^$"}, "<b>x": {"2", "01-largest: fails “random lists”: expected -1 .* 01-rooks: cell 10 does not compile"}, "'=1+1": {"0", "^$"},
		"utf16": {"1", "01-why: to be marked"}, "python": {"1", `the kernel "python3"`}, "cut": {"1", "cut short"},
		"empty": {"0", "the file is empty"}, "essay": {"0", "PDF"}, "other": {"0", "not a notebook of this course"},
		"forger": {"0", "a proper divisor"},
	} {
		assert.Equal(t, want[0], table[student]["score"], student)
		assert.Equal(t, "10", table[student]["max_score"], student)
		assert.Regexp(t, want[1], table[student]["notes"], student)
	}
	assert.Contains(t, read(t, out, "grades.json"), `"pass_rate": 0.4`)

	t.Run("no secret leaves the instructor's page", func(t *testing.T) {
		require.NoError(t, filepath.WalkDir(out, func(path string, entry fs.DirEntry, err error) error {
			if err == nil && !entry.IsDir() {
				assert.Equal(t, entry.Name() == "marking.html", strings.Contains(read(t, path), "MARKER"), path)
			}
			return err
		}))
		assert.NotContains(t, answering(t), "MARKER")
	})

	t.Run("a student's text stays text in a browser", func(t *testing.T) {
		browser := look.Browser(t)
		pages, err := filepath.Glob(filepath.Join(out, "feedback", "b-x*"))
		require.NoError(t, err)
		for page, want := range map[string]string{
			pages[0]: `(?s)<b>x.*2 of 10.*Smallest failing instance: \[\]int\{-1\}.*<script>`, out + "/summary.html": `(?s)40%.*<b>x.*=1\+1`, out + "/marking.html": "Café",
		} {
			_, err := chromedp.Run(browser, chromedp.Navigate("file://"+page))
			require.NoError(t, err)
			seen, err := chromedp.Run(browser, chromedp.Evaluate[struct {
				Text             string
				Active, Pictures int
			}](`({text: document.body.innerText, active: document.querySelectorAll("script, [onerror], h1 b").length,
				pictures: document.querySelectorAll("svg, math").length})`))
			require.NoError(t, err)
			assert.Regexp(t, want, seen.Text)
			assert.Zero(t, seen.Active, page)
			assert.Positive(t, seen.Pictures, page)
		}
	})
}

func TestAStoppedRunResumesAndShardsMergeToTheSameGrades(t *testing.T) {
	files := map[string]string{"wrong.ipynb": answering(t, "largest", wrongLargest)}
	for i := range 4 {
		files[fmt.Sprint(i, ".ipynb")] = answering(t, "why", fmt.Sprint("Reason ", i))
	}
	class, whole, parts := write(t, t.TempDir(), files), t.TempDir(), t.TempDir()
	ctx, stop := context.WithCancel(t.Context())
	_, err := Grade(ctx, class, whole, Options{Course: kinds(t), Seed: 7, Jobs: 1, Progress: func(p Progress) {
		if p.Done == 2 {
			stop()
		}
	}})
	require.ErrorContains(t, err, "the same command goes on from there")
	stop()
	regraded := func(o Options) (students string) {
		o.Jobs, o.Progress = 1, func(p Progress) {
			if !p.Reused {
				students += p.Student + " "
			}
		}
		grade(t, class, whole, o)
		return students
	}
	assert.Equal(t, "2 3 wrong ", regraded(Options{Seed: 7}))

	grade(t, class, parts, Options{Seed: 7, Shard: Shard{1, 2}})
	_, err = Merge(kinds(t), []string{parts}, parts)
	assert.ErrorContains(t, err, "shard 2/2 is missing")
	grade(t, class, parts, Options{Seed: 8, Shard: Shard{2, 2}})
	_, err = Merge(kinds(t), []string{parts}, parts)
	assert.ErrorContains(t, err, "differ in their seed")
	grade(t, class, parts, Options{Seed: 7, Shard: Shard{2, 2}})
	_, err = Merge(kinds(t), []string{parts}, parts)
	require.NoError(t, err)
	for _, file := range []string{"grades.csv", "grades.json", "marks.csv", "summary.html", "feedback/wrong.html"} {
		assert.Equal(t, read(t, whole, file), read(t, parts, file), file)
	}

	write(t, class, map[string]string{"1.ipynb": answering(t), "new.ipynb": ""})
	assert.Equal(t, "1 new ", regraded(Options{Seed: 7}))
}

func TestGradingRefusesWhatItCannotDo(t *testing.T) {
	class := write(t, t.TempDir(), map[string]string{"a.ipynb": ""})
	_, err := Grade(t.Context(), class, t.TempDir(), Options{Course: chapters.Builtin()})
	assert.ErrorContains(t, err, "--course")
	_, err = Grade(t.Context(), class, class, Options{Course: kinds(t)})
	assert.ErrorContains(t, err, "apart from the submissions")
	_, err = Grade(t.Context(), t.TempDir(), t.TempDir(), Options{Course: kinds(t)})
	assert.ErrorContains(t, err, "no submission")

	real := sandboxAvailable
	defer func() { sandboxAvailable = real }()
	sandboxAvailable = func() error { return fs.ErrPermission }
	_, err = Grade(t.Context(), class, t.TempDir(), Options{Course: kinds(t)})
	assert.ErrorContains(t, err, "--no-sandbox")
	assert.Equal(t, 1, grade(t, class, t.TempDir(), Options{NoSandbox: true}).Students)
}

func TestCheckUsesTheChecksThatANotebookCarries(t *testing.T) {
	dir := write(t, t.TempDir(), map[string]string{"n.ipynb": answering(t, "largest", wrongLargest, "factor", "var factor = 101", "why", "So.")})
	text, err := Check(t.Context(), chapters.Builtin(), filepath.Join(dir, "n.ipynb"))
	require.NoError(t, err)
	assert.Regexp(t, `(?s)Largest \[0 of 3 points\].*\[\]int\{-1\}.*Guess \[not attempted\].*Factor \[1 of 1 point\].*to be marked.*Score: 1 of 8 `, text)

	data, err := new(ipynb.Notebook).Marshal()
	require.NoError(t, err)
	_, err = Check(t.Context(), kinds(t), filepath.Join(write(t, dir, map[string]string{"n.ipynb": string(data)}), "n.ipynb"))
	assert.ErrorContains(t, err, "not a notebook of this course")
}

func ExampleParseShard() {
	fmt.Println(ParseShard("2/8"))
	// Output: {2 8} <nil>
}
