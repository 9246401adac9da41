package solve

import (
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
)

func FuzzCall(f *testing.F) {
	for _, seed := range []string{"10", "0.5", "2m30s", "NaN", "a.cnf --json --time-limit=1s --seed 7", "--k 3 -"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if limit, err := parseTimeLimit(text); err == nil {
			again, err := parseTimeLimit(limit.String())
			require.NoError(t, err)
			require.Equal(t, limit, again)
		}
		args := strings.Split(text, " ")
		if call, ok := PlainCall(args); ok {
			require.Contains(t, args, call.Path)
			require.GreaterOrEqual(t, call.TimeLimit, time.Duration(0))
		}
	})
}
