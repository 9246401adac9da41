package solve

import (
	"context"
	"fmt"
	"io"
	"math/big"
	"strings"

	"github.com/cahier-go/cahier/lib/arith"
	"github.com/cahier-go/cahier/lib/textin"
)

func init() {
	register(format{
		name:       "smt2",
		summary:    "SMT-LIB 2: linear arithmetic over the rationals and the integers",
		extensions: []string{".smt2", ".smt"},
		algorithms: []string{"dpllt", "lazy"},
		sniff:      smtSniff,
		load:       smtLoad,
	})
}

func smtSniff(head textin.Text) likelihood {
	for s := head.Scan(); s.NextLine(); {
		if s.Peek() == ';' {
			continue
		}
		if command, opened := strings.CutPrefix(s.Rest(), "("); opened {
			for _, start := range []string{"set-", "declare-", "define-", "assert", "push"} {
				if strings.HasPrefix(strings.TrimSpace(command), start) {
					return certain
				}
			}
		}
		break
	}
	return unlike
}

func smtLoad(req request) (run, error) {
	p, err := arith.ReadSMTLIB(req.text)
	if err != nil {
		return nil, err
	}
	solve := arith.Solve
	if req.algorithm == "lazy" {
		solve = arith.Lazy
	}
	return func(ctx context.Context) (answer, error) {
		r, err := solve(ctx, p, arith.Options{Seed: req.seed})
		a := answer{status: r.Status, stats: r.Stats.Counts(), solution: smtValues(r.Solution)}
		a.write = func(w io.Writer) { smtWrite(w, r.Answer) }
		if r.Status.Solved() {
			a.verify = func() error { return p.Verify(r.Solution) }
		}
		return a, err
	}, nil
}

// smtValues gives numbers as strings, since JSON has no exact fractions.
func smtValues(s arith.Solution) map[string]any {
	values := map[string]any{}
	for i, v := range s.Vars {
		switch {
		case v.Auxiliary:
		case v.Sort == arith.Bool:
			values[v.Name] = !s.Values[i].IsZero()
		default:
			values[v.Name] = s.Values[i].String()
		}
	}
	return values
}

// smtWrite answers as an SMT solver does to check-sat and get-model.
func smtWrite(w io.Writer, a arith.Answer) {
	fmt.Fprintln(w, a.Status)
	if !a.Status.Solved() {
		return
	}
	fmt.Fprintln(w, "(")
	for i, v := range a.Solution.Vars {
		if !smtSimpleSymbol(v.Name) {
			v.Name = "|" + v.Name + "|"
		}
		if !v.Auxiliary {
			fmt.Fprintf(w, "  (define-fun %s () %s %s)\n", v.Name, v.Sort, smtConstant(v.Sort, a.Solution.Values[i].Rat()))
		}
	}
	fmt.Fprintln(w, ")")
}

// smtSimpleSymbol reports whether a name can be written without bars.
func smtSimpleSymbol(name string) bool {
	const digits, others = "0123456789", "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ~!@$%^&*_+=<>.?/-"
	return name != "" && !strings.Contains(digits, name[:1]) && strings.Trim(name, digits+others) == ""
}

func smtConstant(sort arith.Sort, r *big.Rat) string {
	switch {
	case sort == arith.Bool:
		return fmt.Sprint(r.Sign() != 0)
	case r.Sign() < 0:
		return "(- " + smtConstant(sort, new(big.Rat).Neg(r)) + ")"
	case sort == arith.Int:
		return r.Num().String()
	case r.IsInt():
		return r.Num().String() + ".0"
	}
	return fmt.Sprintf("(/ %s.0 %s.0)", r.Num(), r.Denom())
}
