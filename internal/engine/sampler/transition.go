package sampler

import (
	"slices"

	"gradlab/internal/engine/adapt"
	"gradlab/internal/engine/model"
)

// Transition moves a chain. It holds only scratch space and caches, so it can take up any chain of its sampler.
type Transition interface {
	// Start gives the walker its first position.
	Start(w *Walker)
	// Step makes one iteration.
	Step(w *Walker)
}

// Resumer is a transition whose caches are costly to fill.
type Resumer interface {
	// Resume fills the caches as they would be if this transition had brought the walker to where it is. Its
	// chain's time includes that work already, so it is not timed.
	Resume(w *Walker)
}

// Noise is a source of random draws.
type Noise interface {
	Normals(dst []float64)
	Uniform() float64
}

// Position is what a chain carries from one iteration to the next.
type Position struct {
	model.Point
	// V is w/√γ, for the samplers that work on whitened coordinates. split-hmc keeps coordinates of its own there.
	V []float64
}

// Clone returns a copy that shares no memory.
func (p Position) Clone() Position { return Position{p.Point.Clone(), slices.Clone(p.V)} }

func (p *Position) copyFrom(other *Position) {
	copy(p.W, other.W)
	copy(p.X, other.X)
	copy(p.D, other.D)
	copy(p.E, other.E)
	copy(p.V, other.V)
	p.F = other.F
}

// Walker is one chain, as a transition sees it.
type Walker struct {
	Position
	adapt.State
	// Theta is empty unless the sampler moves θ.
	Theta []float64
	Noise Noise
	// FromPrior asks to start at a draw from the prior, of θ too where that is learnt.
	FromPrior bool
	// Report describes the last step.
	Report Report
}

// Report describes a step. Nothing in it is carried on, and its slices last until the next step.
type Report struct {
	Accepted bool
	// LogRatio is the Metropolis–Hastings log ratio, and Alpha the probability of acceptance.
	LogRatio, Alpha float64
	// Work is that of the last step, or of the start.
	Work
	// Proposal is the proposed w. Auxiliary is the auxiliary variable, if there is one.
	Proposal, Auxiliary []float64
	// Angle is how far a split path turned. Backwards has a bit for each doubling of a tree that went back in time.
	Angle     float64
	Backwards uint16
	// Statistics are the sampler's own, by name. Its adapters see them all; those that it declares are recorded.
	Statistics map[string][]float64
	// Operations counts a script's own arithmetic in the step, in units of about two nanoseconds. It leaves out the Work.
	Operations int
	// Failure says why the step could not be made. The walker has then not moved, and its chain cannot go on.
	Failure error
}

// Set reports a statistic of this step.
func (r *Report) Set(name string, values ...float64) {
	if r.Statistics == nil {
		r.Statistics = map[string][]float64{}
	}
	r.Statistics[name] = append(r.Statistics[name][:0], values...)
}
