package sampler

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"gradlab/internal/engine/adapt"
	"gradlab/internal/engine/model"
	"gradlab/internal/linalg"
)

// The names of the sites' vectors in a chain's State.
const (
	// siteFits has a table for each field. Its first row has the means of x, of f's gradient d and of its curvature h, end
	// to end. Each further row has their regression slopes on one element of z, the field's standardised θ.
	siteFits = "site_fits"
	// siteSums is laid out like it, and adds up the window's x, d and h, and their products with each element of θ.
	siteSums = "site_sums"
	// sitesAreNew is 1 until K has been factorised with them. It serves only to count Work.
	sitesAreNew = "sites_are_new"
)

// siteTableRows leaves the slopes out where θ's proposal uses log Z's gradient, since that assumes sites that do not vary with θ.
func siteTableRows(m *model.Model) int {
	if usesThetaGradient(m) {
		return 1
	}
	return 1 + m.ThetaLength()
}

// siteTable is one field's part of siteFits or siteSums. It shares their memory.
func siteTable(m *model.Model, all []float64, field int) linalg.Dense {
	rows, cols := siteTableRows(m), 3*m.Inputs.Rows
	return linalg.Dense{Rows: rows, Cols: cols, Stride: cols, Data: all[field*rows*cols:][:rows*cols]}
}

// siteValues returns one field's x, d and h at a point, end to end.
func siteValues(m *model.Model, at *model.Point, h []float64, field int) []float64 {
	return slices.Concat(m.FieldPart(at.X, field), m.FieldPart(at.D, field), m.FieldPart(h, field))
}

// fittedSites returns a field's sites at a θ. With Δ for the change that the slopes give there,
//
//	W = 0.9 h exp(Δh/h),  b = d + Δd + W (x + Δx)
//
// They are a little wider than the fit, because a chain sticks where the posterior has longer tails than the sites.
func fittedSites(m *model.Model, s *adapt.State, theta []float64, field int) sites {
	// With W too small, 1/W would swamp C. And far from where they were fitted, the slopes mean little.
	const leastPrecision, mostLogChange = 1e-6, 2
	const widening = 0.9
	n, fit := m.Inputs.Rows, siteTable(m, s.Vectors[siteFits], field)
	typical, change := fit.Row(0), make([]float64, fit.Cols)
	for j, z := range scalingOf(m, s, field).standardise(theta)[:fit.Rows-1] {
		floats.AddScaled(change, z, fit.Row(1+j))
	}
	fitted := sites{make([]float64, n), make([]float64, n)}
	for i := range n {
		x, d, h := typical[i]+change[i], typical[n+i]+change[n+i], max(typical[2*n+i], leastPrecision/m.Unit)
		fitted.precision[i] = widening * h * math.Exp(min(max(change[2*n+i]/h, -mostLogChange), mostLogChange))
		fitted.shift[i] = d + fitted.precision[i]*x
	}
	return fitted
}

// fitSitesAt fits the sites to one point, under a likelihood. It leaves their slopes alone.
func fitSitesAt(m *model.Model, s *adapt.State, likelihood model.Likelihood, at *model.Point) {
	h := like(at.X)
	model.WorkingWeights(likelihood, h, at.X)
	for field := range m.Fields {
		copy(siteTable(m, s.Vectors[siteFits], field).Row(0), siteValues(m, at, h, field))
	}
}

// siteAdapter refits the sites to each window. It must come after the scalingAdapter, whose new scaling it reads.
type siteAdapter struct{ model *model.Model }

func (a siteAdapter) Start(s *adapt.State) {
	s.Set(siteFits, make([]float64, siteTableRows(a.model)*3*a.model.N()))
	s.Set(siteSums, like(s.Vectors[siteFits]))
}

func (a siteAdapter) Learn(s *adapt.State, step adapt.Step) {
	m, theta, h := a.model, step.Statistics[thetaValues], like(step.Point.X)
	model.WorkingWeights(m.LikelihoodAt(theta), h, step.Point.X)
	for field := range m.Fields {
		sums, values := siteTable(m, s.Vectors[siteSums], field), siteValues(m, step.Point, h, field)
		floats.Add(sums.Row(0), values)
		for j, v := range m.FieldTheta(theta, field)[:sums.Rows-1] {
			floats.AddScaled(sums.Row(1+j), v, values)
		}
		if length := refitAfter(step); length > 0 {
			refitSites(siteTable(m, s.Vectors[siteFits], field), sums, length, scalingOf(m, s, field))
			sums.Clear()
			s.Set(sitesAreNew, []float64{1})
		}
	}
}

// refitSites takes a window's means. As z has unit covariance, the slope of a value v is Cov(z, v) = S⁻¹ Cov(θ, v).
func refitSites(fit, sums linalg.Dense, count int, scaling thetaScaling) {
	const drawsForASlope = 40
	fit.Clear()
	means := floats.ScaleTo(fit.Row(0), 1/float64(count), sums.Row(0))
	if count < drawsForASlope*(fit.Rows-1) {
		return
	}
	for j := range fit.Rows - 1 {
		slopes := floats.ScaleTo(fit.Row(1+j), 1/float64(count), sums.Row(1+j))
		floats.AddScaled(slopes, -scaling.centre[j], means)
		for k := range j {
			floats.AddScaled(slopes, -scaling.root.Row(j)[k], fit.Row(1+k))
		}
		floats.Scale(1/scaling.root.Row(j)[j], slopes)
	}
}
