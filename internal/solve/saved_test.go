package solve

import (
	"bytes"
	"compress/gzip"
	"encoding/json"
	"io"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/unicode"

	"github.com/cahier-go/cahier/lib/textin"
)

// A sample is a small file with a known answer. TITLE marks a comment or a title.
type sample struct {
	file, body, answer string
	caseMatters        bool // by the language's standard
}

var samples = []sample{
	{file: "a.cnf", answer: "sat", body: "c TITLE\np cnf 3 3\n1 -2 0\n2 3 0\n-1 0\n"},
	{file: "old.wcnf", answer: "optimal 2", body: "c TITLE\np wcnf 3 4 100\n100 1 -2 0\n3 2 3 0\n5 -1 0\n2 -3 0\n"},
	{file: "new.wcnf", answer: "optimal 2", body: "c TITLE\nh 1 -2 0\n3 2 3 0\n5 -1 0\n2 -3 0\n"},
	{file: "a.wcsp", answer: "optimal 3", body: "TITLE 2 2 2 10\n2 2\n1 0 0 2\n0 3\n1 1\n2 0 1 0 2\n1 0 4\n1 1 2\n"},
	{file: "a.col", answer: "optimal 3", body: "c TITLE\np edge 4 4\ne 1 2\ne 2 3\ne 1 3\ne 3 4\n"},
	{file: "free.mps", answer: "optimal -12", body: "* TITLE\nNAME plan\nROWS\n N cost\n L room\nCOLUMNS\n M 'MARKER' 'INTORG'\n x cost -3 room 2\n M 'MARKER' 'INTEND'\nRHS\n rhs room 9\nBOUNDS\n UP b x 9\nENDATA\n"},
	{file: "fixed.mps", answer: "optimal -13.5", body: "* TITLE\nNAME          plan\nROWS\n N  cost\n L  room 1\nCOLUMNS\n" +
		"    x 1       cost      -3             room 1    2\nRHS\n    rhs       room 1    9\nENDATA\n"},
	{file: "a.lp", answer: "optimal 12", body: "\\ TITLE\nMaximize\n gain: 3 x\nSubject To\n room: 2 x <= 9\nGeneral\n x\nEnd\n"},
	{file: "a.mod", answer: "optimal 13.5", caseMatters: true, body: "# TITLE\nparam c;\nvar x >= 0;\nmaximize z: c * x;\ns.t. room: 2 * x <= 9;\ndata;\nparam c := 3;\nend;\n"},
	{file: "a.smt2", answer: "sat", caseMatters: true, body: "; TITLE\n(set-logic QF_LIA)\n(declare-const n Int)\n(assert (< 1 n 3))\n(check-sat)\n"},
	{file: "a.dlx", answer: "sat", body: "| TITLE\na b c | x\na b\nb c x\nc\na x\n"},
	{file: "line.sudoku", answer: "sat", body: "TITLE 1\n" + frameSudoku + "\n"},
	{file: "grid.sudoku", answer: "sat", body: "TITLE\n5 3 . | . 7 . | . . .\n6 . . | 1 9 5 | . . .\n. 9 8 | . . . | . 6 .\n------+-------+------\n8 . . | . 6 . | . . 3\n" +
		"4 . . | 8 . 3 | . . 1\n7 . . | . 2 . | . . 6\n. 6 . | . . . | 2 8 .\n. . . | 4 1 9 | . . 5\n. . . | . 8 . | . 7 9\n"},
	{file: "a.pmed", answer: "optimal 7", body: "4 4 2\n1 2 3\n2 3 4.5\n3 4 4\n1 4 20\n"},
	{file: "commas.csv", answer: "optimal 2.5", body: "TITLE\ntown,x,y\nAix,0,0\nBrest,1.5,2\nCaen,3,4.0\n"},
	{file: "semicolons.csv", answer: "optimal 2.5", body: "TITLE 2020;;\n;;\ntown;x;y\nAix;0;0\nBrest;1,5;2\nCaen;3;4,0\n"},
	{file: "sep.csv", answer: "optimal 2.5", body: "sep=;\nTITLE\n\"town\";\"x\";\"y\"\n\"Aix\";\"0\";\"0\"\n\"Brest\";\"1,5\";\"2\"\n\"Caen\";\"3\";\"4\"\n"},
	{file: "tabs.csv", answer: "optimal 2.5", body: "TITLE\ntown\tx\ty\nAix\t0\t0\nBrest\t1,5\t2\nCaen\t3\t4\n"},
}

