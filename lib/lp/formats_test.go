package lp_test

import (
	"bytes"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cahier-go/cahier/internal/glpsol"
	"github.com/cahier-go/cahier/lib/lp"
	"github.com/cahier-go/cahier/lib/solver"
	"github.com/cahier-go/cahier/lib/textin"
)

var formats = []struct {
	flag  string // glpsol's
	write func(io.Writer, *lp.Model) error
	read  func(textin.Text) (*lp.Model, error)
}{{"--lp", lp.WriteLP, lp.ReadLP}, {"--freemps", lp.WriteMPS, lp.ReadMPS}, {"--mps", lp.WriteFixedMPS, lp.ReadMPS}}

// roundTrip writes m in each format, and has both Cahier and glpsol solve the file.
func roundTrip(t *testing.T, m *lp.Model) {
	t.Helper()
	found := tuned(t, m)
	for _, format := range formats {
		var text bytes.Buffer
		require.NoError(t, format.write(&text, m))
		back, err := format.read(textin.FromString(text.String()))
		require.NoError(t, err, text.String())
		want := found
		if back.Sense != m.Sense {
			want.Objective = -want.Objective
		}
		agree(t, want, tuned(t, back), format.flag)
		if len(m.Sets) > 0 {
			continue // GLPK has none
		}
		path := filepath.Join(t.TempDir(), "model")
		require.NoError(t, os.WriteFile(path, text.Bytes(), 0o600))
		peer := glpsol.Run(t, format.flag, path, "--nointopt")
		require.Equal(t, want.Status == solver.Optimal, peer.Optimal, text.String())
		if peer.Optimal {
			agree(t, want, lp.Result{Status: solver.Optimal, Objective: peer.Objective}, format.flag)
		}
	}
}

func TestWrittenFilesMeanTheSameToGlpsol(t *testing.T) {
	r := solver.Rand(10)
	names := []string{"", "x[1,'a b']", "end", "1st", "e1", ".5", "é", "twice", "twice", "obj", "RHS", "$a", "*", "inf", "free", "st", "constant", "MARKER", "S1", strings.Repeat("n", 300)}
	for k := range 30 * *effort {
		m := anyModel(r, r.IntN(6), r.IntN(5))
		if k%2 == 0 {
			m = anyMixedModel(r, 10+r.IntN(15), 4+r.IntN(12))
		}
		if k%10 == 0 {
			m.AddSOS2("s", 4, 2, 0, 1)
		}
		for j := range m.Variables {
			m.Variables[j].Name = names[r.IntN(len(names))]
		}
		for i := range m.Constraints {
			m.Constraints[i].Name = names[r.IntN(len(names))]
		}
		roundTrip(t, m)
	}
}

const sampleMPS = `* a comment
NAME          SAMPLE   with a remark
OBJSENSE
    MAX
ROWS
 L  LIM 1
 N  COST
 G  LIM2
 E  UP
 E  DOWN
 N  SPARE
COLUMNS
    MARKER    'MARKER'                 'INTORG'
    X ONE     COST                1.   LIM 1              1.0
              LIM2               1D1   $ a remark
    MARKER    'MARKER'                 'INTEND'
    Y         UP                 -.5   DOWN                 2
    Z         SPARE                9   COST                 3
RHS
              LIM 1                4   COST               -7
              UP                   1   DOWN                 1
RANGES
    R         LIM 1              2.5   LIM2                -3
    R         UP                   2   DOWN                -2
    OTHER     UP                  99
BOUNDS
 UP B         Y                   -1
 MI B         Z
 UI B         Z                 1e30
ENDATA
`

func TestReadMPS(t *testing.T) {
	const want = "maximise X ONE + 3 Z + 7\nLIM 1: 1.5 ≤ X ONE ≤ 4\nLIM2: 0 ≤ 10 X ONE ≤ 3\nUP: 1 ≤ -0.5 Y ≤ 3\nDOWN: -1 ≤ 2 Y ≤ 1\n0 ≤ X ONE ≤ 1 integer, Y ≤ -1, Z free integer"
	m, err := lp.ReadMPS(textin.FromString(sampleMPS))
	require.NoError(t, err)
	assert.Equal(t, want, m.String())

	const free = "name\nrows\nn cost\n\tl\tc\ncolumns\nx cost 1 c 2\nrhs\nrhs c 4\nbounds\nup x 3\nendata"
	m, err = lp.ReadMPS(textin.FromString(free))
	require.NoError(t, err)
	assert.Equal(t, "minimise x\nc: 2 x ≤ 4\n0 ≤ x ≤ 3", m.String())
}

