package arith_test

import (
	"fmt"
	"math/rand/v2"
	"os/exec"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cahier-go/cahier/lib/arith"
	"github.com/cahier-go/cahier/lib/solver"
	"github.com/cahier-go/cahier/lib/textin"
)

// A writer makes random SMT-LIB on the numbers x0, x1, … and the Booleans p0, p1.
type writer struct {
	*rand.Rand
	sort string
	vars int
}

func (w writer) pick(choices ...string) string { return choices[w.IntN(len(choices))] }

func (w writer) constant(most int) string {
	n := fmt.Sprint(w.IntN(most + 1))
	if w.sort == "Real" && w.IntN(4) == 0 {
		n = w.pick("(/ "+n+" 3)", n+".25")
	}
	return w.pick(n, "(- "+n+")")
}

func (w writer) sum(terms, most int) string {
	sum := "(+ " + w.constant(most)
	for range terms {
		sum += fmt.Sprintf(" (* %s x%d)", w.constant(most), w.IntN(w.vars))
	}
	return sum + ")"
}

func (w writer) term(depth int) string {
	if depth == 0 {
		return w.pick(w.sum(2, 5), w.constant(9), fmt.Sprint("x", w.IntN(w.vars)))
	}
	a, b := w.term(depth-1), w.term(0)
	if w.sort == "Int" && w.IntN(2) == 0 {
		return w.pick("(div "+a+" 3)", "(mod "+a+" 4)", "(div "+a+" (- 2))", "(mod "+a+" (- 3))", "(abs "+a+")")
	}
	return w.pick("(- "+a+" "+b+" x0)", "(ite "+w.formula(0)+" "+a+" "+b+")", "(let ((x0 "+a+") (x1 x0)) "+b+")", "(twice "+a+")")
}

func (w writer) formula(depth int) string {
	if depth == 0 && w.IntN(8) == 0 {
		return w.pick("p0", "p1", "true", "false")
	}
	if depth == 0 {
		return fmt.Sprintf("(%s %s %s%s)", w.pick("<", "<=", "=", ">=", ">", "distinct"), w.term(w.IntN(4)/3), w.term(0), w.pick("", "", "", " x1"))
	}
	a, b, c := w.formula(depth-1), w.formula(w.IntN(depth)), w.formula(0)
	return w.pick("(not "+a+")", "(ite "+a+" "+b+" "+c+")",
		fmt.Sprintf("(%s %s %s%s)", w.pick("and", "or", "=>", "xor", "="), a, b, w.pick("", " "+c)))
}

func (w writer) script(assertions int, formula func() string) string {
	text := fmt.Sprintf("(declare-const p0 Bool)(declare-fun p1 () Bool)(define-fun twice ((x1 %s)) %[1]s (+ x1 x1))\n", w.sort)
	for i := range w.vars {
		text += fmt.Sprintf("(declare-const x%d %s)", i, w.sort)
	}
	for range assertions {
		text += "\n(assert " + formula() + ")"
	}
	return text + "\n(check-sat)\n"
}

// agree compares the solvers with z3 on every script that z3 settles.
func agree(t *testing.T, logic string, scripts []string, lazyToo bool) {
	t.Helper()
	z3 := exec.CommandContext(t.Context(), "z3", "-in")
	z3.Stdin = strings.NewReader("(set-option :rlimit 300000)(push)" + strings.Join(scripts, "(pop)(push)"))
	out, err := z3.Output()
	require.NoError(t, err, "z3 is needed, and scripts/test installs it: %s", out)
	answers := strings.Fields(string(out))
	require.Len(t, answers, len(scripts))
	seen := map[string]int{}
	for i, script := range scripts {
		p, err := arith.ReadSMTLIB(textin.FromString("(set-logic " + logic + ")" + script))
		require.NoError(t, err, script)
		r, err := arith.Solve(t.Context(), p, arith.Options{MaxNodes: 20000})
		require.NoError(t, err)
		require.NotEqual(t, solver.Unknown, r.Status, script)
		if seen[answers[i]]++; answers[i] != "unknown" {
			require.Equal(t, answers[i], r.Status.String(), script)
		}
		if r.Status == solver.Sat {
			require.NoError(t, p.Verify(r.Solution), script)
		}
		if lazyToo {
			lazy, err := arith.Lazy(t.Context(), p, arith.Options{})
			require.NoError(t, err)
			require.Equal(t, r.Status, lazy.Status, script)
			require.Equal(t, r.Status == solver.Sat, p.Verify(lazy.Solution) == nil, script)
		}
	}
	assert.Greater(t, min(seen["sat"], seen["unsat"]), len(scripts)/6, seen)
}

func TestFormulasAgreeWithZ3(t *testing.T) {
	for sort, logic := range map[string]string{"Real": "QF_LRA", "Int": "QF_LIA"} {
		t.Run(logic, func(t *testing.T) {
			w := writer{solver.Rand(4), sort, 4}
			var scripts []string
			for range 300 {
				scripts = append(scripts, w.script(3+w.IntN(8), func() string { return w.formula(w.IntN(3)) }))
			}
			agree(t, logic, scripts, sort == "Real")
		})
	}
}

// Thin slabs in few directions are unbounded, and defeat plain branch and bound.
func TestUnboundedIntegerProblemsAgreeWithZ3(t *testing.T) {
	w := writer{solver.Rand(5), "Int", 5}
	var scripts []string
	for range 200 {
		scripts = append(scripts, w.script(2+w.IntN(4), func() string {
			return w.pick("(= 0 "+w.sum(4, 12)+")", "(<= 1 "+w.sum(4, 12)+" 3)", "(<= 0 "+w.sum(3, 12)+")")
		}))
	}
	agree(t, "QF_LIA", scripts, false)
}

// Long coefficients take the rows of the tableau beyond a machine word.
func TestDenseSystemsWithLargeNumbersAgreeWithZ3(t *testing.T) {
	w := writer{solver.Rand(6), "Real", 6}
	var scripts []string
	for range 60 {
		most := []int{100, 1e9, 1e18}[w.IntN(3)]
		scripts = append(scripts, w.script(10+w.IntN(8), func() string { return "(" + w.pick("<", "<=") + " 0 " + w.sum(6, most) + ")" }))
	}
	agree(t, "QF_LRA", scripts, true)
}
