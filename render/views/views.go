// Package views draws the values of the library, a file for each topic.
package views

import (
	"fmt"

	"github.com/cahier-go/cahier/render/screen"
)

// Bundle returns the display of a value.
func Bundle(value any) screen.Bundle {
	return screen.Bundle{screen.Text: fmt.Sprint(value)}
}
