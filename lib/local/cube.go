package local

import (
	"context"
	"errors"
	"fmt"
	"math/bits"
	"math/rand/v2"
)

const maxDimension = 62

// A Cube is a cost on the hypercube {0,1}ⁿ. A vertex is a number whose bits are
// its coordinates, and its neighbours differ from it in one bit.
type Cube struct {
	Dimension int // at most 62
	Height    func(x uint64) float64
}

// Random implements [Problem].
func (c Cube) Random(rng *rand.Rand) uint64 { return rng.Uint64N(1 << c.Dimension) }

// Cost implements [Problem].
func (c Cube) Cost(x uint64) float64 { return c.Height(x) }

// Degree implements [Problem].
func (c Cube) Degree(uint64) int { return c.Dimension }

// Neighbour implements [Problem].
func (c Cube) Neighbour(x uint64, i int) uint64 { return x ^ 1<<i }

func (c Cube) validate() error {
	if c.Dimension < 0 || c.Dimension > maxDimension {
		return fmt.Errorf("a cube's dimension must be from 0 to %d, not %d", maxDimension, c.Dimension)
	}
	if c.Height == nil {
		return errors.New("the cube has no Height function")
	}
	return nil
}

// CutCube finds a local minimum by binary search on the layers of the cube,
// where layer k holds the vertices with k ones. It makes at most ⌊log₂(n+1)⌋+1
// rounds of at most C(n, ⌊n/2⌋)+n evaluations.
//
// Invariant: the layers low and high each hold a vertex that is cheaper than
// all of the next layer outside, so the cheapest vertex from low to high is a
// local minimum.
func CutCube(ctx context.Context, c Cube, opts Options) (Result[uint64], error) {
	return run(ctx, "layer cuts", c, opts, func(s *search[uint64]) {
		for low, high := 0, c.Dimension; !s.done(); {
			middle := (low + high) / 2
			x := lowestInLayer(s, c.Dimension, middle)
			y, ok := s.bestNeighbour(x, nil)
			switch {
			case !ok || y.cost >= x.cost:
				s.settle(x)
				return
			case bits.OnesCount64(s.moveTo(y).state) < middle:
				high = middle - 1
			default:
				low = middle + 1
			}
		}
	})
}

func lowestInLayer(s *search[uint64], n, ones int) point[uint64] {
	x := uint64(1)<<ones - 1
	best := s.evaluate(x)
	for ones > 0 && !s.done() {
		// The next number with as many ones: carry the lowest run of ones
		// up by one place, and send the rest of that run to the bottom.
		carried := x + x&-x
		x = carried | (x^carried)>>(bits.TrailingZeros64(x)+2)
		if x >= 1<<n {
			break
		}
		best = lower(best, s.evaluate(x))
	}
	return s.jumpTo(best)
}
