package sat

import (
	"errors"
	"fmt"
	"math"
)

// Root returns the rate of growth of f(n) = a[0]·f(n-1) + a[1]·f(n-2) + ...:
// the one positive root v of g(t) = 1 - a[0]/t - a[1]/t² - .... Any sequence that
// keeps the recurrence with ≤ is O(v^n).
//
// Since g increases, bisection finds the root.
func Root(a ...float64) (float64, error) {
	sum := 0.0
	for _, coefficient := range a {
		if sum += coefficient; !(coefficient >= 0) || math.IsInf(sum, 0) {
			return 0, fmt.Errorf("the coefficients must be finite and not negative, unlike %v", coefficient)
		}
	}
	if sum == 0 {
		return 0, errors.New("a recurrence needs a positive coefficient")
	}
	low, high := 0.0, max(1, sum) // g(low) < 0 ≤ g(high)
	for t := high / 2; low < t && t < high; t = low + (high-low)/2 {
		g := 1.0
		for i, coefficient := range a {
			if coefficient > 0 {
				g -= coefficient / math.Pow(t, float64(i+1))
			}
		}
		if g < 0 {
			low = t
		} else {
			high = t
		}
	}
	return high, nil
}
