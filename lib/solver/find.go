package solver

import "fmt"

// Find says which solutions a search is after. The packages that enumerate
// solutions call its values One, All and Count.
type Find int

// What a search can be after.
const (
	FindOne   Find = iota // stop at the first solution
	FindAll               // keep every solution, in the order in which the search meets them
	FindCount             // go through them all, but keep only the first
)

func (f Find) String() string {
	if f < FindOne || f > FindCount {
		return fmt.Sprintf("Find(%d)", int(f))
	}
	return [...]string{"one", "all", "count"}[f]
}
