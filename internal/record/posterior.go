package record

import (
	"encoding/json"
	"fmt"

	"gradlab/internal/engine"
	"gradlab/internal/plan"
)

// PosteriorKey is equal for plans that have the same posterior of this kind, given the same data. It leaves out
// whatever of the model that posterior does not depend on.
func PosteriorKey(p *plan.Plan, posterior engine.Posterior) string {
	m := p.Spec.Model
	switch length := p.Model.ThetaLength(); posterior {
	case engine.FixedTheta:
		m.ThetaPrior = nil
	case engine.LearntTheta:
		m.ThetaPrior = &plan.ThetaPriorSpec{Mean: m.ThetaPrior.Mean[:length], SD: m.ThetaPrior.SD[:length]}
	case engine.LearntParameters:
		m.Parameters = nil
	}
	if posterior.LearnsTheta() {
		m.Lengthscale, m.Lengthscales, m.Variance = nil, nil, nil // the prior's length tells one lengthscale from many
	}
	if m.PriorMean != nil && *m.PriorMean == 0 {
		m.PriorMean = nil
	}
	text, _ := json.Marshal(m) // a checked spec has only finite numbers
	return fmt.Sprint(posterior, string(text))
}
