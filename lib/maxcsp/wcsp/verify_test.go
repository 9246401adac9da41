package wcsp_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cahier-go/cahier/lib/maxcsp/wcsp"
	"github.com/cahier-go/cahier/lib/textin"
)

func TestVerifyRefusesAWrongResult(t *testing.T) {
	network, err := wcsp.ReadWCNF(textin.FromString("h 1 2 0\n5 -1 0\n3 -2 0"))
	require.NoError(t, err)
	right, err := wcsp.Solve(t.Context(), network, wcsp.Options{})
	require.NoError(t, err)
	require.NoError(t, right.Verify())
	for cause, spoil := range map[string]func(*wcsp.Result){
		"costs 5, not 3":   func(r *wcsp.Result) { r.Solution = []int{1, 0} },
		"forbidden":        func(r *wcsp.Result) { r.Solution = []int{0, 0} },
		"a value for each": func(r *wcsp.Result) { r.Solution = []int{1} },
		"needs a Top":      func(r *wcsp.Result) { r.Network = nil },
	} {
		r := right
		spoil(&r)
		assert.ErrorContains(t, r.Verify(), cause)
	}
}
