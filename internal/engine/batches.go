package engine

import "time"

const (
	// batchTicks is the shortest time that a blurred clock is trusted with.
	batchTicks = 6
	// CoarsestBatchedTick keeps a batch to some tens of milliseconds. Under a coarser clock, each segment counts as one.
	CoarsestBatchedTick = 2 * time.Millisecond
)

// BatchTimer mends one chain's seconds where the clock is a browser's. That clock may miss a short segment altogether, and it
// runs on while the page is stalled. The same draws can be made again, so short segments are made again as one batch, and
// timed together. A batch that took suspiciously long is timed twice. The zero value is ready for use.
type BatchTimer struct {
	// start is the chain at the end of its last batch, and length is how many iterations should fill the next.
	start  Chain
	length int
	// rate and blurRate are an iteration's seconds and blur, as last timed.
	rate, blurRate float64
}

// Settle takes a chain before and after the stepper's last Advance, and returns the latter with its best known time. That
// segment stays as it is. If the stepper's Yield abandons the work, the timer is left as it was.
func (b *BatchTimer) Settle(s *Stepper, from, next Chain) Chain {
	if s.tick == 0 || next.Failure != "" {
		return next
	}
	start, tick, enough := b.start, s.tick.Seconds(), 0.0
	if b.length == 0 {
		start = from
	}
	if s.tick <= CoarsestBatchedTick {
		enough = batchTicks * tick
	}
	k, isLast := next.Iteration-start.Iteration, next.Iteration >= s.entry.Iterations()

	took, blur := next.Seconds-from.Seconds, next.Blur-from.Blur
	if from.Iteration > start.Iteration || took < enough {
		if k < b.length && !isLast { // until the batch is full, it is charged at the last rate
			made := float64(next.Iteration - from.Iteration)
			next.charge(s.entry, from, made*b.rate, made*b.blurRate)
			return next
		}
		took, blur = s.retime(start, k)
	}
	if took > 1.5*b.rate*float64(k)+2*tick {
		if again, itsBlur := s.retime(start, k); again < took {
			took, blur = again, itsBlur
		}
	}
	if enough > 0 {
		took = max(took, tick/2) // the middle of what a reading of 0 allows
	}
	next.charge(s.entry, start, took, blur)

	b.start, b.length = start, 1+int(float64(k)*min(4, 2*enough/max(took, tick/2)))
	b.rate, b.blurRate = took/float64(k), max(blur, took/4)/float64(k)
	if took >= enough || isLast {
		b.start = next
	}
	return next
}
