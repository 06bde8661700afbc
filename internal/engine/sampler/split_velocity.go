package sampler

import "gonum.org/v1/gonum/floats"

// tailVelocity is how fast the tail's momentum moves x, ν = Uₜ s pₜ, and the head's u, Mᵀ J ν.
type tailVelocity struct{ nu, inHead []float64 }

// velocityBatch computes the velocities of several momenta in one pass over U.
type velocityBatch struct {
	integrator                 *integrator
	scaled, nus, jNus, inHeads [][]float64
}

func (in *integrator) newVelocityBatch(count int) *velocityBatch {
	b := &velocityBatch{integrator: in}
	for range count {
		b.scaled, b.inHeads = append(b.scaled, like(in.tailSD)), append(b.inHeads, like(in.u))
		b.nus, b.jNus = append(b.nus, like(in.nu)), append(b.jNus, like(in.nu))
	}
	return b
}

// compute takes no more momenta than the batch has room for.
func (b *velocityBatch) compute(momenta ...[]float64) {
	in, count := b.integrator, len(momenta)
	if !in.hasTail() {
		return
	}
	for i, momentum := range momenta {
		floats.MulTo(b.scaled[i], in.tailSD, momentum)
	}
	in.ev.Lift(b.nus[:count], b.scaled[:count])
	if in.head == nil {
		return
	}
	for i := range count {
		in.applyJ(b.jNus[i], b.nus[i])
	}
	in.head.Project(b.inHeads[:count], b.jNus[:count])
}

// at returns the velocity of the i-th momentum that compute last took.
func (b *velocityBatch) at(i int) tailVelocity { return tailVelocity{b.nus[i], b.inHeads[i]} }

// currentVelocity is that of the integrator's own momentum.
func (in *integrator) currentVelocity() tailVelocity {
	in.single.compute(in.momentum)
	return in.single.at(0)
}
