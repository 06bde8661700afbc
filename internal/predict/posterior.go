package predict

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"gradlab/internal/engine/model"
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
		s.ToResponse(scratch, s.Model.Observations.Mean, s.Model.Observations.Columns)
		floats.AddScaled(p.Response, weight, scratch)
	}
	floats.AddConst(s.Model.Observations.Mean, p.Mean)
	for i, mean := range p.Mean {
		reach := 1.96 * math.Sqrt(variance[i])
		p.Lower[i], p.Upper[i] = mean-reach, mean+reach
	}
	return p
}

// ExpectFailure says why a script's expected(x) left gaps in the summary, if it did. A summary does not keep the cause, so
// that is sought again, over three times each row's interval.
func (s Fit) ExpectFailure() (err error) {
	const steps = 33
	family, o := s.Model.Family, s.Model.Observations
	if !family.IsScript() || family.NoExpect || !s.isExact() || !floats.HasNaN(s.Summary.Response) {
		return nil
	}
	o.Failed = func(failure error) { err = failure }
	for reach := 0.0; reach <= 1; reach += 0.5 {
		for row := 0; row < len(s.Summary.Response) && err == nil; row++ {
			lower, upper := s.Summary.Lower[row], s.Summary.Upper[row]
			o.Columns = model.SomeRows(s.Model.Observations.Columns, row)
			family.Expect(o, [][]float64{floats.Span(make([]float64, steps), lower-reach*(upper-lower), upper+reach*(upper-lower))})
		}
	}
	return cmp.Or(err, errors.New("expected(x) fails at some of the draws"))
}

// ToResponse replaces latent values, once shifted, by the response that they predict, and returns them.
// The fields lie end to end. Each column that a script reads has one value for them all, or one for each.
func (s Fit) ToResponse(x []float64, shift float64, columns map[string][]float64) []float64 {
	o := s.Model.Observations
	o.Columns = columns
	floats.AddConst(shift, x)
	s.Model.Family.Expect(o, chunks(x, len(x)/s.Model.Fields))
	return x
}

// ResponseAt is the response that a draw of one field predicts at some of the data's rows.
func (s Fit) ResponseAt(x []float64, rows []int) []float64 {
	picked := make([]float64, len(rows))
	for k, row := range rows {
		picked[k] = x[row]
	}
	return s.ToResponse(picked, s.Model.Observations.Mean, model.SomeRows(s.Model.Observations.Columns, rows...))
}

// ResponseBand spans the expected response over the interval of x, at some of the data's rows. A script's may turn within it.
func (s Fit) ResponseBand(p Posterior, rows []int) (lower, upper []float64) {
	const steps = 9
	for _, row := range rows {
		x := floats.Span(make([]float64, steps), p.Lower[row], p.Upper[row])
		s.ToResponse(x, 0, model.SomeRows(s.Model.Observations.Columns, row))
		lower, upper = append(lower, slices.Min(x)), append(upper, slices.Max(x))
	}
	return lower, upper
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
