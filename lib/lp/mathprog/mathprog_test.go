package mathprog_test

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cahier-go/cahier/internal/glpsol"
	"github.com/cahier-go/cahier/lib/lp"
	"github.com/cahier-go/cahier/lib/lp/mathprog"
	"github.com/cahier-go/cahier/lib/solver"
	"github.com/cahier-go/cahier/lib/textin"
)

func file(t testing.TB, path string) textin.Text {
	t.Helper()
	text, err := textin.ReadFile(path)
	require.NoError(t, err)
	return text
}

func solve(t *testing.T, text textin.Text) mathprog.Solution {
	t.Helper()
	program, err := mathprog.Read(t.Context(), text)
	require.NoError(t, err)
	solution, err := program.Solve(t.Context(), lp.Options{})
	require.NoError(t, err)
	return solution
}

func TestLanguagePrintsAsGlpsolDoes(t *testing.T) {
	path, err := filepath.Abs("testdata/language.mod")
	require.NoError(t, err)
	want := strings.ReplaceAll(glpsol.Run(t, "--math", path).Output, "= -0\n", "= 0\n")
	assert.Equal(t, want, solve(t, file(t, path)).Output)
}

// TestGLPKExamples needs Debian's glpk-utils.
func TestGLPKExamples(t *testing.T) {
	paths, err := filepath.Glob("/usr/share/doc/glpk-utils/examples/*.mod")
	require.NoError(t, err)
	require.Greater(t, len(paths), 50)
	slow := regexp.MustCompile(`^(hashi|huge|life_goe|magic|pentomino|planarity|tiling|trick)\.`) // seconds, for glpsol
	for _, path := range paths {
		if slow.MatchString(filepath.Base(path)) {
			continue
		}
		t.Run(filepath.Base(path), func(t *testing.T) {
			got, want := solve(t, file(t, path)), glpsol.Run(t, "--math", path)
			require.True(t, want.Optimal)
			require.Equal(t, solver.Optimal, got.Status)
			assert.InDelta(t, want.Objective, got.Objective, 1e-6*max(1, want.Objective, -want.Objective))
			if len(got.Values) == 0 {
				assert.Equal(t, want.Output, got.Output)
			}
		})
	}
}

func TestFaults(t *testing.T) {
	cases := strings.Split(file(t, "testdata/faults.txt").Body, "----\n")[1:]
	cases = append(cases,
		"display "+strings.Repeat("(", 100_000)+"\n=> nested more than 200 deep",
		"display 1"+strings.Repeat("+1", 100_000)+";\n=> operators in a row")
	for _, c := range cases {
		model, want, _ := strings.Cut(c, "\n=> ")
		_, err := mathprog.Read(t.Context(), textin.Text{Name: "a.mod", Body: model})
		assert.ErrorContains(t, err, strings.TrimSpace(want))
	}
}

func TestGraphEncodings(t *testing.T) {
	const count = `printf "%d %d", card(V), card(E); data;`
	for model, want := range map[string]string{
		`param n; set V, default 1..n; set E, within V cross V;` + count + `param n := 6; set E := (1,*) 3 6 2 (2,*) 5 4 (3,*) (4,*) 5 (5,*);`: "6 6",
		`set E, dimen 2; set V := (setof{(i,j) in E} i) union (setof{(i,j) in E} j);` + count + `set E := a1 b1, b1 c1, a1 b2;`:                "4 3",
		`set V, default {1..5}; set E, within V cross V; param a{E}, > 0;` + count + `param : E : a := 1 2 14  1 4 23  2 3 10;`:                "5 3",
	} {
		assert.Equal(t, want, solve(t, textin.FromString(model)).Output)
	}
}

func TestReportFollowsEachResult(t *testing.T) {
	program, err := mathprog.Parse(t.Context(), `var x >= 0, <= 5; maximize z: x + 1; printf "a"; solve; param p := 2 * x; set S := {z + p}; printf{s in S} "%d", s; check x < 9;`)
	require.NoError(t, err)
	for _, c := range []struct {
		upper       float64
		output, err string
	}{{5, "a16", "<nil>"}, {1, "a4", "<nil>"}, {-1, "a", "<nil>"}, {9, "a28", "check fails"}} {
		program.Model.Variables[0].Upper = c.upper
		solution, err := program.Solve(t.Context(), lp.Options{})
		assert.Contains(t, fmt.Sprint(err), c.err)
		assert.Equal(t, c.output, solution.Output)
	}
}

func TestAFaultInTheReportRepeats(t *testing.T) {
	program, err := mathprog.Parse(t.Context(), "param p; solve; display p;")
	require.NoError(t, err)
	for range 2 {
		_, err = program.Solve(t.Context(), lp.Options{})
		assert.ErrorContains(t, err, "p has no value")
	}
}

func TestTranslationCanBeInterrupted(t *testing.T) {
	ctx, cancel := context.WithTimeout(t.Context(), 10*time.Millisecond)
	defer cancel()
	_, err := mathprog.Parse(ctx, "display sum{i in 1..1e9, j in 1..1e9} 1;")
	assert.ErrorIs(t, err, context.DeadlineExceeded)
}

func FuzzRead(f *testing.F) {
	for _, path := range []string{"testdata/language.mod", "testdata/faults.txt"} {
		text, err := os.ReadFile(path)
		require.NoError(f, err)
		for seed := range strings.SplitSeq(string(text), "----\n") {
			f.Add(strings.Split(seed, "\n=> ")[0])
		}
	}
	f.Fuzz(func(t *testing.T, text string) {
		ctx, cancel := context.WithTimeout(t.Context(), 50*time.Millisecond)
		defer cancel()
		program, err := mathprog.Parse(ctx, text)
		if err == nil {
			_, err = program.Solve(ctx, lp.Options{})
		}
		if err != nil && ctx.Err() == nil {
			require.ErrorAs(t, err, new(*textin.Error))
		}
	})
}

func ExampleParse() {
	ctx := context.Background()
	program, _ := mathprog.Parse(ctx, `
		set ITEMS;
		param weight{ITEMS};
		var take{ITEMS} binary;
		maximize load: sum{i in ITEMS} weight[i] * take[i];
		s.t. limit: sum{i in ITEMS} weight[i] * take[i] <= 7;
		solve;
		printf{i in ITEMS: take[i]} "%s\n", i;
		data;
		param : ITEMS : weight := tent 5  stove 4  rope 3;`)
	solution, _ := program.Solve(ctx, lp.Options{})
	fmt.Print(solution.Objective, " ", solution.Value("take[tent]"), "\n", solution.Output)
	// Output:
	// 7 0
	// stove
	// rope
}
