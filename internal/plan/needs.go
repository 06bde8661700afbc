package plan

import (
	"slices"

	"gradlab/internal/engine"
)

// NeedsInput says whether predictions may depend on an input. A θ that is learnt can bring in one that the model leaves out.
func (p *Plan) NeedsInput(input int) bool {
	return p.Model.Covariance.Uses(input) || slices.ContainsFunc(p.Posteriors(), engine.Posterior.LearnsTheta)
}
