package manual

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestEachCommandHasARunner(t *testing.T) {
	p := Page{
		Script:   []string{"cahier grade in --out out", "cahier lab", "make all", "X=1 go test ./lib/csp"},
		Mentions: []string{"cahier lab", "cahier lab DIR", "cahier solve", "cahier handout --seed", "cahier solve --help", "!cahier doctor", "go fails"},
	}
	assert.Equal(t, []string{"cahier grade in --out out", "cahier solve --help"}, p.Commands(InProcess))
	assert.Equal(t, []string{"cahier lab", "make all", "!cahier doctor"}, p.Commands(EndToEnd))
	assert.Equal(t, []string{"X=1 go test ./lib/csp"}, p.Commands(Itself))
}
