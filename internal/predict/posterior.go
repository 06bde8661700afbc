package predict

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"gradlab/internal/linalg"
)

// Posterior describes each component of x, prior mean included.
type Posterior struct {
	// Lower and Upper bound a central 95% interval. Response is the mean on the response's scale.
	Mean, Lower, Upper, Response []float64
	// Exact is false when it comes from the snapshots.
	Exact bool
}

// Posterior returns the exact summary when there is one, and before that one from the snapshots.
// It is empty until the first iteration.
func (s Fit) Posterior() Posterior {
	if s.isExact() {
		return Posterior{s.Summary.Mean, s.Summary.Lower, s.Summary.Upper, s.Summary.Response, true}
	}
	xs := s.Snapshots()
	if len(xs) == 0 {
		return Posterior{}
	}
	n, weight := s.Model.N(), 1/float64(len(xs))
	rows := linalg.NewDense(5, n)
	p, scratch := Posterior{Mean: rows.Row(0), Lower: rows.Row(1), Upper: rows.Row(2), Response: rows.Row(3)}, rows.Row(4)
	for _, x := range xs {
		floats.AddScaled(p.Mean, weight, x)
	}
	variance := p.Upper
	for _, x := range xs {
		floats.SubTo(scratch, x, p.Mean)
		floats.Mul(scratch, scratch)
		floats.AddScaled(variance, weight, scratch)
		copy(scratch, x)
		s.ToResponse(scratch, s.Model.Observations.Mean)
		floats.AddScaled(p.Response, weight, scratch)
	}
	floats.AddConst(s.Model.Observations.Mean, p.Mean)
	for i, mean := range p.Mean {
		reach := 1.96 * math.Sqrt(variance[i])
		p.Lower[i], p.Upper[i] = mean-reach, mean+reach
	}
	return p
}

// ToResponse replaces latent values, once shifted, by the response that they predict, and returns them.
// The fields lie end to end.
func (s Fit) ToResponse(x []float64, shift float64) []float64 {
	floats.AddConst(shift, x)
	s.Model.Family.Expect(s.Model.Observations, chunks(x, len(x)/s.Model.Fields))
	return x
}

// Curvature is the mean of −∂²f/∂xᵢ² over the components and along the chain. Before the chain starts, it is
// the prior's expectation.
func (s Fit) Curvature() float64 {
	const enough = 16
	xs := s.Snapshots()
	h, sum, count := make([]float64, s.Model.N()), 0.0, 0
	for i := 0; i < len(xs); i += 1 + len(xs)/enough {
		s.Model.Likelihood.Curvature(h, xs[i])
		sum += floats.Sum(h)
		count += len(h)
	}
	if sum > 0 {
		return sum / float64(count)
	}
	return s.Model.Lambda
}
