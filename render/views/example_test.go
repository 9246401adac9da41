package views_test

import (
	"fmt"

	"github.com/cahier-go/cahier/lib/puzzle"
	"github.com/cahier-go/cahier/render/screen"
	"github.com/cahier-go/cahier/render/views"
)

func ExampleBundle() {
	forms := views.Bundle(puzzle.Queens{2, 4, 1, 3})
	fmt.Println(forms[screen.Text])
	fmt.Println("as a picture too:", forms[screen.Markdown] != "")
	// Output:
	// . Q . .
	// . . . Q
	// Q . . .
	// . . Q .
	// as a picture too: true
}