func encoded(t testing.TB, e encoding.Encoding, body string) string {
	data, err := e.NewEncoder().String(body)
	require.NoError(t, err)
	return data
}

func gzipped(t testing.TB, body string) string {
	var b bytes.Buffer
	w, _ := gzip.NewWriterLevel(&b, gzip.HuffmanOnly)
	_, err := io.WriteString(w, body)
	require.NoError(t, err)
	require.NoError(t, w.Close())
	return b.String()
}

// savings returns the sample as people and their programs might save it.
func (s sample) savings(t testing.TB) map[string]string {
	titled := func(title string) string { return strings.ReplaceAll(s.body, "TITLE", title) }
	plain := titled("Première")
	ways := map[string]string{
		"plain": plain, "marked": "\ufeff" + plain, "gzipped": gzipped(t, plain),
		"CRLF": strings.ReplaceAll(plain, "\n", "\r\n"), "CR": strings.ReplaceAll(plain, "\n", "\r"),
		"no last line end": strings.TrimSuffix(plain, "\n"), "blank lines": "\n \n" + strings.ReplaceAll(plain, "\n", "\n\n \t\n"),
		"trailing blanks":  strings.ReplaceAll(plain, "\n", " \t\n"),
		"non-breaking":     strings.ReplaceAll(plain, " ", "\u00a0"),
		"tabs":             strings.ReplaceAll(plain, " ", "\t"),
		"UTF-16 marked":    encoded(t, unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), plain),
		"UTF-16 LE":        encoded(t, unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), plain),
		"UTF-16 BE":        encoded(t, unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), plain),
		"UTF-16 gzipped":   gzipped(t, encoded(t, unicode.UTF16(unicode.BigEndian, unicode.UseBOM), plain)),
		"Windows-1252":     encoded(t, charmap.Windows1252, plain),
		"Windows-1250":     encoded(t, charmap.Windows1250, titled("Łamigłówka")),
		"Windows-1251":     encoded(t, charmap.Windows1251, titled("Задача")),
		"Windows-1253":     encoded(t, charmap.Windows1253, titled("Πρόβλημα")),
		"Windows-932":      encoded(t, japanese.ShiftJIS, titled("ポンプ表")),
		"a Japanese title": titled("問題"),
	}
	if !s.caseMatters {
		ways["upper case"], ways["lower case"] = strings.ToUpper(plain), strings.ToLower(plain)
	}
	if s.file == "fixed.mps" { // its tabs must keep the columns
		ways["tabs"] = strings.NewReplacer("1       cost      -3             ", "1       cost\t-3\t       ").Replace(plain)
	}
	return ways
}

func (s sample) call(t testing.TB, name, data string) Call {
	call := Call{Path: "-", Stdin: strings.NewReader(data), JSON: true}
	if name != "" {
		call.Path = tempFile(t, name, data)
	}
	if strings.HasSuffix(s.file, ".csv") {
		call.Flags = map[string]string{"k": "2"}
	}
	return call
}

func TestEveryFormatHoweverItWasSaved(t *testing.T) {
	for _, s := range samples {
		for way, data := range s.savings(t) {
			for _, name := range []string{s.file, ""} { // by extension, and by content
				stdout, _, err := runText(t, s.call(t, name, data))
				var got printed
				if assert.NoError(t, err, "%s, %s, named %q", s.file, way, name) && assert.NoError(t, json.Unmarshal([]byte(stdout), &got)) {
					assert.Equal(t, s.answer, strings.TrimSpace(got.Status.String()+" "+got.Objective.String()), "%s, %s, named %q", s.file, way, name)
				}
			}
		}
	}
}

