package wcsp

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cahier-go/cahier/lib/solver"
	"github.com/cahier-go/cahier/lib/textin"
)

const sharedTables = `random 3 2 4 100
2 2 2
-2 0 1 7 3
1 1 50
0 1 2
1 1 0
2 1 2 0 -1
0 5 0
1 2 0 1  0 99999999999999999999999
`

func TestReadSharedTables(t *testing.T) {
	n := parse(t, sharedTables)
	assert.Equal(t, int64(0+0+5), n.Cost([]int{1, 1, 1}), "the last cost of a tuple counts")
	assert.Equal(t, int64(7+2+5), n.Cost([]int{0, 0, 1}))
	assert.Equal(t, int64(7+2+5), n.Cost([]int{1, 0, 1}))
	assert.Equal(t, n.Top, n.Cost([]int{1, 1, 0}))
}

func TestWCNFHeaders(t *testing.T) {
	old := parse(t, "c old\np wcnf 3 5 10\n10 1 -2 0\n3 2\n 2 0\n4 -1 -3 0\n9 1 -1 0\n2 0\n")
	assert.Equal(t, old, parse(t, "H -2 1 0\nc new\n3 2 0\n4 -1 -3 0\n2 0"))
	assert.Equal(t, old.Top, old.Cost([]int{0, 1, 0}))
	assert.Equal(t, int64(3+4+2), old.Cost([]int{1, 0, 1}))
	assert.Equal(t, int64(10), parse(t, "p wcnf 1 1\n10 1 0").Cost([]int{0}), "without top, all are soft")
	assert.Equal(t, int64(2), parse(t, "p cnf 2 2\n1 0\n2 0\n%\n0\n").Cost([]int{0, 0}))
	assert.Equal(t, int64(12), parse(t, "p wcnf 1 2 7\n6 1 0\n6 1 0").Cost([]int{0}), "soft weights may add up past top")
}

var (
	badWCSP = map[string]string{
		"":                                  "empty",
		"p 1000000000 2 0 1":                "number of variables",
		"p 2 2 999999999999 1\n2 2":         "file ends",
		"p 2 2 0 1\n16777216 16777216":      "values in all",
		"p 1 2 0 1\n2\n1 0 0 0":             "more after",
		"p 2 2 1 1\n2 2\n2 0 0 0 0":         "twice",
		"p 2 2 1 1\n2 2\n1 0 0 1\n2 1":      "a value",
		"p 2 2 1 1\n2 2\n1 0 0 1\n1 1.5":    "whole number",
		"p 2 2 1 1\n2 2\n1 0 0 -1":          "number of tuples",
		"p 2 2 1 1\n2 2\n2 0 1 -1 salldiff": "keyword",
		"p 2 3 2 1\n2 3\n-1 0 0 0 1 1 0 -1": "other sizes",
	}
	badWCNF = map[string]string{
		"":                             "empty",
		"p wcnf 1000000000 1":          "number of variables",
		"p wcnf 2 2 9\n1 1 0":          "announces 2",
		"p wcnf 2 1 9\n1 3 0":          "a literal",
		"1 1 2":                        "closing 0",
		"-1 1 0":                       "weight",
		"1 1 0\np wcnf 1 1":            "too late",
		"99999999999999999999999 1 0":  "2^58",
		"p wcnf 1 1\n" + huge + " 1 0": "2^58",
	}
)

const huge = "900000000000000000"

func TestFaults(t *testing.T) {
	for body, cause := range badWCSP {
		_, err := ReadWCSP(textin.FromString(body))
		assert.ErrorContains(t, err, cause, body)
	}
	for body, cause := range badWCNF {
		_, err := ReadWCNF(textin.FromString(body))
		assert.ErrorContains(t, err, cause, body)
	}
}

func fuzzReader(f *testing.F, read func(textin.Text) (*Network, error), good string, bad map[string]string) {
	f.Add(good)
	for body := range bad {
		f.Add(body)
	}
	f.Fuzz(func(t *testing.T, body string) {
		n, err := read(textin.FromString(body))
		if err != nil {
			require.ErrorAs(t, err, new(*textin.Error))
			return
		}
		require.NoError(t, n.Validate())
		space := 1.0
		for _, size := range n.Sizes {
			space *= float64(size)
		}
		if space < 1000 {
			requireOptimum(t, n, bruteForce(n, nil), body)
		}
	})
}

func FuzzRead(f *testing.F) { fuzzReader(f, ReadWCSP, sharedTables, badWCSP) }

func FuzzReadWCNF(f *testing.F) {
	fuzzReader(f, ReadWCNF, randomWCNF(solver.Rand(1), 5, false), badWCNF)
}
