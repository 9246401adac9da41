package boolean_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cahier-go/cahier/lib/boolean"
	"github.com/cahier-go/cahier/lib/internal/cnftest"
	"github.com/cahier-go/cahier/lib/solver"
	"github.com/cahier-go/cahier/lib/textin"
)

func TestParse(t *testing.T) {
	for text, want := range map[string]string{
		"":                               "true",
		"true":                           "true",
		"⊥":                              "false",
		"(a ∨ ¬b ∨ c) ∧ b":               "(a ∨ ¬b ∨ c) ∧ b",
		"(a||!b||c)&&b":                  "(a ∨ ¬b ∨ c) ∧ b",
		`(a \/ ~b) /\ -c`:                "(a ∨ ¬b) ∧ ¬c",
		"(a OR not b) And notable":       "(a ∨ ¬b) ∧ notable",
		"a | a | !a":                     "(a ∨ a ∨ ¬a)",
		"pluie & dehors => parapluie":    "(¬pluie ∨ ¬dehors ∨ parapluie)",
		"p[1,2] | !p[i], q":              "(p[1,2] ∨ ¬p[i]) ∧ q",
		"a -> b -> c":                    "(¬a ∨ ¬b ∨ c)",
		"a & b -> false":                 "(¬a ∨ ¬b)",
		"a | b & c":                      "(a ∨ b) ∧ (a ∨ c)",
		"a ⊕ b":                          "(a ∨ b) ∧ (¬a ∨ ¬b)",
		"a | b // one\n!a # two\nc; d,e": "(a ∨ b) ∧ ¬a ∧ c ∧ d ∧ e",
		"(a |\n b)\r\n & c":              "(a ∨ b) ∧ c",
		"été\u00a0∨ x₁ ∨ y'":             "(été ∨ x₁ ∨ y')",
	} {
		f, err := boolean.Parse(text)
		require.NoError(t, err, text)
		assert.Equal(t, want, f.String(), text)
	}
	assert.Equal(t, boolean.New(7, boolean.Clause{7, -2}), boolean.MustParse("x7 | !x2"))
	assert.Equal(t, boolean.Lit(-2), boolean.MustParse("x7 | y").Lit("¬y"))
	assert.Len(t, boolean.MustParse(strings.Repeat("a | ", 50_000) + "a").Clauses[0], 50_001)
}

func TestParseErrors(t *testing.T) {
	for text, want := range map[string]string{
		"a v b":                            `an operator is missing before "v"`,
		"(a | b)(c | d)":                   `an operator is missing before "("`,
		"(a, b)":                           `an operator is missing before ","`,
		"a &\n(b | c\nd":                   "this ( is not closed",
		"a)":                               "closes nothing",
		"a | ":                             "found the end of the formula",
		"a + b":                            `"+" has no meaning`,
		"x\u0304":                          "has no meaning",
		"1 -2 0":                           `"1" is not a name`,
		strings.Repeat("(", 1e6):           "nested more than",
		strings.Repeat("!", 1e6) + "a":     "nested more than",
		strings.Repeat("a ^ ", 60) + "a":   "use ParseXOR",
		strings.Repeat("a&b | ", 60) + "a": "name its parts",
	} {
		_, err := boolean.Parse(text)
		assert.ErrorContains(t, err, want)
	}
	_, err := boolean.Parse("a\nb ∨ ∧")
	var fault *textin.Error
	require.ErrorAs(t, err, &fault)
	assert.Equal(t, [2]int{2, 5}, [2]int{fault.Line, fault.Column})
	_, err = boolean.ParseXOR("a ^ b & b ^ c")
	assert.ErrorContains(t, err, "put each clause in parentheses")
}

// expression returns a random text over x1 to x4, and its meaning.
func expression(random *rand.Rand, depth int, operators []string) (string, func(boolean.Assignment) bool) {
	switch n := random.IntN(12); {
	case n == 0:
		value := random.IntN(2) == 0
		return fmt.Sprint(value), func(boolean.Assignment) bool { return value }
	case depth == 0 || n == 1:
		v := 1 + random.IntN(4)
		return fmt.Sprint("x", v), func(a boolean.Assignment) bool { return a[v] }
	case n < 4:
		text, value := expression(random, depth-1, operators)
		return "!" + text, func(a boolean.Assignment) bool { return !value(a) }
	}
	operator := operators[random.IntN(len(operators))]
	leftText, left := expression(random, depth-1, operators)
	rightText, right := expression(random, depth-1, operators)
	return "(" + leftText + operator + rightText + ")", func(a boolean.Assignment) bool {
		p, q := left(a), right(a)
		return map[string]bool{"&": p && q, "|": p || q, "^": p != q, "->": !p || q, "<->": p == q}[operator]
	}
}

