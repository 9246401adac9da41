package engine

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cahier-go/cahier/render/screen"
)

const assistCell = `// A rook moves in straight lines.
type rook struct { piece; file, rank int }
type piece struct{ colour string }
// attacks reports whether r can take o.
func (r *rook) attacks(o rook) bool { return r.file == o.file || r.rank == o.rank }
rooks := []rook{{}}`

func assisted(t *testing.T) *Session {
	s := open(t)
	require.Nil(t, s.Execute(t.Context(), Request{Code: assistCell, Output: discard{}}))
	return s
}

// atCursor removes the | that marks the cursor.
func atCursor(marked string) (code string, cursor int) {
	return strings.Replace(marked, "|", "", 1), strings.Index(marked, "|")
}

func TestCompletion(t *testing.T) {
	s := assisted(t)
	for marked, want := range map[string]string{
		"strings.Fie|":                           "Fields FieldsFunc FieldsFuncSeq FieldsSeq",
		"strings.toupperS|":                      "ToUpperSpecial",
		"solver.Uns|":                            "Unsat",
		"rooks[0].|":                             "piece file rank colour attacks",
		"roo|":                                   "rook rooks",
		"strco|":                                 "strconv",
		"fallt|":                                 "fallthrough",
		"rook{ra|":                               "rank rand range",
		"for _, r := range rooks {\n\tif r.fi|":  "file",
		"for i := 0; i < len(rooks[i].col|":      "colour",
		"switch {\ncase rooks[0].att|":           "attacks",
		"func f(width int) int {\n\treturn wid|": "width",
		"func f(b *strings.Buil|":                "Builder",
		"g := func(n int) {}\nsort.Slice(rooks, func(i, j int) bool { return rooks[i].ra| })": "rank",
		"this is no Go\nrooks[0].fi|":          "file",
		"var b bytes.Buffer\nb.WriteStr|\nb.X": "WriteString",
		"import m \"math\"\nm.Sqrt2|":          "Sqrt2",
		"import \"container/l|":                "container/list",
		"%%time\nrooks[0].fi|":                 "file",
		"%res|":                                "%reset %restore",
		"?strings.Cut|":                        "Cut CutPrefix CutSuffix",
		"// roo|":                              "",
		"\"roo|":                               "",
	} {
		code, cursor := atCursor(marked)
		completion := s.Complete(code, cursor)
		var got []string
		for _, match := range completion.Matches {
			got = append(got, match.Text)
			assert.True(t, strings.HasPrefix(strings.ToLower(match.Text), strings.ToLower(code[completion.Start:completion.End])), marked)
		}
		assert.Equal(t, want, strings.Join(got, " "), marked)
	}
	assert.NotEmpty(t, s.Complete("fmt.Pr", 99).Matches, "a cursor past the end")
}

func TestHelp(t *testing.T) {
	s := assisted(t)
	for marked, want := range map[string]string{
		"rooks[0].att|acks(rook{})":          "attacks reports whether r can take o.",
		"rook|":                              "A rook moves in straight lines.",
		"rooks|":                             "var rooks []rook",
		"rook.attacks|":                      "func (*rook).attacks(o rook) bool",
		"strings.Repeat(\"a\", |":            "func strings.Repeat(s string, count int) string",
		"slices.Index(rooks, rook{file: 1}|": "first occurrence",
		"strings|":                           "Package strings implements",
		"append|":                            "appends elements",
		"var b strings.Builder; b.Grow|":     "grows b's capacity",
		"solver.Count{}.Name|":               "plural",
		"solver.Count|":                      "Value int64",
		"math.MaxInt8|":                      "Integer limit values",
		"ctx|":                               "interrupted",
		"%who|":                              "Lists your variables",
	} {
		code, cursor := atCursor(marked)
		assert.Contains(t, s.Inspect(code, cursor, 0)[screen.Text], want, marked)
	}
	assert.Nil(t, s.Inspect("unheardOf", 3, 0))
}

func TestIsComplete(t *testing.T) {
	for code, want := range map[string]Completeness{
		"": Complete, "x := 1": Complete, "func f() {}": Complete, "undefined(1)": Complete, "%who": Complete, "!ls (": Complete,
		"func f() {": Incomplete, "x := 1 +": Incomplete, "s := `a": Incomplete, "/* a": Incomplete, "f(1,": Incomplete, "%%time\nf()": Incomplete,
		"}": Invalid, "x := )": Invalid, `"open`: Invalid, "1 1": Invalid, "%nothing": Invalid,
	} {
		got, _ := IsComplete(code)
		assert.Equal(t, want, got, code)
	}
	_, indent := IsComplete("for {\n\tif a {")
	assert.Equal(t, "\t\t", indent)
}
