//go:build corpus

package kmedian_test

import (
	"strconv"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cahier-go/cahier/internal/corpus"
	"github.com/cahier-go/cahier/lib/kmedian"
	"github.com/cahier-go/cahier/lib/textin"
)

func TestPublishedOptima(t *testing.T) {
	for _, instance := range corpus.Instances(t, "pmed/", "") {
		t.Run(instance.Name, func(t *testing.T) {
			optimum, err := strconv.ParseFloat(instance.Answer, 64)
			require.NoError(t, err)
			text, err := textin.ReadFile(instance.Path)
			require.NoError(t, err)
			m, k, err := kmedian.ReadPMed(text)
			require.NoError(t, err)
			r, err := kmedian.Solve(t.Context(), m, k, kmedian.Options{})
			require.NoError(t, err)
			assert.Equal(t, optimum, kmedian.Cost(m, r.Stations))
			assert.Equal(t, r.Bound, kmedian.LowerBound(m, k, r.Prices))
			assert.LessOrEqual(t, r.Bound, optimum)
		})
	}
}
