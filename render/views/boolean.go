package views

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/cahier-go/cahier/lib/boolean"
	"github.com/cahier-go/cahier/lib/solver"
	"github.com/cahier-go/cahier/render"
)

const (
	booleanMaxClauses = 48 // of a formula
	booleanMaxLits    = 16 // of a clause
	booleanMaxValues  = 60 // of an assignment
	booleanLineWidth  = 84 // in characters of plain text
)

func init() {
	register(func(f boolean.Formula) render.Block { return booleanFormula(f, booleanOr) })
	register(func(f boolean.XORFormula) render.Block { return booleanFormula(boolean.Formula(f), booleanXor) })
	register(func(a boolean.Assignment) render.Block { return booleanModel(nil, a) })
	register(func(c boolean.Classes) render.Block {
		row := []any{}
		for _, member := range []bool{c.TwoSAT, c.ThreeSAT, c.Horn, c.RenamableHorn, c.XOR} {
			row = append(row, map[bool]any{true: render.Mark(render.Green, "yes"), false: "no"}[member])
		}
		return render.Table{Header: []any{"2-SAT", "3-SAT", "Horn", "renamable Horn", "XOR-SAT"}, Rows: [][]any{row}}
	})
}

// A booleanOperator joins the literals of a clause.
type booleanOperator struct{ tex, plain string }

var (
	booleanOr      = booleanOperator{` \lor `, " ∨ "}
	booleanXor     = booleanOperator{` \oplus `, " ⊕ "}
	booleanImplies = booleanOperator{` \to `, " → "}
	booleanComma   = booleanOperator{`,\ `, ", "}
)

// booleanJoin writes literals in TeX and in plain text.
func booleanJoin(names boolean.Names, lits []boolean.Lit, operator booleanOperator) (render.TeX, string) {
	if len(lits) == 0 {
		return `\bot`, "false"
	}
	var tex, plain []string
	for _, l := range lits[:min(len(lits), booleanMaxLits)] {
		word := string(render.Name(names.Name(l.Var())))
		if l < 0 {
			word = `\lnot ` + word
		}
		tex, plain = append(tex, word), append(plain, names.Describe(l))
	}
	if len(lits) > booleanMaxLits {
		tex, plain = append(tex, `\cdots`), append(plain, "…")
	}
	return render.TeX(strings.Join(tex, operator.tex)), strings.Join(plain, operator.plain)
}

func booleanLits(names boolean.Names, operator booleanOperator, lits ...boolean.Lit) render.TeX {
	tex, _ := booleanJoin(names, lits, operator)
	return tex
}

// booleanFormula breaks its own lines, which no front end does for a formula.
func booleanFormula(f boolean.Formula, operator booleanOperator) render.Block {
	if len(f.Clauses) == 0 {
		return render.WithText(render.TeX(`\top`), "true")
	}
	var tex, plain strings.Builder
	width := 0
	for i, c := range f.Clauses[:min(len(f.Clauses), booleanMaxClauses)] {
		clause, text := booleanJoin(f.Names, c, operator)
		if len(c) > 1 {
			clause, text = "("+clause+")", "("+text+")"
		}
		size := utf8.RuneCountInString(text) + len(" & ")
		if width += size; i > 0 && width > booleanLineWidth {
			tex.WriteString(` \\ \land\; & `)
			plain.WriteString("\n∧ ")
			width = size
		} else if i > 0 {
			tex.WriteString(` \land `)
			plain.WriteString(" ∧ ")
		}
		tex.WriteString(string(clause))
		plain.WriteString(text)
	}
	formula := render.WithText(render.TeX(`\begin{aligned} & `+tex.String()+` \end{aligned}`), plain.String())
	if len(f.Clauses) <= booleanMaxClauses {
		return formula
	}
	return render.Doc{formula, render.Textf("The first %d of %s clauses, on %s variables.", booleanMaxClauses, render.Count(len(f.Clauses)), render.Count(f.Vars))}
}

// booleanModel lists the true literal of each variable. It returns nil for no model.
func booleanModel(names boolean.Names, model boolean.Assignment) render.Block {
	if model.Vars() == 0 {
		return nil
	}
	var values []any
	for v := boolean.Var(1); int(v) <= min(model.Vars(), booleanMaxValues); v++ {
		if model[v] {
			values = append(values, render.Mark(render.Green, names.Name(v)+"\u00a0=\u00a01"))
		} else {
			values = append(values, names.Name(v)+"\u00a0=\u00a00")
		}
	}
	format := strings.Repeat(", %s", len(values))[len(", "):]
	if model.Vars() > len(values) {
		format += fmt.Sprintf(", and %d more", model.Vars()-len(values))
	}
	return render.Textf(format, values...)
}

// booleanAnswer starts the view of every SAT solver's result.
func booleanAnswer(status solver.Status, stats solver.Stats, names boolean.Names, model boolean.Assignment, rest ...render.Block) render.Block {
	verdict := "No model found"
	switch status {
	case solver.Sat:
		verdict = "Satisfiable"
	case solver.Unsat:
		verdict = "Unsatisfiable"
	}
	return slices.Concat(render.Doc{headline(verdict, stats), booleanModel(names, model)}, rest)
}
