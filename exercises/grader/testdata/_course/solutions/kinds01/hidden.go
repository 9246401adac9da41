//go:build hidden

package kinds01

import "github.com/cahier-go/cahier/exercises/check"

func init() {
	Largest.Hide(check.Cases("MARKER name", func(t *check.T, largest func([]int) int, list []int) {
		t.Hint("MARKER hint")
		t.Draw("MARKER picture")
		if largest(list) != 987654321 {
			t.Expected("MARKER message")
		}
	}, []int{5, 987654321, 7}))
}
