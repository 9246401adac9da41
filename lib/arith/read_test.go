package arith_test

import (
	"context"
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cahier-go/cahier/lib/arith"
	"github.com/cahier-go/cahier/lib/textin"
)

func answer(t *testing.T, p *arith.Problem, err error) string {
	t.Helper()
	if err != nil {
		return err.Error()
	}
	r, err := arith.Solve(t.Context(), p, arith.Options{})
	require.NoError(t, err)
	return fmt.Sprint(r.Status, " ", r.Solution, ".")
}

var notation = map[string]string{
	"1/2 x = 3 # a comment\n\ny = -2(x - 1) / 4": "sat x = 6, y = -5/2.",
	"x = 0.25*y,\r\n y\u00a0== 2 -\n 1":          "sat x = 1/4, y = 1.",
	"int n; 1 < 2n ≤ 3":                          "sat n = 1.",
	"bool p, q; p → q, p, (q\n ∧ ¬p) ∨ x = 1":    "sat p = true, q = true, x = 1.",
	"x = 1; x = 1 or x = 2 and x = 3":            "sat x = 1.",
	"x = 1; x = 2 -> x = 3 -> x = 4":             "sat x = 1.",
	"x = 1; (x = 1) <-> (x != 1)":                "unsat .",
	"x * y > 1":                                  "a product of two variables is not linear",
	"x y > 1":                                    `line 1, column 3: found "y" where an operator`,
	"x > 1\nx + 2":                               "line 2, column 6: a number stands where a formula is needed",
	"x > 1\nint x":                               "line 2, column 5: x is already a variable",
	"x >":                                        "the line ends where a number",
	"(x > 1":                                     `where ")" is needed`,
	"x > 1/0":                                    "division by zero",
	"x > 1.2.3":                                  `found "1.2.3"`,
	"x > “1”":                                    "line 1, column 5: unexpected character",
	strings.Repeat("(", 100_000):                 "nested more than 1000 deep",
}

func TestParse(t *testing.T) {
	for text, want := range notation {
		p, err := arith.Parse(text)
		assert.Contains(t, answer(t, p, err), want)
	}
}

const xReal, xInt = "(declare-const x Real)", "(declare-const x Int)"

var scripts = map[string]string{
	"; c\n(set-info :source |a (\n b|)(set-info :x \"say \"\"(\"\"\")" + xReal + "(assert (= |x| -1.5))(check-sat)(get-model)(exit) )": "sat x = -3/2.",
	xInt + "(push 2)(declare-const y Int)(assert (< y x 0))(pop)(assert false)(pop 1)(assert (= x 2))(check-sat)(assert false)":        "sat x = 2.",
	xInt + "(assert (! (< 0 x 5) :named small))(assert ((_ divisible 3) x))(check-sat-assuming (small))":                               "sat x = 3.",
	"(define-sort R () Real)(declare-const x R)(assert (and (is_int (* 2 x)) (not (is_int x)) (= (to_int x) (- 1))))(check-sat)":       "sat x = -1/2.",
	xInt + "(define-fun f ((a Int)) Int (+ a x))(assert (let ((x 10)) (= (f x) 11)))(check-sat)":                                       "sat x = 1.",
	xInt + "(assert (= x (div (- 7) 2) (- (mod (- 7) 2) 5)))(check-sat)":                                                               "sat x = -4.",

	xReal:                               "the script asks no question",
	"(check-sat)\n(check-sat)":          "line 2, column 1: this is a second check-sat",
	"(assert\n (> y 0))":                `line 2, column 5: "y" is not declared`,
	"\n(assert (> 1 0)":                 "line 2, column 1: this parenthesis is never closed",
	")":                                 "closes nothing",
	xReal + xReal:                       "already declared",
	xReal + "(assert (> (* x x) 1))":    "not linear",
	xReal + "(assert (> (div x 2) 1))":  "a Real stands where an Int is needed",
	xReal + "(assert (+ x 1))":          "a number stands where a formula is needed",
	"(assert (not true true))":          "takes 1 arguments, not 2",
	"(declare-fun f (Int) Int)":         "uninterpreted functions",
	"(declare-const a (Array Int Int))": "the sorts are Real, Int and Bool",
	"(assert (forall ((x Int)) true))":  "quantifiers",
	"(pop)":                             "more is popped",
	"(minimize x)":                      `"minimize" is not supported`,
	"(assert " + strings.Repeat("9", 20_000) + ")":                                                         "more than 10000 digits",
	strings.Repeat("(", 100_000):                                                                           "nested more than 20000 deep",
	"(define-fun f ((a Int)) Int (f a))(assert (= 0 (f 0)))":                                               "nested more than 20000 deep",
	"(assert (let ((a 9)) " + strings.Repeat("(let ((a (* a a))) ", 40) + "true" + strings.Repeat(")", 42): "a number grows",
}

func TestReadSMTLIB(t *testing.T) {
	for text, want := range scripts {
		p, err := arith.ReadSMTLIB(textin.FromString(text))
		assert.Contains(t, answer(t, p, err), want)
	}
}

func TestDefinitionsThatDoubleAreRefused(t *testing.T) {
	text := "(define-fun f0 ((a Int)) Int a)"
	for i := range 60 {
		text += fmt.Sprintf("(define-fun f%d ((a Int)) Int (f%d (f%[2]d a)))", i+1, i)
	}
	_, err := arith.ReadSMTLIB(textin.FromString(text + "(assert (= 0 (f60 0)))"))
	assert.ErrorContains(t, err, "too large once its definitions are expanded")
}

// fuzz checks that a text is refused with its place, or else solved rightly.
func fuzz(f *testing.F, seeds map[string]string, read func(string) (*arith.Problem, error)) {
	for text := range seeds {
		if len(text) < 500 {
			f.Add(text)
		}
	}
	f.Fuzz(func(t *testing.T, text string) {
		p, err := read(text)
		if err != nil {
			require.ErrorAs(t, err, new(*textin.Error))
			return
		}
		ctx, cancel := context.WithTimeout(t.Context(), time.Second)
		defer cancel()
		r, err := arith.Solve(ctx, p, arith.Options{MaxNodes: 100})
		require.NoError(t, err)
		if r.Status.Solved() {
			require.NoError(t, p.Verify(r.Solution))
		}
	})
}

func FuzzParse(f *testing.F) { fuzz(f, notation, arith.Parse) }

func FuzzReadSMTLIB(f *testing.F) {
	fuzz(f, scripts, func(text string) (*arith.Problem, error) { return arith.ReadSMTLIB(textin.FromString(text)) })
}

func TestPastedFormulas(t *testing.T) {
	_, err := arith.Parse("real\u00a0x\nx\u202f<=\u00a01")
	require.NoError(t, err)
	for text, name := range map[string]string{"real x\n“x” < 1": "curly quote", "real x\nx – 1 < 0": "a dash", "real x\u200b": "invisible space"} {
		_, err := arith.Parse(text)
		require.ErrorContains(t, err, name)
	}
}
