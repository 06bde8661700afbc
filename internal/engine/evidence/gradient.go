package evidence

import (
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"gradlab/internal/engine/model"
	"gradlab/internal/linalg"
)

// gradient returns that of the last fit's log Z in some free parameters, and a stand-in for minus its Hessian that is never
// negative: Gilmour, Thompson and Cullis's average information. With α the weights, and v = Ċα for a free parameter of C,
//
//	∂log Z = ⟨α/2 + u, v⟩ − tr(RĊ)/2,  information = ⟨v, Rv′⟩/2
//
// where u carries the change in log det(I + WC) that comes from the mode's moving.
func (f *Fitter) gradient(free []FreeParameter) (gradient []float64, information *mat.SymDense) {
	fit, n := f.last, f.c.Rows
	r, pull := f.sites.invert(fit.Mode)
	u := f.sites.step(pull)
	weights := linalg.Dense{Rows: f.size() / n, Cols: n, Stride: n, Data: fit.Weights}
	derivatives := derivatives{f, model.Probe{Weights: weights, R: r, Yield: f.yield}, free, map[int][]model.Derivative{}}

	gradient, information = make([]float64, len(free)), mat.NewSymDense(len(free), nil)
	vs := make([][]float64, len(free))
	for j, k := range free {
		switch k.Kind {
		case PriorMean:
			ones := slices.Repeat([]float64{1}, n)
			gradient[j] = floats.Sum(fit.Weights) + floats.Sum(u)
			information.SetSym(j, j, floats.Sum(f.sites.timesR(ones)))
		case Parameter:
			var squares float64
			gradient[j], squares = f.parameterDerivative(k, u)
			if k.Parameter.Residual { // it scales W⁻¹
				vs[j] = floats.DivTo(make([]float64, n), fit.Weights, f.sites.(*rowSites).precision)
			} else {
				information.SetSym(j, j, squares)
			}
		default:
			var trace float64
			vs[j], trace = derivatives.of(k)
			gradient[j] = floats.Dot(fit.Weights, vs[j])/2 + floats.Dot(u, vs[j]) - trace/2
		}
	}
	for j, v := range vs {
		if v == nil {
			continue
		}
		f.yield.Now()
		solved := f.sites.timesR(v)
		for l, other := range vs[:j+1] {
			if other != nil {
				information.SetSym(l, j, floats.Dot(other, solved)/2)
			}
		}
	}
	return gradient, information
}

// parameterDerivative is that of log Z in a likelihood's parameter, with the sum of the squares of the rows' own slopes.
func (f *Fitter) parameterDerivative(k FreeParameter, u []float64) (slope, squares float64) {
	const step = 1e-4
	x := f.last.Mode
	// side has each row's log density, gradient and precision, at one end of a central difference.
	side := func(by float64) (densities, d, precision []float64) {
		p := k.Moved(f.last.Problem, by)
		l := p.Family.New(p.Observations)
		d = make([]float64, len(x))
		l.Evaluate(0, x, d)
		return logDensities(p, x), d, workingWeights(l, x)
	}
	densities, d, precision := side(step)
	lowDensities, lowD, lowPrecision := side(-step)
	floats.Sub(densities, lowDensities)
	floats.Sub(d, lowD)
	floats.Sub(precision, lowPrecision)
	change := floats.Sum(densities) - floats.Dot(f.sites.(*rowSites).variance, precision)/2 + floats.Dot(f.covarianceTimes(u), d)
	return change / (2 * step), floats.Dot(densities, densities) / (4 * step * step)
}

// derivatives finds those of C, each term's lengthscales all at once where that pays.
type derivatives struct {
	*Fitter
	probe   model.Probe
	free    []FreeParameter
	byInput map[int][]model.Derivative
}

// of returns Ċα, with its fields end to end, and tr RĊ.
func (d derivatives) of(k FreeParameter) (v []float64, trace float64) {
	v = make([]float64, d.size())
	for _, part := range d.parts(k) {
		trace += part.Trace
		for field := range part.Times.Rows {
			floats.Add(v[field*d.c.Rows:][:d.c.Rows], part.Times.Row(field))
		}
	}
	return v, trace
}

func (d derivatives) parts(k FreeParameter) (parts []model.Derivative) {
	term := d.terms[k.Term]
	sibling := func(other FreeParameter) bool {
		return other.Kind == Lengthscale && other.Term == k.Term && other.Inputs[0] != k.Inputs[0]
	}
	switch {
	case k.Kind == Variance:
		return []model.Derivative{term.ByVariance(d.probe)}
	case k.Kind == Period || !term.HasLengthscaleDerivatives() || !slices.ContainsFunc(d.free, sibling):
		step := 1e-6
		if k.Kind == Period { // whose effect grows with the number of cycles
			step = 1e-8
		}
		moved := k.Moved(d.last.Problem, step).Covariance.Terms[k.Term]
		return []model.Derivative{term.Towards(moved.On(d.last.Inputs), step, d.probe)}
	case d.byInput[k.Term] == nil:
		d.byInput[k.Term] = term.ByLengthscales(d.probe)
	}
	for _, input := range k.Inputs {
		parts = append(parts, d.byInput[k.Term][input])
	}
	return parts
}
