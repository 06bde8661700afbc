package engine

import (
	"gradlab/internal/engine/model"
	"gradlab/internal/engine/sampler"
)

// Posterior says which of a model's numbers are sampled along with x. Entries can be compared only if theirs is the same.
// Its values appear in results.
type Posterior string

// The posteriors that an entry can have.
const (
	FixedTheta  Posterior = "fixed"
	LearntTheta Posterior = "learnt"
	// LearntParameters has the likelihood's parameters in θ too.
	LearntParameters Posterior = "learnt-with-parameters"
)

func posteriorOf(m *model.Model, d sampler.Definition, o sampler.Options) Posterior {
	switch {
	case !d.MovesTheta:
		return FixedTheta
	case o.LearnsParameters() && len(m.Family.Parameters) > 0:
		return LearntParameters
	}
	return LearntTheta
}

// LearnsTheta says whether θ is sampled.
func (p Posterior) LearnsTheta() bool { return p == LearntTheta || p == LearntParameters }

// hyperparameters names the elements of θ. There are none if θ is fixed.
func (p Posterior) hyperparameters(m *model.Model) (theta []model.Hyperparameter) {
	if p.LearnsTheta() {
		theta = m.Hyperparameters()
	}
	if p == LearntParameters {
		for _, parameter := range m.Family.Parameters {
			theta = append(theta, parameter.Hyperparameter())
		}
	}
	return theta
}
