package evidence

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"gradlab/internal/linalg"
)

// sites are a Gaussian approximation to the likelihood, with the precision W. R is (C + W⁻¹)⁻¹.
type sites interface {
	// factorise takes W at x. It returns log det(I + WC)/2, or false if that has no factor.
	factorise(x []float64) (halfLogDet float64, ok bool)
	// step is (I + WC)⁻¹g, and timesR is Rv.
	step(g []float64) []float64
	timesR(v []float64) []float64
	// invert returns the upper triangle of R, added up over the fields, and the slope of −log det(I + WC)/2 in x.
	invert(x []float64) (r linalg.Dense, slope []float64)
	// leaveOneOut sets the last fit's LeftOut.
	leaveOneOut(x []float64)
}

// solveExactly is for a Gaussian likelihood, where log Z = log N(y | 0, C + W⁻¹).
func (f *Fitter) solveExactly(fit *Fit) {
	zero := make([]float64, f.size())
	halfLogDet, ok := f.sites.factorise(zero)
	if !ok {
		return
	}
	y, precision := slices.Clone(fit.Observations.Y), f.sites.(*rowSites).precision[0]
	floats.AddConst(-fit.Observations.Mean, y)
	fit.Weights = f.sites.timesR(y)
	fit.Mode = floats.AddScaledTo(zero, y, -1/precision, fit.Weights)
	fit.LogZ = -floats.Dot(y, fit.Weights)/2 - halfLogDet + float64(len(y))*math.Log(precision/(2*math.Pi))/2
}

// position is an iterate of findMode: a, x = Ca, f's gradient d, and the objective f − ⟨a, x⟩/2.
type position struct {
	a, x, d   []float64
	objective float64
}

func (f *Fitter) positionAt(a, x []float64) position {
	d := make([]float64, len(x))
	return position{a, x, d, f.likelihood.Evaluate(0, x, d) - floats.Dot(a, x)/2}
}

// findMode uses Newton's method. A factor serves for several steps, since it costs as much as a dozen.
func (f *Fitter) findMode(fit *Fit, start []float64) {
	const mostFactors, stepsForAFactor = 40, 8
	at := f.positionAt(make([]float64, f.size()), make([]float64, f.size()))
	if start != nil {
		at = f.resume(at, start)
	}
	for round := range mostFactors {
		halfLogDet, ok := f.sites.factorise(at.x)
		if !ok {
			return
		}
		if round == mostFactors-1 || !f.ascend(&at, stepsForAFactor) {
			fit.Mode, fit.Weights = at.x, at.a
			fit.LogZ = f.logLikelihood(fit, at) - floats.Dot(at.a, at.x)/2 - halfLogDet
			return
		}
	}
}

// resume goes to the mode under the sites of another x, unless that is lower than the origin.
func (f *Fitter) resume(origin position, start []float64) position {
	if _, ok := f.sites.factorise(start); !ok {
		return origin
	}
	a := f.sites.step(f.positionAt(start, start).d)
	floats.Add(a, f.sites.timesR(start))
	at := f.positionAt(a, f.covarianceTimes(a))
	if higher := at.objective > origin.objective; !higher {
		return origin
	}
	f.ascend(&at, 8)
	return at
}

// ascend takes some steps with the factor as it is, halving any that does not climb. It says whether it moved.
func (f *Fitter) ascend(at *position, steps int) (moved bool) {
	const mostHalvings = 40
	// The first step decides whether the factor is that of the mode. Later ones go further, so that the next factor is.
	closeEnough := 1e-4
	for range steps {
		slope := floats.SubTo(make([]float64, len(at.a)), at.d, at.a)
		da := f.sites.step(slope)
		dx := f.covarianceTimes(da)
		if floats.Dot(slope, dx) < closeEnough {
			return moved
		}
		for halvings := 0; ; halvings++ {
			if halvings == mostHalvings {
				return moved
			}
			share := math.Ldexp(1, -halvings)
			next := f.positionAt(floats.AddScaledTo(make([]float64, len(da)), at.a, share, da), floats.AddScaledTo(make([]float64, len(dx)), at.x, share, dx))
			if next.objective > at.objective {
				*at, moved, closeEnough = next, true, 1e-5
				break
			}
		}
	}
	return moved
}

// logLikelihood is f with all its constants.
func (f *Fitter) logLikelihood(fit *Fit, at position) float64 {
	if fit.Family.Law == nil {
		return at.objective + floats.Dot(at.a, at.x)/2
	}
	return floats.Sum(logDensities(fit.Problem, at.x))
}
