package exactness

import "math"

// The quantities that are watched. Those of each element of w take Rank places.
const (
	logDensity = iota
	logLikelihood
	priorDistance // Σw²/γ
	steepness     // the length of the gradient
	firstW
	firstSquare  = firstW + Rank      // w²
	firstProduct = firstSquare + Rank // w·e
	quantities   = firstProduct + Rank
)

// values has a number for each quantity.
type values [quantities]float64

// measure returns the quantities at w, given the latest data. It relies on nothing that the sampler computed.
func (s *simulator) measure(w []float64) (v values) {
	copy(s.point.W, w)
	s.evaluator.Gradients(&s.point)
	for i, gamma := range s.model.Gamma {
		e := s.point.E[i]
		slope := e - w[i]/gamma
		v[firstW+i], v[firstSquare+i], v[firstProduct+i] = w[i], w[i]*w[i], w[i]*e
		v[priorDistance] += w[i] * w[i] / gamma
		v[steepness] += slope * slope
	}
	v[logLikelihood], v[logDensity], v[steepness] = s.point.F, s.point.F-v[priorDistance]/2, math.Sqrt(v[steepness])
	return v
}

// squashed puts a quantity on a scale that is nearly straight for two sds about its mean, and ends at ±1. So a chain that
// flies off counts as one among many. A NaN comes from an overflow, and takes the end to which its quantity overflows.
func (p *problem) squashed(q int, value float64) float64 {
	const reach = 4
	u := (value - p.centre[q]) / (reach * p.scale[q])
	switch {
	case math.IsNaN(u) && (q == logDensity || q == logLikelihood || q >= firstProduct):
		return -1
	case math.IsNaN(u):
		return 1
	case math.Abs(u) > 1e8:
		return math.Copysign(1, u)
	}
	return u / math.Sqrt(1+u*u)
}

// changes are those of the squashed quantities. One that is mere rounding is 0, since rounding may well lean one way.
func (p *problem) changes(from, to *values) (changes values) {
	const rounding = 1e-10
	for q := range changes {
		if change := p.squashed(q, to[q]) - p.squashed(q, from[q]); math.Abs(change) > rounding {
			changes[q] = change
		}
	}
	return changes
}

// zTest tests whether independent changes have mean 0.
type zTest struct{ sum, squares float64 }

func (t *zTest) add(change float64) {
	t.sum += change
	t.squares += change * change
}

// z is Σd/√Σd². Unlike Student's t it is at most the root of the number of changes, so a rare one proves nothing.
// For changes as likely to be up as down, as a reversible sampler's are, its tails are light whatever theirs are.
func (t zTest) z() float64 {
	if t.squares == 0 {
		return 0
	}
	return t.sum / math.Sqrt(t.squares)
}

func largestZ(tests []zTest) (largest float64) {
	for _, t := range tests {
		largest = max(largest, math.Abs(t.z()))
	}
	return largest
}
