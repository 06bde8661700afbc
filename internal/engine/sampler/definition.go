package sampler

import (
	"math"

	"gradlab/internal/engine/adapt"
	"gradlab/internal/engine/model"
)

// Definition describes a sampler and builds its transition.
type Definition struct {
	Name, Group, Idea string
	// Summary says what it is, and Cost what an iteration takes.
	Summary, Cost string
	// Target is the acceptance rate that δ is tuned to by default. It is zero for a sampler without a δ.
	Target float64
	Proof  Proof
	New    func(*model.Evaluator, Options) Transition

	// The rest is optional.

	// Featured says that the stage shows it unasked.
	Featured bool
	// Blind says that it uses no gradient.
	Blind bool
	// Credit names the source of its ideas. A sampler that has one is not from the paper.
	Credit string
	// BurnIn is its default, in place of the data set's.
	BurnIn int
	// Shrinkage is the proposal's variance along an eigenvector, if it has a formula.
	Shrinkage *Curve
	// TakesPoints says that it reads Options.Points. Given those, it has a δ only if that is tuned or set.
	TakesPoints bool
	// StartDelta is where the tuning of a δ without units starts.
	StartDelta float64
	// MostDelta is the largest δ that its tuning allows.
	MostDelta float64
	// DeltaPower gives the units of δ as a power of those of x². Without it, δ is a variance of x.
	DeltaPower func(Options) float64
	// CoxDelta is the δ that the paper fixes on Cox processes.
	CoxDelta float64
	// Settings are the further fields of a spec that it reads.
	Settings []Setting
	// Adapters returns its warm-up, given δ's target, which is 0 when δ is fixed. Without it, δ alone is tuned.
	Adapters func(m *model.Model, target float64, o Options) []adapt.Adapter
	// Statistics are traced, summarised and plotted under their names.
	Statistics []Statistic
	// Hyperparameters is set for a sampler that learns θ. It names the elements of a walker's Theta.
	Hyperparameters func(*model.Model) []model.Hyperparameter
	// Refuse says why the sampler cannot sensibly run on a model, or returns "".
	Refuse func(*model.Model) string
	// LearntBytes is the size of the vectors that each chain carries in its State, where that is large.
	LearntBytes func(*model.Model) int
	// CacheBytes is the memory that it needs for each chain, where that is large.
	CacheBytes func(*model.Model) int
	// Vectors counts those that it keeps for each chain, where they are many.
	Vectors VectorCount
	// AveragesAcceptance says that it chooses among many points, so that its acceptance rate is the mean of its Alpha.
	AveragesAcceptance bool
	// AuxiliaryInX says that its auxiliary variable is in the coordinates of x, and not of w.
	AuxiliaryInX bool
}

// VectorCount counts vectors as long as x, and as long as w.
type VectorCount struct{ OfX, OfW int }

// Proof says how the tests show that a sampler is exact. They fail for one that states none. Whichever it states,
// every sampler must also keep the joint distribution of x and data, and recover exact posteriors.
type Proof int

// The proofs.
const (
	// ByDensities: its proposal is Gaussian. The tests measure it, and recompute the acceptance ratio.
	ByDensities Proof = iota + 1
	// ByIntegrator: its trajectory and ratio match a plain dense integrator, which the tests must have for it.
	ByIntegrator
	// ByInvariance: it has no single ratio to recompute, so the joint-distribution test runs ten times as long.
	ByInvariance
)

// unitless is the DeltaPower of a δ that is a pure number.
func unitless(Options) float64 { return 0 }

// Learns says whether the sampler moves θ as well as x.
func (d Definition) Learns() bool { return d.Hyperparameters != nil }

// HasDelta says whether the sampler has a step size.
func (d Definition) HasDelta() bool { return d.Target > 0 }

// FirstDelta is where tuning starts: unless the sampler says, 2/√n in the units of δ.
func (d Definition) FirstDelta(m *model.Model, o Options) float64 {
	if d.StartDelta > 0 {
		return d.StartDelta
	}
	power := 1.0
	if d.DeltaPower != nil {
		power = d.DeltaPower(o)
	}
	return 2 / math.Sqrt(float64(m.N())) * math.Pow(m.Unit, power)
}

// WarmUp returns the sampler's adapters.
func (d Definition) WarmUp(m *model.Model, target float64, o Options) []adapt.Adapter {
	if d.Adapters != nil {
		return d.Adapters(m, target, o)
	}
	return tuneDelta(adapt.StepSize{Target: target, Most: d.MostDelta})
}

// tuneDelta has no adapter when δ is fixed.
func tuneDelta(tuning adapt.StepSize) []adapt.Adapter {
	if tuning.Target == 0 {
		return nil
	}
	return []adapt.Adapter{tuning}
}

// Curve maps a prior eigenvalue to a proposal variance.
type Curve struct {
	Symbol   string
	Variance func(gamma, delta float64, o Options) float64
}
