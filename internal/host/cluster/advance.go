package cluster

import (
	"context"

	"gradlab/internal/crash"
	"gradlab/internal/engine"
	"gradlab/internal/store/format"
	"gradlab/internal/turn"
)

// advance returns an order's outcome, encoded. A panic fails the run and not the worker.
func (w *worker) advance(ctx context.Context, a *assignment, asked order) (content []byte, err error) {
	s, err := w.borrowStepper(a, asked)
	if err != nil {
		return nil, err
	}
	defer func() {
		if cause := recover(); cause != nil {
			err, s.stepper = crash.Report(cause), nil
		}
		w.memory.giveBack(s)
	}()
	if s.entry == nil {
		// The prior is the server's own: a worker's eigenvectors could differ, and a chain's state is written in them.
		// Assignments share the fetch of a part, so the recall of one does not end it.
		unpacked, err := s.parts.packer.Unpack(asked.Plan, func(key string) ([]byte, error) { return w.fetch(ctx, ticket{a.Peer, key}) })
		if err != nil {
			return nil, err
		}
		w.memory.weigh(s.parts, unpacked.Model.Prior.Bytes()+unpacked.Data.Bytes())
		s.entry = unpacked.Entries[asked.Entry]
	}

	draws := s.entry.Sizes().Segment(asked.Iterations)
	// Encoding copies the draws into a buffer that grows, and out again.
	finish, err := w.memory.admit(a.wanted, s, scratchBytes(s.entry)+draws, 3*draws)
	if err != nil {
		return nil, err
	}
	defer finish()
	if s.stepper == nil {
		s.stepper = s.entry.NewStepper()
	}
	s.stepper.Yield = turn.Until(a.wanted)
	var next engine.Chain
	var done engine.Segment
	interruption := turn.Catch(func() error {
		next, done = s.stepper.Advance(asked.Chains[0].Restore(), asked.Iterations)
		return nil
	})
	if interruption != nil {
		s.stepper = nil              // an abandoned segment spoils it
		return nil, context.Canceled // whatever the cause, it is no failure of the run's
	}
	return format.Encode(outcomeOf(next, done, s.entry.Single()))
}

// borrowStepper asks for the size of any parts that are missing, so that they have room before they arrive.
func (w *worker) borrowStepper(a *assignment, asked order) (*heldStepper, error) {
	parts, encoded := partsKey{a.Peer, asked.Plan.Data, asked.Plan.Prior}, 0
	if !w.memory.has(parts) {
		for _, key := range []string{parts.data, parts.prior} {
			size, err := w.sizeOf(a.wanted, ticket{a.Peer, key})
			if err != nil {
				return nil, err
			}
			encoded += size
		}
	}
	// While they are decoded, they are there twice.
	return w.memory.borrow(a.wanted, parts, 2*encoded, stepperKey{asked.Plan.Spec, asked.Entry})
}

// scratchBytes estimates what a stepper and its model hold beside the draws.
func scratchBytes(e *engine.Entry) int {
	const fixed = 64 << 10
	return fixed + 2*e.Sizes().Position + e.Sizes().Stepper
}
