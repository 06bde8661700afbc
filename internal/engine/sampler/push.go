package sampler

import "gonum.org/v1/gonum/floats"

// tailPush is what the tail's momentum does: ν = Uₜ s pₜ to x, and Mᵀ J ν to the head's u.
type tailPush struct{ nu, inHead []float64 }

// pusher finds the pushes of several momenta in one pass over U.
type pusher struct {
	orbit                      *orbit
	scaled, nus, bent, inHeads [][]float64
}

func (o *orbit) newPusher(count int) *pusher {
	p := &pusher{orbit: o}
	for range count {
		p.scaled, p.inHeads = append(p.scaled, like(o.spread)), append(p.inHeads, like(o.u))
		p.nus, p.bent = append(p.nus, like(o.nu)), append(p.bent, like(o.nu))
	}
	return p
}

// find takes no more momenta than the pusher has room for.
func (p *pusher) find(momenta ...[]float64) {
	o, count := p.orbit, len(momenta)
	if !o.hasTail() {
		return
	}
	for i, momentum := range momenta {
		floats.MulTo(p.scaled[i], o.spread, momentum)
	}
	o.ev.Lift(p.nus[:count], p.scaled[:count])
	if o.head == nil {
		return
	}
	for i := range count {
		o.bend(p.bent[i], p.nus[i])
	}
	o.head.ApplyTransposed(p.inHeads[:count], p.bent[:count])
}

// push returns the push of the i-th momentum that find last took.
func (p *pusher) push(i int) tailPush { return tailPush{p.nus[i], p.inHeads[i]} }

// pushAlone returns the push of the orbit's present momentum.
func (o *orbit) pushAlone() tailPush {
	o.kicked.find(o.momentum)
	return o.kicked.push(0)
}
