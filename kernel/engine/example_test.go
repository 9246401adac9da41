package engine_test

import (
	"fmt"

	"github.com/cahier-go/cahier/kernel/engine"
)

func ExampleIsComplete() {
	for _, code := range []string{"x := 1", "for i := range 3 {"} {
		verdict, indent := engine.IsComplete(code)
		fmt.Printf("%s %q\n", verdict, indent)
	}
	// Output:
	// complete ""
	// incomplete "\t"
}
