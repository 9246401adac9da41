package render_test

import (
	"fmt"
	"math/big"

	"github.com/cahier-go/cahier/render"
)

func ExampleTable() {
	t := render.NewTable("basis", render.Name("x1"), "value")
	t.Add(render.Name("x3"), render.Mark(render.Orange, big.NewRat(3, 2)), 4)
	t.Add(render.Name("x4"), -1, 12)
	fmt.Println(t)
	// Output:
	// basis     x1  value
	// x3     [3/2]      4
	// x4        -1     12
}

func ExampleTree() {
	var t render.Tree
	root := t.Add(render.NoParent, "", render.Node{Label: "x"})
	t.Add(root, "1", render.Node{Label: "fail", Colour: render.Red})
	t.Add(root, "2", render.Node{Label: "solved", Colour: render.Green, Highlight: true})
	fmt.Println(t)
	// Output:
	// [A tree of 3 nodes]
	// x
	//   1: fail
	//   [2: solved]
}

type duel struct{ winner, loser string }

func (d duel) Render() render.Block { return render.Textf("**%s** beats %s", d.winner, d.loser) }

func ExampleRenderer() {
	fmt.Println(render.Bundle(render.Of(duel{"a*b", "c"}))["text/markdown"])
	// Output: **a&#42;b** beats c
}
