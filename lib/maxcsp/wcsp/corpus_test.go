//go:build corpus

package wcsp

import (
	"path/filepath"
	"strconv"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cahier-go/cahier/internal/corpus"
	"github.com/cahier-go/cahier/lib/textin"
)

func TestPublishedOptima(t *testing.T) {
	for _, instance := range corpus.Instances(t, "wcsp/", "") {
		t.Run(instance.Name, func(t *testing.T) {
			optimum, err := strconv.ParseInt(instance.Answer, 10, 64)
			require.NoError(t, err)
			text, err := textin.ReadFile(instance.Path)
			require.NoError(t, err)
			read := ReadWCSP
			if filepath.Ext(instance.Name) == ".wcnf" {
				read = ReadWCNF
			}
			n, err := read(text)
			require.NoError(t, err)
			requireOptimum(t, n, optimum, "")
		})
	}
}
