package cell

import (
	"fmt"
	"go/importer"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func planAll(t *testing.T, cells ...string) (plans []*Plan) {
	state, packages := NewState(), fewPackages{importer.Default()}
	for _, text := range cells {
		plan, err := state.Plan(NewSource(text), packages)
		require.NoError(t, err, text)
		state, plans = plan.Next, append(plans, plan)
	}
	return plans
}

func TestAnUnchangedCellKeepsItsUnit(t *testing.T) {
	const text = "type t struct{ n int }\nfunc f() t { return t{1} }\nv := f()\nv.n"
	plans := planAll(t, text, "other := 1", text)
	assert.Same(t, plans[0].Unit, plans[2].Unit)
}

func TestAUnitDoesNotDependOnUnrelatedCells(t *testing.T) {
	const base, last = "func f() int { return 1 }", "var mu sync.Mutex\nf()"
	short := planAll(t, base, last)
	long := planAll(t, "c, _ := context.WithCancel(ctx)", base, "func g() int { return f() }", last)
	assert.Equal(t, short[1].Unit.Path, long[3].Unit.Path, "building ahead relies on this")
}

func TestALateCellChecksOnlyWhatItTouches(t *testing.T) {
	var cells []string
	for i := range 100 {
		cells = append(cells, fmt.Sprintf("func f%d() int { return %[1]d }\nv%[1]d := f%[1]d()", i))
	}
	plans := planAll(t, append(cells, "f7() + v8")...)
	assert.Len(t, plans[100].checker.decls, 2)
}

func TestALongChainOfCellsIsNoChainOfImports(t *testing.T) {
	cells := []string{"v0 := 0"}
	for i := range 2 * longChain {
		cells = append(cells, fmt.Sprintf("v%d := v%d", i+1, i))
	}
	plans := planAll(t, cells...)
	last, previous := plans[len(plans)-1].Unit, plans[len(plans)-2].Unit
	assert.NotContains(t, string(last.Code), previous.Path)
	assert.Contains(t, string(last.Code), previous.Storage.Path)
	assert.NotContains(t, string(previous.Storage.Code), "import")
}

func TestLimits(t *testing.T) {
	for text, want := range map[string]string{
		strings.Repeat("(", 100_000):  "nested more than 500 deep",
		strings.Repeat("a;", MaxSize): "larger than 4 MiB",
	} {
		_, err := NewState().Plan(NewSource(text), fewPackages{})
		assert.ErrorContains(t, err, want)
	}
}