const sampleLP = `\ a comment
MAXIMIZE value: 2x + .5 y - z + x + 4
SUBJECT TO
 c1: 3 x
     - 2e1y =< -1
 -1 <= x - z + 1 <= 5
 end: x => 0
 2 >= y
BOUNDS
 -INF <= x <= 7
 y Free
 z = 2
GENERALS x
BINARY b
SOS
 s: S2:: y:3 x:1 z:2
END`

func TestSOSMembersNeedNoWeights(t *testing.T) {
	m, err := lp.ReadMPS(textin.FromString("ROWS\n N z\nCOLUMNS\n a z 1\n b z 1\n c z 1\nSOS\n S2 set\n    c\n    a\nb\nENDATA"))
	require.NoError(t, err)
	assert.Equal(t, []lp.SOS{{Name: "set", Type: 2, Vars: []lp.Var{2, 0, 1}}}, m.Sets)
}

func TestReadLP(t *testing.T) {
	m, err := lp.ReadLP(textin.FromString(sampleLP))
	require.NoError(t, err)
	assert.Equal(t, "maximise 3 x + 0.5 y - z + 4\nc1: 3 x - 20 y ≤ -1\nc2: -2 ≤ x - z ≤ 4\nend: x ≥ 0\nc4: y ≤ 2\n"+
		"x ≤ 7 integer, y free, z = 2, 0 ≤ b ≤ 1 integer\nSOS2: x z y", m.String())
}

func TestFaultsAreLocated(t *testing.T) {
	for _, c := range [][3]string{
		{"DOWN                 2", "DAWN                 2", `17: the row "DAWN" is not declared`},
		{"-.5", "-,5", `17: expected a number, but found "-,5"`},
		{"ENDATA", "", "without ENDATA"},
		{" MI B", " SC B", `28: the kind of bound "SC"`},
		{"RANGES", "QUADOBJ", "22: the section QUADOBJ is not supported"},
		{" E  DOWN", " E  UP", `10: the row "UP" is declared twice`},
		{"DOWN                 2", "UP                   2", "17: the column \"Y\" has two entries"},
	} {
		_, err := lp.ReadMPS(textin.FromString(strings.Replace(sampleMPS, c[0], c[1], 1)))
		assert.ErrorContains(t, err, c[2])
	}
	for text, want := range map[string]string{
		"x + y":                                "1:1: expected Minimize or Maximize",
		"min x\nst\n x >= 1":                   "without End",
		"min 2 * x\nend":                       "1:7: expected +, -",
		"min x\nst\n x y >= 1\nend":            "3:4: expected +, -, <=",
		"min x\nst\n x <= y\nend":              "3:7: expected a number (variables go on the left)",
		"min x\nst\n x <= 2 y + z >= 1\nend":   "3:9: expected the end of the line",
		"min x\nst\n 1 <= x >= 2\nend":         "3:2: the two relations",
		"min x\nst\na: x >= 1\na: x <= 2\nend": "4:1: there are two constraints",
		"min 1e999 x\nend":                     "1:5: this number is too large",
	} {
		_, err := lp.ReadLP(textin.Text{Name: "a.lp", Body: text})
		assert.ErrorContains(t, err, want)
	}
}

func fuzzReader(f *testing.F, read func(textin.Text) (*lp.Model, error), sample string) {
	f.Add(sample)
	f.Fuzz(func(t *testing.T, text string) {
		m, err := read(textin.FromString(text))
		if err != nil {
			require.ErrorAs(t, err, new(*textin.Error))
			return
		}
		for _, format := range formats {
			var written strings.Builder
			require.NoError(t, format.write(&written, m))
			_, err := format.read(textin.FromString(written.String()))
			require.NoError(t, err, written.String())
		}
		_, err = lp.Solve(t.Context(), m, lp.Options{MaxNodes: 50})
		require.NoError(t, err)
	})
}

func FuzzReadMPS(f *testing.F) { fuzzReader(f, lp.ReadMPS, sampleMPS) }
func FuzzReadLP(f *testing.F)  { fuzzReader(f, lp.ReadLP, sampleLP) }
