package evidence

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"gradlab/internal/engine/model"
)

// Effort bounds a maximisation: it takes up to so many steps, and stops once the next promises less than Enough.
type Effort struct {
	Steps  int
	Enough float64
}

// Maximise moves the free parameters to raise log Z + LogPrior, by Newton's method with the average information. It begins at a
// fit that At has returned.
func (f *Fitter) Maximise(fit *Fit, free []FreeParameter, effort Effort) *Fit {
	const mostRetries = 3
	if fit != f.last {
		fit = f.At(fit.Problem, fit)
	}
	gain, share := math.Inf(1), 1.0
	for steps := 0; !fit.Failed(); steps++ {
		objective := fit.LogZ + LogPrior(fit.Problem, free)
		step, expected, penalty := f.newtonStep(free)
		fit.Score, fit.ExpectedGain = objective-penalty, min(expected, gain)
		if worthwhile := fit.ExpectedGain >= effort.Enough; steps == effort.Steps || !worthwhile {
			break
		}
		for retries := 0; ; retries, share = retries+1, share/3 {
			moved := fit.Problem
			for j, k := range free {
				moved = k.Moved(moved, share*step[j])
			}
			next := f.At(moved, fit)
			if gain = next.LogZ + LogPrior(moved, free) - objective; gain > 0 {
				fit = next
				break
			}
			if retries == mostRetries {
				fit.ExpectedGain = 0
				return fit
			}
		}
		// The information can be too small, and then steps overshoot. One that gains far less than it should have did.
		if gain < share*expected/2 {
			share *= 0.6
		} else {
			share = min(1, 1.5*share)
		}
		gain *= 3 // the most that the next step is believed to promise
	}
	return fit
}

// ScoreStatistics say how many standard errors the derivative in each free parameter is from 0, at a fit.
func (f *Fitter) ScoreStatistics(fit *Fit, free []FreeParameter) []float64 {
	if fit != f.last {
		f.At(fit.Problem, fit)
	}
	gradient, information := f.gradient(free)
	for j := range gradient {
		gradient[j] /= math.Sqrt(information.At(j, j))
	}
	return gradient
}

// newtonStep returns the last fit's next step with the gain that it promises, and Occam's factor: the logarithm of how
// much narrower the free parameters' posterior is than their prior.
func (f *Fitter) newtonStep(free []FreeParameter) (step []float64, expected, penalty float64) {
	if len(free) == 0 {
		f.sites.invert(f.last.Mode) // for LeftOut
		return nil, 0, 0
	}
	gradient, information := f.gradient(free)
	for j, k := range free {
		gradient[j] -= (k.Of(f.last.Problem) - k.Mean) / (k.SD * k.SD)
		information.SetSym(j, j, information.At(j, j)+1/(k.SD*k.SD))
		penalty += math.Log(k.SD)
	}
	var factor mat.Cholesky
	if !factor.Factorize(information) {
		return nil, 0, math.Inf(1)
	}
	f.last.information, f.last.free = information, free
	step = boundedStep(f.last.Problem, free, gradient, information)
	vector := mat.NewVecDense(len(step), step)
	return step, floats.Dot(gradient, step) - mat.Inner(vector, information, vector)/2, penalty + factor.LogDet()/2
}

// boundedStep climbs the quadratic one free parameter at a time, keeping each within its bounds and near where it is.
func boundedStep(p model.Problem, free []FreeParameter, gradient []float64, information *mat.SymDense) []float64 {
	const longest, sweeps = 1.5, 200
	step, low, high := make([]float64, len(free)), make([]float64, len(free)), make([]float64, len(free))
	for j, k := range free {
		low[j], high[j] = min(0, max(-longest, k.Low-k.Of(p))), max(0, min(longest, k.High-k.Of(p)))
	}
	for range sweeps {
		for j := range step {
			slope := gradient[j]
			for l, s := range step {
				slope -= information.At(j, l) * s
			}
			step[j] = min(max(step[j]+slope/information.At(j, j), low[j]), high[j])
		}
	}
	return step
}

// WithMeanVariances returns the problem with each fitted variance at its posterior mean, which for a logarithm of variance s²
// is exp(s²/2) times its best value. With few rows, intervals from the best value alone are too narrow.
func (f *Fit) WithMeanVariances() model.Problem {
	const most = 0.5
	p := f.Problem
	var factor mat.Cholesky
	var covariance mat.SymDense
	if f.information == nil || !factor.Factorize(f.information) || factor.InverseTo(&covariance) != nil {
		return p
	}
	for j, k := range f.free {
		if k.Kind == Variance { // given its lengthscales, with which it trades
			p = k.Moved(p, min(most, 0.5/f.information.At(j, j)))
		} else if k.Parameter.Residual {
			p = k.Moved(p, min(most, covariance.At(j, j)/2))
		}
	}
	return p
}
