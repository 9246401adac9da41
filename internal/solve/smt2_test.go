package solve

import (
	"os/exec"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

const smtScript = `; three sorts
(declare-const |a b| Real) (declare-const n Int) (declare-const p Bool)
(assert (and p (= (* 2 |a b|) (- 1)) (= n (ite p 3 4))))
(check-sat)
`

func TestSMTSolutionAsJSON(t *testing.T) {
	for _, algorithm := range []string{"dpllt", "lazy"} {
		object := runJSON(t, Call{Path: tempFile(t, "no-extension", smtScript), Algorithm: algorithm})
		assert.JSONEq(t, `{"a b": "-1/2", "n": "3", "p": true}`, string(object.Solution))
	}
}

func TestZ3AcceptsThePrintedModel(t *testing.T) {
	stdout, _, err := runText(t, Call{Path: tempFile(t, "a.smt2", smtScript)})
	require.NoError(t, err)
	definitions, found := strings.CutPrefix(strings.TrimSuffix(stdout, ")\n"), "sat\n(")
	require.True(t, found, stdout)
	z3 := exec.CommandContext(t.Context(), "z3", "-in")
	z3.Stdin = strings.NewReader(definitions + smtScript[strings.Index(smtScript, "(assert"):])
	out, err := z3.Output()
	require.NoError(t, err, "%s", out)
	assert.Equal(t, "sat\n", string(out))
}
