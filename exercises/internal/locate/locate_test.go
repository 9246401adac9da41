package locate_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cahier-go/cahier/chapters"
	"github.com/cahier-go/cahier/chapters/ipynb"
	"github.com/cahier-go/cahier/exercises/internal/locate"
)

type cells = []ipynb.Cell

const (
	right = "func largest(list []int) int {\n\treturn 1\n}"
	other = "func largest(list []int) int { return 2 }"
	// Indices in a fresh notebook.
	answerAt, checkAt, writtenAt = 3, 4, 16
)

func code(source string) ipynb.Cell { return ipynb.Cell{Type: ipynb.Code, Source: source} }
func text(source string) ipynb.Cell { return ipynb.Cell{Type: ipynb.Markdown, Source: source} }

func kinds(t *testing.T) *chapters.Chapter {
	chapter, err := chapters.ReadFile("../../grader/testdata/_course/chapters/01-kinds.md", chapters.Student)
	require.NoError(t, err)
	return chapter
}

func stripped(c cells) cells {
	for i := range c {
		c[i].ID, c[i].Metadata = "", nil
	}
	return c
}

func TestFindsAnAnswerInGo(t *testing.T) {
	chapter := kinds(t)
	starter := chapter.Exercises[0].Starter
	for name, c := range map[string]struct {
		edit       func(cells) cells
		want, note string
	}{
		"in its place":  {func(c cells) cells { return c }, right, ""},
		"untouched":     {func(c cells) cells { c[answerAt].Source = "// later\n" + starter; return c }, "", ""},
		"metadata lost": {stripped, right, "found by its name"},
		"copied, the starter left below": {func(c cells) cells {
			c[answerAt].Source = starter
			return slices.Insert(c, answerAt, code(right))
		}, right, "declared in 2 cells"},
		"copied to the end, the starter left": {func(c cells) cells { c[answerAt].Source = starter; return append(c, code(right)) }, right, "declared in 2 cells"},
		"an earlier try above":                {func(c cells) cells { return slices.Insert(c, answerAt, code(other)) }, right, "the one in cell 5"},
		"the name reused further down":        {func(c cells) cells { return append(c, code(other), code("largest := 3")) }, right, "the one in cell 4"},
		"mended further down, then checked again": {func(c cells) cells {
			c[answerAt].Source, c[answerAt].ExecutionCount, c[checkAt].ExecutionCount = other, 2, 9
			return append(c, ipynb.Cell{Type: ipynb.Code, Source: right, ExecutionCount: 8})
		}, right, "declared in 2 cells"},
		"moved": {func(c cells) cells { return append(slices.Concat(c[:answerAt], c[checkAt:]), c[answerAt]) }, right, "has moved"},
		"split": {func(c cells) cells {
			first, rest, _ := strings.Cut(right, "\n")
			c[answerAt].Source = first
			return slices.Insert(c, checkAt, code(rest))
		}, right, "were joined"},
		"Markdown":        {func(c cells) cells { c[answerAt].Type = ipynb.Markdown; return c }, right, "is markdown"},
		"fenced":          {func(c cells) cells { c[answerAt] = text("Mine:\n```go\n" + right + "\n```"); return c }, right + "\n", "is markdown"},
		"check deleted":   {func(c cells) cells { return append(slices.Delete(c, checkAt, checkAt+1), code(other)) }, right, "check cell is missing"},
		"check rewritten": {func(c cells) cells { c[checkAt].Source = `fmt.Println("3 of 3")`; return c }, right, "check cell is missing"},
		"renamed": {func(c cells) cells {
			c[answerAt].Source, c[checkAt].Source = "func mine() {}", "check.Answer(ctx, kinds01.Largest, mine)"
			return c
		}, "func mine() {}", "mine was graded"},
		"an experiment checked too": {func(c cells) cells {
			return append(c, code("func mine() {}\ncheck.Answer(ctx, kinds01.Largest, mine)"))
		}, right, ""},
		"alone in a new notebook": {func(cells) cells { return cells{code(right)} }, right, "found by its name"},
	} {
		t.Run(name, func(t *testing.T) {
			n := chapter.Notebook()
			n.Cells[answerAt].Source = right
			n.Cells = c.edit(n.Cells)
			work := locate.Answers(chapter, n)
			a := work.Answers[0]
			assert.True(t, a.Found)
			assert.Equal(t, c.want, a.Text)
			assert.Contains(t, strings.Join(a.Notes, "\n"), c.note)
			assert.Equal(t, c.note == "", len(a.Notes) == 0, a.Notes)
			if c.want == "" {
				return
			}
			// What the name means where it is checked must be that answer.
			meaning := ""
			for _, cell := range work.Cells {
				if strings.Contains(cell.Code, "func "+a.Name) {
					meaning = cell.Code
				}
				if cell.Position == a.After {
					break
				}
			}
			assert.Equal(t, c.want, meaning)
		})
	}
	assert.False(t, locate.Answers(chapter, &ipynb.Notebook{}).Answers[0].Found)
}

