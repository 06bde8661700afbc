// Package target names and describes the posterior that a plan's samplers see with θ fixed. Package files writes it out
// for other programs.
package target

import (
	"errors"
	"strings"
	"sync"

	"gradlab/internal/plan"
)

// Target is the posterior of v, where x = U(√γ v) + the prior mean, and v is standard normal under the prior.
type Target struct {
	*plan.Plan
	id func() string
}

// Of returns a built plan's target. It is cheap.
func Of(p *plan.Plan) *Target {
	return &Target{Plan: p, id: sync.OnceValue(func() string { return modelDigest(p.Model) + "-" + basisDigest(p.Model) })}
}

// ID is a digest of the model with its data, a hyphen, and a digest of the basis. Samplers, lengths and seeds have no
// part in it. The first call takes a pass over the rows.
func (t *Target) ID() string { return t.id() }

// Accepts says why draws of the target with this ID are not draws of t, if they are not. Eigenvectors are not unique, and
// another processor may find others. That changes the meaning of whitened draws, v, but not that of x.
func (t *Target) Accepts(id string, whitened bool) error {
	theirs, _, _ := strings.Cut(id, "-")
	switch ours, _, _ := strings.Cut(t.ID(), "-"); {
	case theirs != ours:
		return errors.New("the draws are of another target: its data or its model differ from this run's, whose id is " + t.ID())
	case whitened && id != t.ID():
		return errors.New("the draws of v are in another basis than this run's, whose id is " + t.ID() + "; give x, or use this run's own target")
	}
	return nil
}
