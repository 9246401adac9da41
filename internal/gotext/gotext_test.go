package gotext_test

import (
	"go/token"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/cahier-go/cahier/internal/gotext"
)

func TestDeclared(t *testing.T) {
	for code, want := range map[string]string{
		"func f(a, b int) { c := 1; var d int }":    "f",
		"func (t T) m() {}\nfunc g[T any]() {}":     "g",
		"a, _, b := 1, 2, 3\nc = 4\nd.e := 1":       "a b",
		"var (\n a, b int\n c = f(d)\n)\ntype T x":  "a b c T",
		"for i := 0; i < 3; i++ { j := i }\nk := 1": "k",
		"if f(); x := 1 {}\nconst y = 2":            "y",
		"// func no() {}\ns := `\nfunc no() {}`":    "s",
		"%%dimacs formula\np cnf 1 1":               "formula",
		"func broken( {":                            "broken",
	} {
		assert.Equal(t, want, strings.Join(gotext.Declared(code), " "), code)
	}
}

func TestSameIgnoresLayoutAndComments(t *testing.T) {
	assert.True(t, gotext.Same("func f() {\n\tg() // later\n}", "func f(){ g() }"))
	assert.False(t, gotext.Same(`f("a b")`, `f("a  b")`))
}

func TestInert(t *testing.T) {
	for _, code := range []string{"", "func (t T) m() {\n\tfor {\n\t\tg()\n\t}\n}\ntype T int", "var a = []int{1}\nb := map[int]int{1: 2}"} {
		assert.True(t, gotext.Inert(code), code)
	}
	for _, code := range []string{"a := f()", "func f() {}\nf()", "func() {}()", "func main() {}", "for {}", "x := <-c", "%%time", "!ls", "l: goto l"} {
		assert.False(t, gotext.Inert(code), code)
	}
}

func FuzzDeclared(f *testing.F) {
	f.Add("var (\n a, b int\n)\nfunc f() {}\nx := 1")
	f.Fuzz(func(t *testing.T, code string) {
		gotext.Inert(code)
		for _, name := range gotext.Declared(code) {
			assert.Contains(t, code, name)
			assert.False(t, token.IsKeyword(name))
		}
	})
}
