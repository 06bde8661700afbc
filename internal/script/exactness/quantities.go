package exactness

import "math"

// The quantities that are watched. Those of each element of w take Rank places.
const (
	logDensity = iota
	logLikelihood
	priorDistance   // Σw²/γ
	length          // |w|
	steepness       // the length of the gradient
	scaledSteepness // the same, on the prior's scale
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
		v[length] += w[i] * w[i]
		v[steepness] += slope * slope
		v[scaledSteepness] += gamma * slope * slope
	}
	v[logLikelihood], v[logDensity] = s.point.F, s.point.F-v[priorDistance]/2
	v[length], v[steepness], v[scaledSteepness] = math.Sqrt(v[length]), math.Sqrt(v[steepness]), math.Sqrt(v[scaledSteepness])
	return v
}

// squashed puts each quantity on a scale that is nearly straight for two sds about its mean, and ends at ±1. So a step
// that flies off counts as one among many.
func (p *problem) squashed(v values) values {
	const reach, largest = 4, 1e8
	for q, value := range v {
		u := (value - p.centre[q]) / (reach * p.scale[q])
		if !(math.Abs(u) < largest) { // an overflow may have left a NaN
			u = math.Copysign(largest, u)
		}
		v[q] = u / math.Sqrt(1+u*u)
	}
	return v
}
