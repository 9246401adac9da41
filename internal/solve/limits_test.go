package solve

import (
	"runtime"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
)

// allocated returns the bytes that f asks for in all, which bounds its peak.
func allocated(f func()) uint64 {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	f()
	runtime.ReadMemStats(&after)
	return after.TotalAlloc - before.TotalAlloc
}

func TestInputPastALimitIsRefusedInLittleMemory(t *testing.T) {
	deep := func(open, inside string) string {
		return strings.Repeat(open, 100_000) + inside + strings.Repeat(")", 100_000)
	}
	for file, test := range map[string][2]string{
		"variables.cnf":  {"p cnf 1000000000 1\n1 0", "from 0 to 10000000"},
		"clauses.cnf":    {"p cnf 1 1000000000\n1 0", "the file has 1"},
		"variables.wcnf": {"p wcnf 1000000000 1 5\n1 1 0", "from 0 to 4194304"},
		"clauses.wcnf":   {"p wcnf 1 1000000000 5\n1 1 0", "the file has 1"},
		"variables.wcsp": {"a 1000000000 2 0 5", "from 0 to 4194304"},
		"values.wcsp":    {"a 1 2 0 5\n1000000000", "from 1 to 16777216"},
		"functions.wcsp": {"a 1 2 1000000000 5\n2", "the file ends"},
		"tuples.wcsp":    {"a 1 2 1 5\n2\n1 0 0 1000000000", "to 16777216"},
		"vertices.col":   {"p edge 1000000000 1\ne 1 2", "from 0 to 1048576"},
		"edges.col":      {"p edge 2 1000000000\ne 1 2", "from 0 to 16777216"},
		"vertices.pmed":  {"1000000000 1 1\n1 2 3", "from 1 to 10000"},
		"edges.pmed":     {"2 1000000000 1\n1 2 3", "the file ends"},
		"loose.pmed":     {"10000 1 1\n1 2 3", "no path"},
		"deep.smt2":      {"(assert " + deep("(not ", "true") + ")", "nested more than 20000"},
		"deep.mod":       {"display " + deep("(", "1") + ";", "nested more than 200"},
		"range.mod":      {"set S := 1..1e9; var x{S}; minimize z: sum{i in S} x[i];", "10000000 members"},
		"square.mod":     {"set S := 1..1e5; var x; s.t. c{i in S, j in S}: x >= i;", "10000000 members"},
		"triangle.mod":   {"display card(setof{i in 1..1e5, j in i..1e5} (i,j));", "10000000 members"},
		"shown.mod":      {"set S := 1..1e9; display S;", "10000000 members"},
		"line.mps":       {"ROWS\n" + strings.Repeat("1 ", 1<<20), "65536 bytes"},
		"line.csv":       {strings.Repeat("1,", 1<<20), "1048576 bytes"},
		"line.sudoku":    {strings.Repeat("1", 1<<20), "625 cells"},
	} {
		call := sample{file: file}.call(t, file, test[0])
		assert.Less(t, allocated(func() {
			_, _, err := runText(t, call)
			assert.ErrorContains(t, err, test[1], file)
		}), uint64(100<<20), file)
	}
}

func TestAClauseOrAListCannotGoOnForEver(t *testing.T) {
	for file, test := range map[string][2]string{
		"a.cnf":  {strings.Repeat("1 ", 10_000_001), "limit of 10000000 literals"},
		"a.wcnf": {strings.Repeat("1 ", 1<<22+2), "limit of 4194304 literals"},
		"a.lp":   {"min\n" + strings.Repeat("x+", 32<<20+1), "limit of 64 MiB"},
		"a.smt2": {"(assert (and " + strings.Repeat("a ", 1_000_000), "limit of 1000000 members"},
		"a.mod":  {"display " + strings.Repeat("1,", 1_000_001), "limit of 2000000 words"},
	} {
		_, _, err := runText(t, sample{file: file}.call(t, file, test[0]))
		assert.ErrorContains(t, err, test[1], file)
	}
}

func TestTheTextbookSearchesRefuseAVastNetwork(t *testing.T) {
	_, _, err := runText(t, Call{Path: tempFile(t, "a.wcnf", "p wcnf 4194304 1 5\n1 1 0"), Algorithm: "disjoint"})
	assert.ErrorContains(t, err, "use the tuned engine")
}

func TestAHeaderWithinTheLimitsCostsLittle(t *testing.T) {
	for file, body := range map[string]string{
		"a.wcnf":     "p wcnf 4194304 1 5\n1 4194304 0",
		"unary.wcsp": "a 1 16777216 1 5\n16777216\n1 0 1 1\n7 0",
		"pair.wcsp":  "a 2 8192 1 5\n8192 8192\n2 0 1 1 1\n7 7 0",
	} {
		call := Call{Path: tempFile(t, file, body)}
		assert.Less(t, allocated(func() {
			stdout, _, err := runText(t, call)
			assert.NoError(t, err)
			assert.Regexp(t, "^o 0\n|objective: 0\n", stdout[:min(len(stdout), 100)])
		}), uint64(250<<20), file)
	}
}
