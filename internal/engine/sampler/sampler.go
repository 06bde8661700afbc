// Package sampler holds the Markov kernels, one file each, and the tuning that wraps them.
//
// The notation is that of docs/samplers.md: π(x) ∝ exp f(x)·N(x | 0, U diag(γ) Uᵀ), w = Uᵀx, d = ∇f(x), e = Uᵀd,
// and η is a fresh standard normal vector. Unless a file says otherwise, its source is Titsias and
// Papaspiliopoulos, "Auxiliary gradient-based sampling algorithms" (2018).
package sampler

import (
	"slices"

	"gradlab/internal/engine/model"
)

// All lists the samplers. The form, the command line, the docs' table and the correctness tests follow it.
var All = []Definition{
	mgrad, agradU, agradZ,
	pcn, pcnl, pmala, ellipt, mmala, rmhmc,
	mala, amala, cnl, precond, mgrad2, agradU2,
	agradZJoint, agradZGibbs, pcnlGibbs, elliptGibbs,
}

// The groups that the form shows.
const (
	groupPaper     = "The paper's samplers"
	groupBaselines = "Its baselines"
	groupDerived   = "Derived in the paper, but not run there"
	groupLearning  = "Learning the hyperparameters θ too"
)

// Definition describes a sampler and builds its kernel.
type Definition struct {
	Name, Group string
	// Summary says what it is, and Cost what an iteration takes.
	Summary, Cost string
	// Target is the acceptance rate that δ is tuned to by default. It is zero for a sampler without a δ.
	Target float64
	// Shrinkage is the proposal's variance along an eigenvector, if it has a formula.
	Shrinkage *Curve
	New       func(*model.Target, Options) Kernel

	// The rest is optional.

	// Unitless is true when δ is a pure number, and not a variance of x.
	Unitless bool
	// CoxDelta is the δ that the paper fixes on Cox processes.
	CoxDelta float64
	// DeltaEvery is how many iterations pass between changes of δ, where a change is costly.
	DeltaEvery int
	// Takes names the further fields of a spec that it reads.
	Takes []string
	// KappaTarget is set for a sampler that learns θ. It gives the acceptance rate that κ is tuned to.
	KappaTarget func(deltaTarget float64, o Options) float64
	// Refuse says why the sampler cannot sensibly run on a model, or returns "".
	Refuse func(*model.Model) string
	// CacheBytes is the memory that it needs for each chain, where that is large.
	CacheBytes func(*model.Model) int
}

// Learns says whether the sampler moves θ as well as x.
func (d Definition) Learns() bool { return d.KappaTarget != nil }

// HasDelta says whether the sampler has a step size.
func (d Definition) HasDelta() bool { return d.Target > 0 }

// Options are a sampler's settings other than δ.
type Options struct {
	// Lambda is the likelihood's typical curvature.
	Lambda float64
	// Exponent is precond's p.
	Exponent float64

	// For learning θ: the steps in x for each in θ, and whether θ's proposal follows the gradient.
	LatentSteps int
	Langevin    bool
	ThetaPrior  ThetaPrior
	ThetaStart  model.Theta
}

// Curve maps a prior eigenvalue to a proposal variance.
type Curve struct {
	Symbol   string
	Variance func(gamma, delta float64, o Options) float64
}

// Kernel moves several chains of one sampler in step, so that they share each pass over U.
// A chain's path does not depend on the others. A kernel holds only scratch space and caches.
type Kernel interface {
	// Start gives each walker its first position.
	Start(walkers []*Walker)
	// Step makes one iteration.
	Step(walkers []*Walker)
}

// Noise is a source of random draws.
type Noise interface {
	Normals(dst []float64)
	Uniform() float64
}

// Position is what a chain carries from one iteration to the next.
type Position struct {
	model.Point
	// V is w/√γ, for the samplers that work on whitened coordinates.
	V []float64
}

// Clone returns a copy that shares no memory.
func (p Position) Clone() Position { return Position{p.Point.Clone(), slices.Clone(p.V)} }

// Walker is one chain, as a kernel sees it.
type Walker struct {
	Position
	Delta float64
	// Theta and Kappa have an element for each field, when θ is learnt. κ is the variance of its proposal.
	Theta []model.Theta
	Kappa []float64
	Noise Noise
	// FromPrior asks to start at a draw from the prior, of θ too where that is learnt.
	FromPrior bool
	// FactorisedAt has, for each field, the δ of the factor that the algorithm last called for. It serves only to count Work.
	FactorisedAt []float64
	// Report describes the last step.
	Report Report
}

// Report is what a step tells, apart from what it carries on. Its slices last until the next step.
type Report struct {
	Accepted bool
	// LogRatio is the Metropolis–Hastings log ratio, and Alpha the probability of acceptance.
	LogRatio, Alpha float64
	// Work is that of the last step, or of the start.
	Work
	// Proposal is the proposed w. Auxiliary is the auxiliary variable, if there is one.
	Proposal, Auxiliary []float64
	// ThetaAlpha is the probability of acceptance of each field's step in θ.
	ThetaAlpha []float64
}

// Find returns the sampler of that name.
func Find(name string) (Definition, bool) {
	if i := slices.IndexFunc(All, func(d Definition) bool { return d.Name == name }); i >= 0 {
		return All[i], true
	}
	return Definition{}, false
}
