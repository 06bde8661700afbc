package cluster

import "context"

// line serves those who wait in order, so that small needs cannot keep a large one waiting for ever.
type line struct{ front, changed chan struct{} }

func newLine() line { return line{make(chan struct{}, 1), make(chan struct{}, 1)} }

// await waits for its turn, and then tries after every change until it succeeds.
func (l line) await(ctx context.Context, try func() bool) error {
	select {
	case l.front <- struct{}{}:
		defer func() { <-l.front }()
	case <-ctx.Done():
		return ctx.Err()
	}
	for !try() {
		select {
		case <-l.changed:
		case <-ctx.Done():
			return ctx.Err()
		}
	}
	return nil
}

func (l line) wake() {
	select {
	case l.changed <- struct{}{}:
	default: // the front will try again anyway
	}
}
