package race

import (
	"context"
	"time"

	"gradlab/internal/engine"
	"gradlab/internal/engine/clock"
	"gradlab/internal/linalg"
	"gradlab/internal/record"
	"gradlab/internal/turn"
)

// segmentSize bounds a segment's time, which keeps a pause prompt, and the elements of each chain's draws.
type segmentSize struct {
	time     time.Duration
	elements int
}

// A local segment's draws stay in the cache. A remote one is longer, to pay for its journey.
var localSegments, remoteSegments = segmentSize{15 * time.Millisecond, 1 << 16}, segmentSize{100 * time.Millisecond, 1 << 18}

// segmentSize under a clock of about a millisecond is large enough that a quick sampler's segment is a batch by itself.
func (r *Race) segmentSize() segmentSize {
	switch tick := clock.Tick(); {
	case r.options.Remote != nil:
		return remoteSegments
	case tick > engine.CoarsestBatchedTick/4 && tick <= engine.CoarsestBatchedTick:
		return segmentSize{localSegments.time, 1 << 19}
	}
	return localSegments
}

// longestSegment is at least a whole tile for the store's transposition, unless draws are very wide.
func longestSegment(e *engine.Entry, size segmentSize) int {
	const tile, mostElements = 16, 1 << 20
	width := linalg.Pad(e.Width())
	return max(1, min(tile, mostElements/width), size.elements/width)
}

// pacedSegments is how many segments a second a paced chain is cut into.
const pacedSegments = 30

// Remote is engine.Stepper.Advance on another machine, for one chain of the entry with an index.
type Remote func(ctx context.Context, entry int, from engine.Chain, iterations int) (engine.Chain, engine.Segment, error)

// chain advances one of an entry's chains, and records it in a log.
type chain struct {
	entry *entry
	log   *record.Log
	// stepper outlasts a pause, so that its caches need not be filled again.
	stepper *engine.Stepper
	timer   engine.BatchTimer
	// affordable is how many iterations fit in a segment's time.
	affordable int
}

// end is the iteration that the orders let the chain go to, on its way to a stop.
func (c *chain) end(o orders, stop int) int {
	switch {
	case o.stopped:
		return 0
	case o.paused:
		return min(o.steps[c.log], stop)
	}
	return stop
}

// advanceTo takes the chain to an iteration, segment by segment. The chain that has had least time goes first, so that
// samplers race on equal computing.
func (c *chain) advanceTo(ctx context.Context, end int, pace float64) error {
	r, pacing, size := c.entry.race, pacer{pace, time.Now()}, c.entry.race.segmentSize()
	// Another chain's failure brings the end nearer.
	left := func() int {
		done := c.log.State().Iteration
		return min(end, c.entry.Iterations()) - done
	}
	work := Work{
		draws: true, Remote: r.options.Remote != nil,
		Priority: func() float64 { return c.log.State().Seconds },
		Piece: func(yield turn.Yield) (more bool, err error) {
			if k := min(left(), c.affordable, longestSegment(c.entry.Entry, size)); k > 0 {
				err = c.advance(ctx, pacing.book(k), size, yield)
			}
			return left() > 0 && pacing.untilDue() <= 0, err
		},
	}
	for left() > 0 {
		select {
		case <-time.After(pacing.untilDue()):
		case <-ctx.Done():
			return ctx.Err()
		}
		if err := r.compute(ctx, work); err != nil {
			return err
		}
	}
	return nil
}

// advance makes one segment of k iterations, and records it.
func (c *chain) advance(ctx context.Context, k int, size segmentSize, yield turn.Yield) error {
	from := c.log.State()
	if remote := c.entry.race.options.Remote; remote != nil {
		next, segment, err := remote(ctx, c.entry.index, from, k)
		if err != nil {
			return err
		}
		c.resize(k, next.Seconds-from.Seconds, size)
		return c.log.Append(next, segment)
	}
	// An abandoned segment spoils its stepper, so the chain has it back only afterwards.
	stepper := c.stepper
	c.stepper = nil
	if stepper == nil {
		stepper = c.entry.NewStepper()
	}
	stepper.Yield = yield
	next, segment := stepper.Advance(from, k)
	unseen := min(stepper.Tick(), size.time) / 2 // a blurred clock may have missed so much
	c.resize(k, max(next.Seconds-from.Seconds, unseen.Seconds()), size)
	err := c.log.Append(c.timer.Settle(stepper, from, next), segment)
	stepper.Rest()
	c.stepper = stepper
	return err
}

// resize learns from a segment how long the next may be.
func (c *chain) resize(k int, seconds float64, size segmentSize) {
	// Growth is limited, since one quick segment says little about the next.
	c.affordable = max(1, min(8*c.affordable, 1<<20, int(float64(k)*size.time.Seconds()/max(seconds, 1e-6))))
	if c.affordable > 16 {
		c.affordable &^= 15 // whole tiles for the store's transposition
	}
}

// pacer holds a chain to so many iterations a second, unless that is 0.
type pacer struct {
	pace float64
	// due is when the next segment may begin.
	due time.Time
}

func (p *pacer) untilDue() time.Duration { return time.Until(p.due) }

// book returns how many of some iterations may be made now.
func (p *pacer) book(iterations int) int {
	if p.pace == 0 {
		return iterations
	}
	// A late segment makes up for a little lost time, but a long wait earns no burst.
	const patience = time.Second / 4
	if -p.untilDue() > patience {
		p.due = time.Now()
	}
	k := min(iterations, max(1, int(p.pace*(1.0/pacedSegments-p.untilDue().Seconds()))))
	p.due = p.due.Add(time.Duration(float64(k) / p.pace * float64(time.Second)))
	return k
}
