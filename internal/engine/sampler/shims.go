package sampler

import "gradlab/internal/engine/model"

// shims are fields that callers still read. Delete this file together with Definition's fields Group and shims.
type shims struct {
	// Proof is ByIntegrator for a Hamiltonian sampler.
	Proof int
	// CacheBytes is set where Memory is, but for nuts.
	CacheBytes func(*model.Model) int
}

// ByIntegrator is the Proof of a Hamiltonian sampler.
const ByIntegrator = 1

// Learns is MovesTheta.
//
//go:fix inline
func (d Definition) Learns() bool { return d.MovesTheta }

func init() {
	for i, d := range All {
		All[i].Group = d.Description.Group
		if d.Hamiltonian {
			All[i].Proof = ByIntegrator
		}
		if d.Memory != nil && d.Name != nuts.Name {
			All[i].CacheBytes = func(m *model.Model) int { return d.Memory(m).Scratch }
		}
	}
}
