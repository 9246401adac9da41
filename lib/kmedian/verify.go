package kmedian

import (
	"fmt"
	"math"

	"github.com/cahier-go/cahier/lib/solver"
)

// Verify returns nil if r holds K different stations that cost what it says,
// and any prices that it has prove its bound. A result that is Unknown has no
// stations, and nothing to check.
func (r Result) Verify() error {
	const tolerance = 1e-8
	m, k := r.Metric, r.K
	if _, err := begin(m, k, Options{}); err != nil || r.Status == solver.Unknown && r.Stations == nil {
		return err
	}
	if err := validateStations(m, k, r.Stations, "the result"); err != nil {
		return err
	}
	cost := 0.0
	for j, s := range Assign(m, r.Stations) {
		cost += m.Distance(j, s)
	}
	if !(math.Abs(cost-r.Cost) <= tolerance*cost) {
		return fmt.Errorf("the stations cost %v, not %v", cost, r.Cost)
	}
	if r.Prices != nil {
		if bound := LowerBound(m, k, r.Prices); bound < r.Bound*(1-tolerance) {
			return fmt.Errorf("the prices prove the bound %v, not %v", bound, r.Bound)
		}
	}
	return nil
}
