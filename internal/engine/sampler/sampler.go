// Package sampler holds the samplers, one file each.
//
// The notation is that of docs/samplers.md: π(x) ∝ exp f(x)·N(x | 0, U diag(γ) Uᵀ), w = Uᵀx, d = ∇f(x), e = Uᵀd,
// and η is a fresh standard normal vector. Unless a file says otherwise, its source is Titsias and
// Papaspiliopoulos, "Auxiliary gradient-based sampling algorithms" (2018).
package sampler

import "slices"

// All lists the samplers. The form, the command line, the docs' table and the correctness tests follow it.
// A sampler's colour comes from its place, so a new one goes at the end.
var All = []Definition{
	mgrad, agradU, agradZ,
	pcn, pcnl, pmala, ellipt, mmala, rmhmc,
	mala, amala, cnl, precond, mgrad2, agradU2,
	agradZJoint, agradZGibbs, pcnlGibbs, elliptGibbs,
	curve, splitHMC, nuts, siteJoint, rwm,
}

// The groups that the form shows.
const (
	groupPaper     = "The paper's samplers"
	groupBaselines = "Its baselines"
	groupDerived   = "Derived in the paper, but not run there"
	groupLearning  = "Learning the hyperparameters θ too"
	groupBeyond    = "Not from the paper"
)

const (
	ideaPlain     = "Plain steps"
	ideaPrior     = "Steps shaped like the prior"
	ideaPosterior = "Steps shaped like the posterior"
	ideaPath      = "Long paths"
	ideaLearning  = "Learning θ too"
)

// Ideas are the groups that the front page shows, from the simplest on.
var Ideas = []string{ideaPlain, ideaPrior, ideaPosterior, ideaPath, ideaLearning}

// Find returns the sampler of that name.
func Find(name string) (Definition, bool) {
	if i := slices.IndexFunc(All, func(d Definition) bool { return d.Name == name }); i >= 0 {
		return All[i], true
	}
	return Definition{}, false
}
