package analysis

import (
	"encoding/json"
	"fmt"
	"math"

	"gradlab/internal/engine"
	"gradlab/internal/engine/sampler"
	"gradlab/internal/plan"
)

// PosteriorKey is equal for plans that have the same posterior of this kind, given the same data. It leaves out
// whatever of the model that posterior does not depend on.
func PosteriorKey(p *plan.Plan, posterior string) string {
	m := p.Spec.Model
	switch length := p.Model.ThetaLength(); posterior {
	case engine.ThetaFixed:
		m.ThetaPrior = nil
	case engine.ThetaLearnt:
		m.ThetaPrior = &plan.ThetaPriorSpec{Mean: m.ThetaPrior.Mean[:length], SD: m.ThetaPrior.SD[:length]}
	case engine.ParametersLearnt:
		m.Parameters = nil
	}
	if engine.LearnsTheta(posterior) {
		m.Lengthscale, m.Lengthscales, m.Variance = nil, nil, nil // the prior's length tells one lengthscale from many
	}
	if m.PriorMean != nil && *m.PriorMean == 0 {
		m.PriorMean = nil
	}
	text, _ := json.Marshal(m) // a checked spec has only finite numbers
	return fmt.Sprint(posterior, string(text))
}

// referenceSpec samples one of a plan's posteriors. Its chains start from the prior, on random streams of their own,
// so they are independent of the run's.
func referenceSpec(p *plan.Plan, posterior string) plan.Spec {
	entry, chains := plan.SamplerSpec{Name: "split-hmc", Label: "the reference"}, 4
	if engine.LearnsTheta(posterior) {
		entry.Name, chains = "site-joint", 2
		parameters := sampler.ParametersFixed
		if posterior == engine.ParametersLearnt {
			parameters = sampler.ParametersLearnt
		}
		entry.SetSetting(sampler.LikelihoodParameters.Name, parameters)
	}
	return plan.Spec{
		Dataset: p.Spec.Dataset, Model: p.Spec.Model, Samplers: []plan.SamplerSpec{entry},
		Chains: &chains, Draws: new(1), Seed: new(int64(math.MinInt64)), Start: plan.StartPrior,
	}
}
