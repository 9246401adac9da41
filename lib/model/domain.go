package model

import (
	"cmp"
	"fmt"
	"iter"
	"slices"
	"sort"
	"strings"
)

// MaxValue is the largest magnitude of a variable's value. It leaves room for the
// product of two values of 10^9.
const MaxValue = 1 << 60

// An Interval holds the integers from Min to Max, both included.
type Interval struct{ Min, Max int }

// Size returns the number of integers in the interval.
func (i Interval) Size() int { return max(0, i.Max-i.Min+1) }

func (i Interval) String() string { return fmt.Sprintf("[%d, %d]", i.Min, i.Max) }

// A Domain is a finite set of integers, kept as a union of intervals so that
// its cost does not depend on its width. The zero Domain is empty, and no
// method changes a Domain.
type Domain struct {
	spans []Interval // increasing, none empty, with a gap between neighbours
}

// Range returns the integers from lo to hi, both included.
func Range(lo, hi int) Domain { return Intervals(Interval{lo, hi}) }

// Values returns the set of the given integers.
func Values(values ...int) Domain {
	spans := make([]Interval, len(values))
	for i, v := range values {
		spans[i] = Interval{v, v}
	}
	return merge(spans)
}

// Intervals returns the union of the given intervals.
func Intervals(spans ...Interval) Domain { return merge(slices.Clone(spans)) }

// merge puts spans in normal form, in place.
func merge(spans []Interval) Domain {
	slices.SortFunc(spans, func(a, b Interval) int { return cmp.Compare(a.Min, b.Min) })
	merged := spans[:0]
	for _, span := range spans {
		last := len(merged) - 1
		switch {
		case span.Min > span.Max:
		case last >= 0 && (span.Min <= merged[last].Max || span.Min-1 == merged[last].Max):
			merged[last].Max = max(merged[last].Max, span.Max)
		default:
			merged = append(merged, span)
		}
	}
	if len(merged) == 0 {
		return Domain{}
	}
	return Domain{merged}
}

// Empty reports whether d has no value.
func (d Domain) Empty() bool { return len(d.spans) == 0 }

// Min returns the least value of d. It panics if d is empty.
func (d Domain) Min() int { return d.Hull().Min }

// Max returns the greatest value of d. It panics if d is empty.
func (d Domain) Max() int { return d.Hull().Max }

// Hull returns the least interval around d. It panics if d is empty.
func (d Domain) Hull() Interval {
	if d.Empty() {
		panic("model: an empty domain has no least or greatest value")
	}
	return Interval{d.spans[0].Min, d.spans[len(d.spans)-1].Max}
}

// Size returns the number of values, which must lie within ±[MaxValue].
func (d Domain) Size() int {
	size := 0
	for _, span := range d.spans {
		size += span.Size()
	}
	return size
}

// Contains reports whether v is in d.
func (d Domain) Contains(v int) bool {
	i := reaching(d.spans, v)
	return i < len(d.spans) && d.spans[i].Min <= v
}

// reaching returns the position of the first interval that ends at or after v.
func reaching(spans []Interval, v int) int {
	return sort.Search(len(spans), func(i int) bool { return spans[i].Max >= v })
}

// Intervals returns the maximal intervals of d, in increasing order.
func (d Domain) Intervals() []Interval { return slices.Clone(d.spans) }

// All yields the values of d in increasing order.
func (d Domain) All() iter.Seq[int] {
	return func(yield func(int) bool) {
		for _, span := range d.spans {
			for v := span.Min; ; v++ {
				if !yield(v) {
					return
				}
				if v == span.Max {
					break
				}
			}
		}
	}
}

// Equal reports whether d and e have the same values.
func (d Domain) Equal(e Domain) bool { return slices.Equal(d.spans, e.spans) }

// Union returns the values that are in d or in e.
func (d Domain) Union(e Domain) Domain { return merge(slices.Concat(d.spans, e.spans)) }

// Intersect returns the values that are in both d and e.
func (d Domain) Intersect(e Domain) Domain { return d.Without(d.Without(e)) }

// Without returns the values of d that are not in e.
func (d Domain) Without(e Domain) Domain {
	var rest []Interval
next:
	for _, span := range d.spans {
		for _, cut := range e.spans[reaching(e.spans, span.Min):] {
			if cut.Min > span.Max {
				break
			}
			if cut.Min > span.Min {
				rest = append(rest, Interval{span.Min, cut.Min - 1})
			}
			if cut.Max >= span.Max {
				continue next
			}
			span.Min = cut.Max + 1
		}
		rest = append(rest, span)
	}
	return Domain{rest}
}

func (d Domain) shift(by int) Domain {
	if by == 0 {
		return d
	}
	spans := d.Intervals()
	for i := range spans {
		spans[i].Min += by
		spans[i].Max += by
	}
	return Domain{spans}
}

// String writes d in the style {1, 3..7}.
func (d Domain) String() string {
	parts := make([]string, len(d.spans))
	for i, span := range d.spans {
		switch span.Max {
		case span.Min:
			parts[i] = fmt.Sprint(span.Min)
		case span.Min + 1:
			parts[i] = fmt.Sprintf("%d, %d", span.Min, span.Max)
		default:
			parts[i] = fmt.Sprintf("%d..%d", span.Min, span.Max)
		}
	}
	return "{" + strings.Join(parts, ", ") + "}"
}
