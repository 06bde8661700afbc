package cluster

import (
	"fmt"

	"gradlab/internal/cache"
	"gradlab/internal/engine"
	"gradlab/internal/plan"
	"gradlab/internal/store"
	"gradlab/internal/store/format"
)

// plans are those that a worker has met lately. Each has the server's own prior: a worker decomposes nothing,
// since its eigenvectors could differ, and a chain's state is written in them.
type plans struct {
	packer *store.Packer
	recent *cache.Cache[*heldPlan]
	cores  int
}

type heldPlan struct {
	*plan.Plan
	// steppers has each entry's idle ones, whose factorisations may serve its next segment.
	steppers []chan *engine.Stepper
}

// Bytes allows for the steppers' buffers.
func (p *heldPlan) Bytes() int {
	const perEntry = 4 << 20
	bytes := p.Model.Prior.Bytes() + p.Data.Bytes()
	for _, e := range p.Entries {
		bytes += perEntry
		if e.Sampler.CacheBytes != nil {
			bytes += p.Chains * e.Sampler.CacheBytes(p.Model)
		}
	}
	return bytes
}

func newPlans(memory, cores int) *plans {
	return &plans{store.NewPacker(memory), cache.New[*heldPlan](memory), cores}
}

func (p *plans) get(manifest store.Manifest, fetch store.Fetch) (*heldPlan, error) {
	return p.recent.Get(manifest.Data+manifest.Prior+manifest.Spec, func() (*heldPlan, error) {
		unpacked, err := p.packer.Unpack(manifest, fetch)
		if err != nil {
			return nil, err
		}
		held := &heldPlan{Plan: unpacked}
		for range unpacked.Entries {
			held.steppers = append(held.steppers, make(chan *engine.Stepper, p.cores))
		}
		return held, nil
	})
}

// advance returns an order's outcome, encoded. A panic fails the run and not the worker.
func (p *plans) advance(asked order, fetch store.Fetch) (content []byte, err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("a chain crashed: %v", cause)
		}
	}()
	held, err := p.get(asked.Plan, fetch)
	if err != nil {
		return nil, err
	}
	entry, idle := held.Entries[asked.Entry], held.steppers[asked.Entry]
	var stepper *engine.Stepper
	select {
	case stepper = <-idle:
	default:
		stepper = entry.NewStepper()
	}
	chains, segments := stepper.Advance(format.Each(asked.Chains, format.Chain.Restore), asked.Iterations)
	content, err = format.Encode(outcomeOf(chains, segments, entry.Single()))
	idle <- stepper // there is room: no more are made than there are cores
	return content, err
}
