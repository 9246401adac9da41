package screen_test

import (
	"fmt"

	"github.com/cahier-go/cahier/render/screen"
	"github.com/cahier-go/cahier/render/show"
)

// A transcript is a screen that says what it is asked to do.
type transcript struct{}

func (transcript) Show(_ string, value any)   { fmt.Println("show", value) }
func (transcript) Update(_ string, value any) { fmt.Println("update", value) }
func (transcript) Clear(bool)                 { fmt.Println("clear") }

// A program of your own can receive whatever package show displays.
func ExampleAttach() {
	defer screen.Attach(screen.Current())
	screen.Attach(transcript{})
	show.Live(1).Update(2)
	show.Clear()
	// Output:
	// show 1
	// update 2
	// clear
}
