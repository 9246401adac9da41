package render

import (
	"math"
	"strconv"
	"strings"
)

// An Axis of a [Plot] fits the data, unless Min is less than Max.
type Axis struct {
	Label    string
	Log      bool // values that are not positive are left out
	Min, Max float64
	Names    []string // labels for the positions 0, 1, 2…, in place of numbers
	Hidden   bool     // no ticks or grid lines, as for a map
}

// A scale is an axis whose range is settled. For a logarithmic axis, lo and hi
// are logarithms.
type scale struct {
	Axis
	lo, hi float64
	whole  bool // all the data are integers
}

func (a Axis) transform(x float64) float64 {
	if a.Log {
		return math.Log10(x)
	}
	return x
}

// fit returns the scale for data from lo to hi, already transformed.
func (a Axis) fit(lo, hi float64, whole bool) scale {
	if from, to := a.transform(a.Min), a.transform(a.Max); from < to && (Point{from, to}).finite() {
		return scale{a, from, to, whole}
	}
	if len(a.Names) > 0 {
		return scale{a, min(lo, -0.5), max(hi, float64(len(a.Names))-0.5), true}
	}
	margin := 0.04 * (hi - lo)
	if margin <= math.Abs(lo)*1e-12 {
		margin = max(math.Abs(lo)*0.1, 1)
	}
	if lo != 0 || a.Log || hi == lo {
		lo -= margin
	}
	return scale{a, lo, hi + margin, whole}
}

// fraction says how far along the axis x lies.
func (s scale) fraction(x float64) float64 { return (s.transform(x) - s.lo) / (s.hi - s.lo) }

type tick struct {
	value float64
	text  string
}

// ticks returns about n round values.
func (s scale) ticks(n float64) (ticks []tick) {
	switch {
	case s.Hidden:
		return nil
	case len(s.Names) > 0:
		for i := 0; i < len(s.Names); i += 1 + len(s.Names)/40 {
			ticks = append(ticks, tick{float64(i), shorten(s.Names[i])})
		}
		return ticks
	case s.Log && s.hi-s.lo >= 0.9:
		multiples, stride := []float64{1}, math.Ceil((s.hi-s.lo)/(n+2))
		if s.hi-s.lo < 2.5 {
			multiples = []float64{1, 2, 5}
		}
		for power := math.Floor(s.lo/stride) * stride; power <= s.hi; power += stride {
			for _, m := range multiples {
				x := m * math.Pow(10, power)
				if f := s.fraction(x); f > -1e-9 && f < 1+1e-9 {
					ticks = append(ticks, tick{x, powerText(m, int(power), s.lo < -3 || s.hi >= 5)})
				}
			}
		}
		return ticks
	}
	lo, hi := s.lo, s.hi
	if s.Log {
		lo, hi = math.Pow(10, lo), math.Pow(10, hi)
	}
	step := roundStep((hi - lo) / n)
	if s.whole && hi-lo >= 1 {
		step = max(step, 1)
	}
	first := math.Ceil(lo/step - 1e-9)
	for i := 0.0; i < 50 && (first+i)*step <= hi+step*1e-9; i++ {
		ticks = append(ticks, tick{(first + i) * step, tickText((first+i)*step, step)})
	}
	return ticks
}

// roundStep returns 1, 2 or 5 times a power of ten, near x.
func roundStep(x float64) float64 {
	power := math.Pow(10, math.Floor(math.Log10(x)))
	for _, m := range []float64{1, 2, 5} {
		if x <= 1.45*m*power {
			return m * power
		}
	}
	return 10 * power
}

func tickText(x, step float64) string {
	var text string
	switch {
	case x == 0:
		return "0"
	case math.Abs(x) >= 1e10 || step < 1e-6:
		text = strconv.FormatFloat(x, 'g', 10, 64)
	case step >= 1:
		text = Count(int64(math.Round(x))).String()
	default:
		text = strconv.FormatFloat(x, 'f', int(math.Ceil(-math.Log10(step)-1e-9)), 64)
	}
	return strings.ReplaceAll(text, "-", "−")
}

func powerText(multiple float64, power int, scientific bool) string {
	if !scientific {
		return tickText(multiple*math.Pow10(power), math.Pow10(power))
	}
	text := "10" + strings.Map(func(r rune) rune {
		if r == '-' {
			return '⁻'
		}
		return []rune("⁰¹²³⁴⁵⁶⁷⁸⁹")[r-'0']
	}, strconv.Itoa(power))
	if multiple != 1 {
		text = formatFloat(multiple) + "×" + text
	}
	return text
}
