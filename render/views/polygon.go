package views

import "github.com/cahier-go/cahier/render"

// clipPolygon returns the part of a convex polygon in which excess, an affine
// function, is not positive.
func clipPolygon(polygon []render.Point, excess func(render.Point) float64) (kept []render.Point) {
	for i, p := range polygon {
		q := polygon[(i+1)%len(polygon)]
		here, there := excess(p), excess(q)
		if here <= 0 {
			kept = append(kept, p)
		}
		if min(here, there) < 0 && max(here, there) > 0 {
			share := here / (here - there)
			kept = append(kept, render.Pt(p.X+share*(q.X-p.X), p.Y+share*(q.Y-p.Y)))
		}
	}
	return kept
}