func TestParseKeepsTheMeaning(t *testing.T) {
	random := solver.Rand(1)
	for range 500 {
		text, value := expression(random, 3, []string{"&", "|", "^", "->", "<->"})
		f := boolean.MustParse(text)
		parityText, parity := expression(random, 3, []string{"^", "<->"})
		x := boolean.MustParseXOR(parityText)
		f.Vars, x.Vars = 4, 4
		for a := range boolean.Assignments(4) {
			require.Equal(t, value(a), f.Verify(a) == nil, text)
			require.Equal(t, parity(a), x.Verify(a) == nil, parityText)
		}
	}
}

func TestDIMACS(t *testing.T) {
	want := boolean.New(3, boolean.Clause{1, -2}, boolean.Clause{2, 3})
	for _, text := range []string{
		"c hello\np cnf 3 2\n1 -2 0\n2 3 0\n",
		"p  cnf  3   2 \n  1 -2 0\n\nc between\n2\t3\t0",
		"P CNF 3 2\r\n1 -2\r\n0 2 3\r\n0\r\n%\r\n0\r\n\r\n",
		"\ufeffp cnf 3 2\n+1 -2 0 c a remark\n2 3",
		"p cnf 3 2\n1 -2 0\n2 3 0\n0\n",
		"1 -2 0 2 3 0",
	} {
		f, err := boolean.ParseDIMACS(text)
		require.NoError(t, err, text)
		assert.Equal(t, want, f, text)
	}
	for _, f := range cnftest.Formulas(100, 8, 4) {
		g, err := boolean.ParseDIMACS(f.DIMACS())
		require.NoError(t, err)
		require.Equal(t, f.Vars, g.Vars)
		require.True(t, slices.EqualFunc(f.Clauses, g.Clauses, slices.Equal))
	}
}

func TestDIMACSErrors(t *testing.T) {
	for _, c := range []struct {
		text string
		line int
		want string
	}{
		{"c nothing", 0, "no header and no clause"},
		{"p cnf 1000000000 1\n1 0", 1, "the number of variables"},
		{"p cnf 2 2000000000\n1 0", 1, `write "p cnf 2 1"`},
		{"p cnf 2 1\n1 0\n2 0", 1, "announces 1 clauses, but the file has 2"},
		{"p cnf 2 1\n\n1 3 0", 3, "variable 3, but the header on line 1 announces 2"},
		{"p cnf 2 1\n1 b 0", 2, "a literal"},
		{"p wcnf 2 1\n1 1 0", 1, "not the header of a CNF file"},
		{"1 0\np cnf 1 1", 2, "before the clauses"},
		{"p cnf 2 1\nx1 2 0", 2, "XOR clause"},
	} {
		_, err := boolean.ParseDIMACS(c.text)
		var fault *textin.Error
		require.ErrorAs(t, err, &fault, c.text)
		assert.Equal(t, c.line, fault.Line, c.text)
		assert.ErrorContains(t, err, c.want)
	}
}

func FuzzParse(f *testing.F) {
	f.Add("(a | !b) & c -> d ⊕ x1 <-> true; e // f")
	f.Add("(x1 ^ ¬x2)\n(x2 xor false)")
	f.Fuzz(func(t *testing.T, text string) {
		if formula, err := boolean.Parse(text); err == nil {
			require.NoError(t, formula.Validate())
			assert.Equal(t, formula.String(), boolean.MustParse(formula.String()).String())
		}
		if formula, err := boolean.ParseXOR(text); err == nil {
			assert.Equal(t, formula.String(), boolean.MustParseXOR(formula.String()).String())
		}
	})
}

func FuzzDIMACS(f *testing.F) {
	f.Add("c x\np cnf 3 2\n1 -2 0\n2 3 0\n%\n0\n")
	f.Fuzz(func(t *testing.T, text string) {
		if formula, err := boolean.ParseDIMACS(text); err == nil {
			require.NoError(t, formula.Validate())
			again, err := boolean.ParseDIMACS(formula.DIMACS())
			require.NoError(t, err)
			assert.Equal(t, formula, again)
		}
	})
}

func TestPastedFormulas(t *testing.T) {
	assert.Equal(t, boolean.MustParse("a & b").String(), boolean.MustParse("a\u00a0&\u202fb").String())
	for text, name := range map[string]string{"“a” | b": "curly quote", "a’ & b": "curly quote", "a –> b": "a dash", "a\u200b & b": "invisible space"} {
		_, err := boolean.Parse(text)
		assert.ErrorContains(t, err, name)
	}
}
