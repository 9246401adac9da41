package trial

import (
	"math"
	"slices"
	"strings"

	"github.com/cahier-go/cahier/exercises/internal/literal"
	"github.com/cahier-go/cahier/render"
	"github.com/cahier-go/cahier/render/screen"
)

// A Result is the verdict on one answer.
type Result struct {
	Parts []PartResult
	Value string // the answer, if it is a value
}

// A PartResult is the verdict of one part. If it has neither passed nor failed,
// it has not run.
type PartResult struct {
	Name           string
	Family         string
	Weight         float64
	Hidden, Random bool
	Instances      int
	Passed         bool
	NotAttempted   bool
	Failure        *Failure
}

// Ends reports whether it is of no use to call the answer again.
func (p PartResult) Ends() bool { return p.NotAttempted || p.Failure != nil && p.Failure.Lost }

// A Failure is what went wrong on one instance.
type Failure struct {
	Input         string
	Size          literal.Size
	Instance      int // its index in the part
	Expected, Got string
	Literal       bool   // Expected is a value, not a description
	Mishap        string // in place of Expected and Got: why there was no result
	Lost          bool   // the answer can be called no more
	Hint          string // Markdown
	Pictures      []screen.Bundle

	values   []any // the pictures, until they are drawn
	instance any
	todo     bool
}

// Draw fills in Pictures, so that the failure can leave its process.
// If the test drew nothing, the instance is drawn, provided that it has a picture.
func (f *Failure) Draw() {
	for _, value := range f.values {
		if picture := draw(value); picture != nil {
			f.Pictures = append(f.Pictures, picture)
		}
	}
	if len(f.Pictures) == 0 && f.instance != nil {
		if picture := draw(f.instance); strings.Contains(picture[screen.Markdown], string(screen.SVG)) {
			f.Pictures = append(f.Pictures, picture)
		}
	}
	f.values, f.instance = nil, nil
}

func draw(value any) screen.Bundle {
	defer func() { _ = recover() }() // a wrong answer may be impossible to draw
	return render.Bundle(render.Of(value))
}

// NotAttempted reports whether the answer is still the starter.
func (r Result) NotAttempted() bool { return len(r.Parts) > 0 && r.Parts[0].NotAttempted }

// OnlyPublished reports whether the answer passes some fixed public part, but
// none of those that it could not have looked up.
func (r Result) OnlyPublished() bool {
	published, unseen := false, false
	for _, p := range r.Parts {
		if !p.Hidden && !p.Random {
			published = published || p.Passed
		} else if p.Passed {
			return false
		} else {
			unseen = true
		}
	}
	return published && unseen
}

// OnlyHidden reports whether the answer passes a hidden part, but no public one.
// Hidden parts tend to be corner cases, which a wrong answer can pass by luck.
func (r Result) OnlyHidden() bool {
	hidden := false
	for _, p := range r.Parts {
		if p.Passed && !p.Hidden {
			return false
		}
		hidden = hidden || p.Passed
	}
	return hidden
}

// Score returns the answer's share of points, to two decimal places. Only a
// perfect answer gets them all.
func (r Result) Score(points float64) float64 {
	var earned, total float64
	for _, p := range r.Parts {
		total += p.Weight
		if p.Passed {
			earned += p.Weight
		}
	}
	switch {
	case earned == 0 || r.OnlyPublished() || r.OnlyHidden():
		return 0
	case earned == total:
		return points
	}
	return min(math.Round(100*points*earned/total), math.Ceil(100*points)-1) / 100
}

// ToShrink returns the index of the part whose failure is worth shrinking, or -1.
func (r Result) ToShrink() int {
	family := r.Shown().Family
	return slices.IndexFunc(r.Parts, func(p PartResult) bool {
		return p.Family == family && p.Random && !p.Hidden && p.Failure != nil && !p.Failure.Lost && !p.NotAttempted
	})
}

// Shown returns the public part whose failure is the most telling: one that
// ended the run, or else the smallest of the first test that fails, since an
// author puts correctness before efficiency. Its Failure is nil if there is none.
func (r Result) Shown() (shown PartResult) {
	for _, p := range r.Parts {
		switch {
		case p.Hidden || p.Failure == nil:
		case p.Failure.Lost:
			return p
		case shown.Failure == nil || p.Family == shown.Family && p.Failure.Size.Compare(shown.Failure.Size) < 0:
			shown = p
		}
	}
	return shown
}