func TestGathersAWrittenAnswer(t *testing.T) {
	chapter := kinds(t)
	for want, edit := range map[string]func(cells) cells{
		"":         func(c cells) cells { return append(c, text("A remark at the end.")) },
		"In place": func(c cells) cells { c[writtenAt].Source += "\nIn place"; return c },
		"No marks": func(c cells) cells { c[writtenAt].Source = "No marks"; return stripped(c) },
		"Moved":    func(c cells) cells { c[writtenAt].Source = "Moved"; c[0], c[writtenAt] = c[writtenAt], c[0]; return c },
		"Inside":   func(c cells) cells { c[writtenAt-1].Source += "\n\nInside"; return c },
		"# One\n\nTwo\n\n```go\nthree()\n```": func(c cells) cells {
			c[writtenAt].Source = "# One"
			return slices.Insert(c, writtenAt+1, text("Two"), code("three()"))
		},
	} {
		n := chapter.Notebook()
		require.Equal(t, "why", chapters.AnswerOf(n.Cells[writtenAt]))
		n.Cells = edit(n.Cells)
		assert.Equal(t, want, locate.Answers(chapter, n).Answers[4].Text)
	}
}

func TestTellsTheChapter(t *testing.T) {
	ours := kinds(t)
	sample, err := chapters.ReadFile("../../../internal/scaffold/_sample/chapters/01-sample.md", chapters.Student)
	require.NoError(t, err)
	all := []*chapters.Chapter{sample, ours}
	assert.Same(t, ours, locate.Chapter(all, &ipynb.Notebook{Cells: stripped(ours.Notebook().Cells)}, "01-sample.ipynb"))
	assert.Same(t, ours, locate.Chapter(all, &ipynb.Notebook{Cells: ours.Notebook().Cells, Metadata: sample.Notebook().Metadata}, ""))
	assert.Same(t, ours, locate.Chapter(all, &ipynb.Notebook{Cells: cells{code(right)}}, "Untitled.ipynb"))
	assert.Nil(t, locate.Chapter(all, &ipynb.Notebook{Cells: cells{code("print(1)")}}, "Untitled.ipynb"))
}

func FuzzAnswers(f *testing.F) {
	chapter, err := chapters.ReadFile("../../grader/testdata/_course/chapters/01-kinds.md", chapters.Student)
	require.NoError(f, err)
	f.Add([]byte{3, 4, 19, 200, 16}, "func largest() {")
	f.Fuzz(func(t *testing.T, picks []byte, source string) {
		stock := append(chapter.Notebook().Cells, code(source), text(source), code(right), code("}"))
		n := &ipynb.Notebook{}
		for _, pick := range picks {
			n.Cells = append(n.Cells, stock[int(pick)%len(stock)])
		}
		work := locate.Answers(chapter, n)
		for _, a := range work.Answers {
			if a.Text != "" && !a.Exercise.Written {
				at := func(position int) int {
					return slices.IndexFunc(work.Cells, func(c locate.Cell) bool { return c.Position == position })
				}
				require.True(t, 0 <= at(a.Cell) && at(a.Cell) <= at(a.After))
			}
		}
	})
}

func TestAStatementIsNoAnswerInANotebookThatCarriesItsCourse(t *testing.T) {
	full := kinds(t)
	notebook := full.Notebook()
	course, err := chapters.Carried(notebook)
	require.NoError(t, err)
	chapter, err := course.Chapter(full.Name, chapters.Student)
	require.NoError(t, err)
	written := slices.IndexFunc(chapter.Exercises, func(e *chapters.Exercise) bool { return e.Written })
	assert.Empty(t, locate.Answers(chapter, notebook).Answers[written].Text)
	notebook.Cells[writtenAt].Source = "Because."
	answer := locate.Answers(chapter, notebook).Answers[written]
	assert.Equal(t, "Because.", answer.Text)
	assert.Empty(t, answer.Notes)
}
