package sampler

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"gradlab/internal/engine/adapt"
	"gradlab/internal/engine/model"
)

// The sites' vectors.
const (
	siteShifts, sitePrecisions = "site_shifts", "site_precisions"
	// siteSums adds up the window's x, d and h, end to end.
	siteSums = "site_sums"
	// sitesAreNew is 1 until K has been factorised with them. It serves only to count Work.
	sitesAreNew = "sites_are_new"
)

// fitSites sets W = h and b = d + Wx, from the values at a point or their means. With W too small, 1/W would swamp C.
func fitSites(s *adapt.State, x, d, h []float64) {
	const leastPrecision = 1e-6
	shift, precision := like(x), like(x)
	for i := range x {
		precision[i] = max(h[i], leastPrecision)
		shift[i] = d[i] + precision[i]*x[i]
	}
	s.Set(siteShifts, shift)
	s.Set(sitePrecisions, precision)
	s.Set(sitesAreNew, []float64{1})
}

// siteAdapter refits the sites to each window's means.
type siteAdapter struct{ model *model.Model }

func (a siteAdapter) Start(s *adapt.State) { s.Set(siteSums, make([]float64, 3*a.model.N())) }

func (a siteAdapter) Learn(s *adapt.State, step adapt.Step) {
	n, sums, h := a.model.N(), s.Vectors[siteSums], like(step.Point.X)
	a.model.LikelihoodAt(step.Statistics[thetaValues]).Curvature(h, step.Point.X)
	floats.Add(sums, slices.Concat(step.Point.X, step.Point.D, h))
	if length := refitAfter(step); length > 0 {
		floats.Scale(1/float64(length), sums)
		fitSites(s, sums[:n], sums[n:2*n], sums[2*n:])
		clear(sums)
	}
}
