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

// Maximise turns the knobs to raise log Z + LogPrior, by Newton's method with the average information. It begins at a
// fit that At has returned.
func (f *Fitter) Maximise(fit *Fit, knobs []Knob, effort Effort) *Fit {
	const mostHalvings = 3
	if fit != f.last {
		fit = f.At(fit.Problem, fit)
	}
	for steps := 0; !fit.Failed(); steps++ {
		height := fit.LogZ + LogPrior(fit.Problem, knobs)
		step, promise, penalty := f.newtonStep(knobs)
		fit.Score, fit.Promise = height-penalty, promise
		if steps == effort.Steps || !(promise >= effort.Enough) {
			break
		}
		for halvings := 0; ; halvings++ {
			moved := fit.Problem
			for j, k := range knobs {
				moved = k.Moved(moved, step[j])
			}
			if next := f.At(moved, fit); next.LogZ+LogPrior(moved, knobs) > height {
				fit = next
				break
			}
			if halvings == mostHalvings {
				fit.Promise = 0
				return fit
			}
			floats.Scale(0.35, step)
		}
	}
	return fit
}

// newtonStep returns the last fit's next step with the gain that it promises, and Occam's factor: the logarithm of how
// much narrower the knobs' posterior is than their prior.
func (f *Fitter) newtonStep(knobs []Knob) (step []float64, promise, penalty float64) {
	if len(knobs) == 0 {
		f.sites.invert(f.last.Mode) // for LeftOut
		return nil, 0, 0
	}
	gradient, information := f.slopes(knobs)
	for j, k := range knobs {
		gradient[j] -= (k.Of(f.last.Problem) - k.Mean) / (k.SD * k.SD)
		information.SetSym(j, j, information.At(j, j)+1/(k.SD*k.SD))
		penalty += math.Log(k.SD)
	}
	var factor mat.Cholesky
	if !factor.Factorize(information) {
		return nil, 0, math.Inf(1)
	}
	step = boundedStep(f.last.Problem, knobs, gradient, information)
	vector := mat.NewVecDense(len(step), step)
	return step, floats.Dot(gradient, step) - mat.Inner(vector, information, vector)/2, penalty + factor.LogDet()/2
}

// boundedStep climbs the quadratic one knob at a time, keeping each within its bounds and near where it is.
func boundedStep(p model.Problem, knobs []Knob, gradient []float64, information *mat.SymDense) []float64 {
	const longest, sweeps = 1.5, 200
	step, low, high := make([]float64, len(knobs)), make([]float64, len(knobs)), make([]float64, len(knobs))
	for j, k := range knobs {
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
