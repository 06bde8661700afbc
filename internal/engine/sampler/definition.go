package sampler

import (
	"gradlab/internal/engine/adapt"
	"gradlab/internal/engine/model"
)

// Definition describes a sampler and builds its transition. Name, Target and New are enough to run one, and it need
// not be in All.
type Definition struct {
	Name string
	// Source is the text of a user's script, and is empty for a sampler of ours.
	Source string
	// Target is the acceptance rate that δ is tuned to by default. It is zero for a sampler without a δ, or with a FixedDelta.
	Target float64
	New    func(*model.Evaluator, Options) Transition

	// Refuse says why the sampler cannot sensibly run on a model, or returns "".
	Refuse func(*model.Model) string
	// MovesTheta says that it samples the joint posterior of x and θ, and keeps θ in each walker's Theta.
	MovesTheta bool
	// Settings are the further fields of a spec that it reads.
	Settings []Setting
	// Statistics are traced, summarised and plotted under their names.
	Statistics []Statistic
	// Adapters returns its warm-up, given δ's target, which is 0 when δ is fixed. Without it, δ alone is tuned.
	Adapters func(m *model.Model, target float64, o Options) []adapt.Adapter
	// Memory is set by a sampler that needs more for each chain than a few vectors.
	Memory func(*model.Model) Memory

	Tuning
	Traits
	Description
}

// HasDelta says whether the sampler has a step size.
func (d Definition) HasDelta() bool { return d.Target > 0 || d.FixedDelta > 0 }

// Memory is what a sampler needs for each chain, in bytes.
type Memory struct {
	// State travels with the chain and is stored with it. Scratch stays in the transition, and includes its caches.
	State, Scratch int
}

// Traits are the facts about a sampler's steps that plots and results depend on.
type Traits struct {
	// Shrinkage is the proposal's variance along an eigenvector, if it has a formula.
	Shrinkage *Curve
	// Blind says that it uses no gradient.
	Blind bool
	// Hamiltonian says that it proposes by following a path of several leaps.
	Hamiltonian bool
	// AveragesAcceptance says that it chooses among many points, so that its acceptance rate is the mean of its Alpha.
	AveragesAcceptance bool
	// AuxiliaryInX says that its auxiliary variable is in the coordinates of x, and not of w.
	AuxiliaryInX bool
	// TakesPoints says that it reads Options.Points. Given those, it has a δ only if that is tuned or set.
	TakesPoints bool
}

// Curve maps a prior eigenvalue to a proposal variance.
type Curve struct {
	Symbol   string
	Variance func(gamma, delta float64, o Options) float64
}

// Description is what pages and the manual say of a sampler. The engine reads none of it.
type Description struct {
	// Group is its heading in the form, and Idea its heading on the front page, which shows a Featured one unasked.
	Group, Idea string
	Featured    bool
	// Summary says what it is, and Cost what an iteration takes.
	Summary, Cost string
	// Credit names the source of its ideas. A sampler that has one is not from the paper.
	Credit string
}
