package sampler

import (
	"cmp"
	"math"
	"slices"

	"gradlab/internal/engine/adapt"
)

var kappa = Statistic{
	Name: "kappa", Symbol: "κ", Title: "θ's step size κ", Kind: Tuned, PerField: true,
	Help: "κ is the variance of θ's proposal, tuned in burn-in, which is shaded. The larger it can be at the same acceptance " +
		"rate, the faster θ mixes.",
}

const (
	firstKappa = 0.2
	// kappaTuners holds each field's tuner, end to end.
	kappaTuners = "kappa_tuners"
	// thetaAlpha reports the probability of acceptance of each field's step in θ.
	thetaAlpha = "theta_alpha"
)

// kappaAdapter tunes each field's κ to an acceptance rate.
type kappaAdapter struct {
	fields int
	target float64
	// most, if set, is the largest that κ may be.
	most float64
}

func (a kappaAdapter) Start(s *adapt.State) {
	s.Set(kappa.Name, slices.Repeat([]float64{firstKappa}, a.fields))
	s.Set(kappaTuners, slices.Repeat(adapt.NewTuner(firstKappa), a.fields))
}

func (a kappaAdapter) Learn(s *adapt.State, step adapt.Step) {
	for field, alpha := range step.Statistics[thetaAlpha] {
		tuner := adapt.Tuner(s.Vectors[kappaTuners][field*adapt.TunerLength:])
		s.Vectors[kappa.Name][field] = tuner.NextUpTo(cmp.Or(a.most, math.Inf(1)), alpha-a.target, step)
	}
}
