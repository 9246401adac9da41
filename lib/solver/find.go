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

// Validate checks the options Find and Limit of a search.
func (f Find) Validate(limit int) error {
	if f < FindOne || f > FindCount {
		return fmt.Errorf("the option Find is %d: use One, All or Count", f)
	}
	if limit < 0 {
		return fmt.Errorf("the option Limit is %d: use 0 for no limit", limit)
	}
	return nil
}
