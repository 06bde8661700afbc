package evidence

import (
	"gonum.org/v1/gonum/floats"
)

// Predict gives each field's mean and variance at a new input, prior mean included. Several fields matter only by
// their differences, so each is given the variance with which independent fields would differ as they do.
func (f *Fitter) Predict(fit *Fit, point []float64) (fields []Moments) {
	if f.last != fit {
		*fit = *f.At(fit.Problem, fit)
		f.last = fit
	}
	f.yield.Now()
	n, count := f.c.Rows, float64(f.size()/f.c.Rows)
	between, prior := fit.Covariance.With(point, fit.Inputs)
	for top := 0; top < f.size(); top += n {
		contrast, share := make([]float64, f.size()), 1.0
		if count > 1 {
			for other := 0; other < f.size(); other += n {
				floats.ScaleTo(contrast[other:][:n], -1/count, between)
			}
			share = 1 - 1/count
		}
		floats.Add(contrast[top:][:n], between)
		variance := prior - floats.Dot(contrast, f.sites.timesR(contrast))/share
		fields = append(fields, Moments{fit.Observations.Mean + floats.Dot(between, fit.Weights[top:][:n]), max(0, variance)})
	}
	return fields
}

// LeaveOneOut sets a fit's LeftOut, unless it has failed.
func (f *Fitter) LeaveOneOut(fit *Fit) *Fit {
	if fit != f.last {
		fit = f.At(fit.Problem, fit)
	}
	if !fit.Failed() {
		f.sites.leaveOneOut(fit.Mode)
	}
	return fit
}
