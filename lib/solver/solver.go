package solver

import (
	"math/rand/v2"
	"strings"
)

// A Count is one measure of effort, such as the nodes of a search tree.
type Count struct {
	Name  string // plural, in lower case: "nodes", "pivots"
	Value int64
}

// Unit returns the name as it follows the value: 2 "tries", but 1 "try".
func (c Count) Unit() string {
	if c.Value != 1 {
		return c.Name
	}
	if stem, ok := strings.CutSuffix(c.Name, "ies"); ok {
		return stem + "y"
	}
	for _, ending := range []string{"ches", "shes", "sses", "xes"} {
		if strings.HasSuffix(c.Name, ending) {
			return strings.TrimSuffix(c.Name, "es")
		}
	}
	return strings.TrimSuffix(c.Name, "s")
}

// Stats is what each package's own Stats type offers to tables and reports.
type Stats interface {
	Counts() []Count
}

// Rand returns a generator whose sequence depends on seed alone.
func Rand(seed uint64) *rand.Rand {
	const stream = 0x9e3779b97f4a7c15 // any fixed value will do
	return rand.New(rand.NewPCG(seed, stream))
}
