//go:build corpus

package arith_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cahier-go/cahier/internal/corpus"
	"github.com/cahier-go/cahier/lib/arith"
	"github.com/cahier-go/cahier/lib/textin"
)

func TestCorpus(t *testing.T) {
	for _, instance := range corpus.Instances(t, "smt/", "") {
		text, err := textin.ReadFile(instance.Path)
		require.NoError(t, err)
		p, err := arith.ReadSMTLIB(text)
		require.NoError(t, err)
		r, err := arith.Solve(t.Context(), p, arith.Options{})
		require.NoError(t, err)
		require.Equal(t, strings.ToLower(instance.Answer), r.Status.String(), instance.Name)
		if r.Status.Solved() {
			require.NoError(t, p.Verify(r.Solution), instance.Name)
		}
	}
}
