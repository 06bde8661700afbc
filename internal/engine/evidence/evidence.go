// Package evidence fits a model's hyperparameters by its marginal likelihood Z, with x integrated out: exactly for a
// Gaussian likelihood, and otherwise by Laplace's approximation, as in chapters 3 and 5 of Rasmussen and Williams's
// "Gaussian Processes for Machine Learning". No step depends on a clock or on chance.
package evidence

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"gradlab/internal/engine/model"
	"gradlab/internal/linalg"
)

// Fit is a problem with the Gaussian that approximates its posterior.
type Fit struct {
	model.Problem
	// LogZ is −∞ where the approximation fails.
	LogZ float64
	// Mode is that of x, and Weights is C⁻¹ times it. Their fields lie end to end.
	Mode, Weights []float64

	// The rest is set by Maximise.

	// Score is log Z with the free parameters integrated out too, so that a model pays for each that the data pin down.
	Score float64
	// ExpectedGain is what a further step is expected to add to Score.
	ExpectedGain float64
	// LeftOut has the mean and variance of each xᵢ, given the other rows. Several fields have it only from LeaveOneOut.
	LeftOut []Moments

	// information is minus the Hessian of log Z + LogPrior in the free parameters, roughly.
	information *mat.SymDense
	free        []FreeParameter
}

// Moments describe a normal distribution.
type Moments struct{ Mean, Variance float64 }

// Failed says that the problem has no approximation.
func (f *Fit) Failed() bool { return math.IsInf(f.LogZ, -1) }

// Fitter holds the space for problems with so many rows. It serves one goroutine.
type Fitter struct {
	yield linalg.Yield
	// c has the upper triangle of the last problem's covariance, and terms has its terms.
	c     linalg.Dense
	terms []*model.Gram
	// likelihood and sites belong to last.
	last       *Fit
	likelihood model.Likelihood
	sites      sites
}

// NewFitter returns one for problems with this many rows and fields.
func NewFitter(rows, fields int, yield linalg.Yield) *Fitter {
	f := &Fitter{yield: yield, c: linalg.NewDense(rows, rows)}
	if fields > 1 {
		f.sites = newClassSites(f, fields)
	} else {
		f.sites = newRowSites(f)
	}
	return f
}

// Bytes is the most memory that a Fitter takes, for so many inputs and free parameters.
func Bytes(rows, fields, inputs, free int) int {
	matrices := 6
	if fields > 1 {
		matrices = 8 + 2*fields
	}
	return matrices*linalg.CholeskyBytes(rows) + linalg.DenseBytes(8*fields*free+4*model.MostTerms*(inputs+linalg.Padding), rows)
}

// At approximates a problem's posterior. It is quicker from the mode of a like problem on the same rows, if from has one.
func (f *Fitter) At(p model.Problem, from *Fit) *Fit {
	fit := &Fit{Problem: p, LogZ: math.Inf(-1), Score: math.Inf(-1)}
	f.last, f.likelihood = fit, p.Family.New(p.Observations)
	f.fill(p)
	var start []float64
	if from != nil && len(from.Mode) == f.size() {
		start = append(start, from.Mode...)
		floats.AddConst(from.Observations.Mean-p.Observations.Mean, start)
	}
	if model.IsQuadratic(f.likelihood) {
		f.solveExactly(fit)
	} else {
		f.findMode(fit, start)
	}
	if math.IsNaN(fit.LogZ) || math.IsInf(fit.LogZ, 1) {
		fit.LogZ = math.Inf(-1)
	}
	return fit
}

// size is the length of the last problem's x.
func (f *Fitter) size() int { return f.c.Rows * f.last.Observations.Fields() }

func (f *Fitter) fill(p model.Problem) {
	f.terms = nil
	for _, term := range p.Covariance.Terms {
		f.terms = append(f.terms, term.On(p.Inputs))
	}
	space := make([]float64, f.c.Rows)
	for i := range f.c.Rows {
		f.yield.Every(64, i)
		row := f.c.Row(i)[i:]
		f.terms[0].Row(row, i)
		for _, term := range f.terms[1:] {
			term.Row(space[i:], i)
			floats.Add(row, space[i:])
		}
	}
}

// covarianceTimes multiplies each field by C.
func (f *Fitter) covarianceTimes(v []float64) []float64 {
	f.yield.Now()
	product, n := make([]float64, len(v)), f.c.Rows
	for top := 0; top < len(v); top += n {
		from, to := v[top:][:n], product[top:][:n]
		for i := range n {
			row := f.c.Row(i)[i:]
			to[i] += floats.Dot(row, from[i:])
			floats.AddScaled(to[i+1:], from[i], row[1:])
		}
	}
	return product
}
