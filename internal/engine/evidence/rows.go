package evidence

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"gradlab/internal/engine/model"
	"gradlab/internal/linalg"
)

// leastPrecision, times the prior's variance, stands in for a row that says nothing.
const leastPrecision = 1e-10

// rowSites have a diagonal W.
type rowSites struct {
	*Fitter
	precision []float64
	// k is the factor of C + W⁻¹.
	k *linalg.Cholesky
	// variance is that of each xᵢ, once inverted.
	variance []float64
}

func newRowSites(f *Fitter) *rowSites {
	s := &rowSites{Fitter: f, k: linalg.NewCholesky(f.c.Rows)}
	s.k.Yield = f.yield
	return s
}

func workingWeights(l model.Likelihood, x []float64) []float64 {
	h := make([]float64, len(x))
	model.WorkingWeights(l, h, x)
	return h
}

func (s *rowSites) factorise(x []float64) (halfLogDet float64, ok bool) {
	s.precision = workingWeights(s.likelihood, x)
	return s.factoriseWith(s.k, s.precision)
}

// factoriseWith sets k to the factor of C + W⁻¹. It raises any precision that is too small.
func (f *Fitter) factoriseWith(k *linalg.Cholesky, precision []float64) (halfLogDet float64, ok bool) {
	for i := range precision {
		row := k.R.Row(i)[i:]
		copy(row, f.c.Row(i)[i:])
		precision[i] = max(precision[i], leastPrecision/max(row[0], f.last.Covariance.Terms[0].Variance))
		row[0] += 1 / precision[i]
		halfLogDet += math.Log(precision[i]) / 2
	}
	if !k.Factorise() {
		return 0, false
	}
	return halfLogDet + k.HalfLogDet(), true
}

func (s *rowSites) step(g []float64) []float64 {
	return s.timesR(floats.DivTo(make([]float64, len(g)), g, s.precision))
}

func (s *rowSites) timesR(v []float64) []float64 {
	v = slices.Clone(v)
	s.k.SolveBoth(v)
	return v
}

func (s *rowSites) invert(x []float64) (r linalg.Dense, slope []float64) {
	r, slope, s.variance = s.k.Inverse(), make([]float64, len(x)), make([]float64, len(x))
	// W's slope comes from a central difference, in steps of each row's own scale.
	above, below, steps := slices.Clone(x), slices.Clone(x), make([]float64, len(x))
	s.last.LeftOut = make([]Moments, len(x))
	for i, w := range s.precision {
		s.variance[i] = max(0, (1-r.Row(i)[i]/w)/w)
		spread := max(0, 1/r.Row(i)[i]-1/w)
		s.last.LeftOut[i] = Moments{x[i] - spread*s.last.Weights[i], spread}
		steps[i] = 1e-4 * math.Sqrt(min(1/w, s.c.Row(i)[i]))
		above[i], below[i] = x[i]+steps[i], x[i]-steps[i]
	}
	above, below = workingWeights(s.likelihood, above), workingWeights(s.likelihood, below)
	for i, step := range steps {
		if step > 0 {
			slope[i] = -s.variance[i] * (above[i] - below[i]) / (4 * step)
		}
	}
	return r, slope
}

func (s *rowSites) leaveOneOut(x []float64) { s.invert(x) }

// logDensities has each row's term of f, with its constants.
func logDensities(p model.Problem, x []float64) []float64 {
	o, law, terms := p.Observations, p.Family.Law(p.Observations), make([]float64, len(x))
	for i, y := range o.Y {
		terms[i] = model.LawOfRow(law, o.Columns, i).LogDensity(y, x[i]+o.Mean, o.ExposureAt(i))
	}
	return terms
}
