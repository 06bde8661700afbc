package sampler

import (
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

// tuneKappa tunes each field's κ to an acceptance rate, up to a ceiling.
func tuneKappa(fields int, target, most float64) adapt.Adapter {
	return fieldStepSizes{fields: fields, sizes: kappa.Name, tuners: kappaTuners, alpha: thetaAlpha, first: firstKappa, target: target, most: most}
}

// fieldStepSizes tunes a step size for each field to an acceptance rate.
type fieldStepSizes struct {
	fields int
	// sizes and tuners name the vectors that it keeps, and alpha the statistic that it learns from.
	sizes, tuners, alpha string
	first, target, most  float64
}

func (a fieldStepSizes) Start(s *adapt.State) {
	s.Set(a.sizes, slices.Repeat([]float64{a.first}, a.fields))
	s.Set(a.tuners, slices.Repeat(adapt.NewTuner(a.first), a.fields))
}

func (a fieldStepSizes) Learn(s *adapt.State, step adapt.Step) {
	for field, alpha := range step.Statistics[a.alpha] {
		tuner := adapt.Tuner(s.Vectors[a.tuners][field*adapt.TunerLength:])
		s.Vectors[a.sizes][field] = tuner.Next(alpha-a.target, a.most, step)
	}
}
