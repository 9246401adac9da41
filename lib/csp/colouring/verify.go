package colouring

import (
	"fmt"
	"slices"
)

// Verify checks that the colouring is proper and has no more than Colours
// colours, and that the vertices of the clique are all joined. A Bound above the
// clique's size rests on a search that is not kept, so it is not checked.
func (r Result) Verify() error {
	if err := r.Colouring.Verify(); err != nil {
		return err
	}
	if slices.ContainsFunc(r.Colouring.Colours, func(c int) bool { return c > r.Colours }) {
		return fmt.Errorf("more than %d colours are used", r.Colours)
	}
	g := r.Colouring.Graph
	for i, u := range r.Clique {
		if g == nil || u < 0 || u >= g.Len() {
			return fmt.Errorf("the clique has vertex %d, which the graph lacks", u)
		}
		for _, v := range r.Clique[:i] {
			if !g.HasEdge(u, v) {
				return fmt.Errorf("the vertices %d and %d of the clique are not joined", v, u)
			}
		}
	}
	return nil
}
