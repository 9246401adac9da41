package rules

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/cahier-go/cahier/lib/solver"
)

func TestValidateFind(t *testing.T) {
	assert.NoError(t, ValidateFind(solver.FindAll, 10))
	assert.EqualError(t, ValidateFind(solver.FindAll, -1), "the option MaxSolutions is -1: use 0 for no limit")
	assert.EqualError(t, ValidateFind(3, 0), "the option Find is 3: use One, All or Count")
}