func TestNamesAreSpeltRightOrWithAWarning(t *testing.T) {
	towns := sample{file: "a.csv"}
	stdout, stderr, err := runText(t, towns.call(t, "a.csv", "Orl\xe9ans,0,0\nN\xeemes,1,1\n"))
	require.NoError(t, err)
	assert.Contains(t, stdout, "Orléans")
	assert.Empty(t, stderr)

	stdout, stderr, err = runText(t, towns.call(t, "a.csv", "Opole,0,0\nWroc\xb3aw,1,1\n"))
	require.NoError(t, err)
	assert.Contains(t, stdout, `"objective":0`)
	assert.Contains(t, stderr, `a.csv:2: the bytes "Wroc\xb3aw"`)

	_, stderr, err = runText(t, sample{}.call(t, "a.cnf", "c Wroc\xb3aw\n1 0\n"))
	require.NoError(t, err)
	assert.Empty(t, stderr)

	for way, body := range map[string]string{
		"an accent after its letter": "max\n thé\nst\n the\u0301 <= 4\nend",
		"a backslash in a character": encoded(t, japanese.ShiftJIS, "max\n 性能\nst\n 性能 + ソース <= 4\nend"),
		"symbols in Windows-1252":    encoded(t, charmap.Windows1250, "max\n mąż\nst\n mąż + mąć <= 4\nend"),
	} {
		assert.EqualValues(t, "4", runJSON(t, sample{}.call(t, "a.lp", body)).Objective, way)
	}
}

func TestPastedCharactersAreNamed(t *testing.T) {
	for file, test := range map[string][2]string{
		"a.cnf":    {"p cnf 1 1\n“1” 0", "a.cnf:2:1: .*curly quote"},
		"a.wcnf":   {"h 1\u00ad 0", "a.wcnf:1:3: .*invisible hyphen"},
		"a.wcsp":   {"p 1 2 0 ‘9’", "curly quote"},
		"a.col":    {"p edge 2 1\ne ‘1’ 2", "a.col:2:3: .*curly quote"},
		"a.mps":    {"ROWS\n N z\nCOLUMNS\n M ‘MARKER’ ‘INTORG’\nENDATA", "a.mps:4: .*curly quote"},
		"b.mps":    {"ROWS\n N z\nCOLUMNS\n x z −1\nENDATA", "b.mps:4: .*typographic minus"},
		"a.lp":     {"min\n x – y\nend", "a.lp:2:4: .*a dash"},
		"b.lp":     {"min\n x\nst\n x ≥ 1\nend", "b.lp:4:4: .*plain characters"},
		"c.lp":     {"min\n x + “y”\nend", "curly quote"},
		"a.mod":    {"printf “a”;", "a.mod:1:8: .*curly quote"},
		"b.mod":    {"var\u200b x;", "b.mod:1:4: .*invisible space"},
		"c.mod":    {"var x;\nMaximize z: x;", "c.mod:2:.*write maximize"},
		"a.smt2":   {"(declare-const x Int)\n(assert (< (− x) 1))", "a.smt2:2:.*typographic minus"},
		"b.smt2":   {"(assert “a”)", "curly quote"},
		"c.smt2":   {"(CHECK-SAT)", "lower case"},
		"a.dlx":    {"a b\n“a” b", "a.dlx:2:1: .*curly quote"},
		"a.sudoku": {"“" + frameSudoku + "”", "a.sudoku:1:1: .*curly quote"},
		"a.pmed":   {"2 1 1\n1 2 “3”", "curly quote"},
		"a.csv":    {"x,y\n1,2\n3,1\u00a0200\n", "a.csv:3: .*non-breaking space"},
	} {
		_, _, err := runText(t, sample{file: file}.call(t, file, test[0]))
		if assert.Error(t, err, file) {
			assert.Regexp(t, test[1], err.Error())
		}
	}
}

// FuzzFormatByContent checks that a format is told for a reason, or not at all.
func FuzzFormatByContent(f *testing.F) {
	for _, s := range samples {
		f.Add(s.body)
	}
	f.Fuzz(func(t *testing.T, body string) {
		text := textin.FromString(body)
		told, err := formatByContent(text)
		if err != nil {
			require.ErrorAs(t, err, new(*textin.Error))
			return
		}
		for _, other := range formats {
			require.True(t, other.name == told.name || other.sniff(text) < told.sniff(text))
		}
		again, err := formatByContent(textin.FromString(strings.ReplaceAll(text.Body, "\n", "\r\n")))
		require.NoError(t, err)
		require.Equal(t, told.name, again.name)
	})
}
