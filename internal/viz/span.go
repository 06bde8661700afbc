package viz

import "math"

// span is the range of some finite values. With none, low is above high.
type span struct{ low, high float64 }

func spanOf(lists ...[]float64) span {
	s := span{math.Inf(1), math.Inf(-1)}
	for _, list := range lists {
		s.include(list...)
	}
	return s
}

func (s *span) include(values ...float64) {
	for _, v := range values {
		if v < s.low && !math.IsInf(v, 0) {
			s.low = v
		}
		if v > s.high && !math.IsInf(v, 0) {
			s.high = v
		}
	}
}

// axis leaves a margin, as a share of the span, on each side.
func (s span) axis(title string, margin float64) Axis {
	if s.low > s.high {
		return Axis{Title: title, Min: 0, Max: 1}
	}
	pad := (s.high - s.low) * margin
	if s.high-s.low <= 1e-12*math.Abs(s.high) {
		pad = max(math.Abs(s.low)/10, 0.5)
	}
	return Axis{Title: title, Min: s.low - pad, Max: s.high + pad}
}

func (s span) logAxis(title string, margin float64) Axis {
	a := span{math.Log10(max(s.low, 1e-300)), math.Log10(max(s.high, 1e-300))}.axis(title, margin)
	return Axis{Title: title, Min: math.Pow(10, a.Min), Max: math.Pow(10, a.Max), Log: true}
}
