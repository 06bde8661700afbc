package runs

import (
	"time"

	"gradlab/internal/engine"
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

// longestSegment is at least a whole tile for the store's transposition, unless draws are very wide.
func longestSegment(e *engine.Entry, size segmentSize) int {
	const tile, mostElements = 16, 1 << 20
	width := linalg.Pad(e.Width())
	return max(1, min(tile, mostElements/width), size.elements/width)
}

// pacedSegments is how many segments a second a paced chain is cut into.
const pacedSegments = 30

// chainTask is one chain on its way to its next stop.
//
// A chain always goes alone. Chains that shared each pass over U would be quicker, but only for some samplers, and
// only where they outnumber the cores, so a score would depend on the machine and on the rivals.
type chainTask struct {
	set   *record.ChainSet
	entry int
	log   *record.Log
	// stepper is the chain's place among the run's steppers.
	stepper **engine.Stepper

	// The scheduler's lock guards the rest.
	busy bool
	// left counts iterations to go, and steps the single steps asked for.
	left, steps int
	served      time.Duration
	// affordable is how many iterations fit in a segment's time.
	affordable int
	// due is when the pace allows the next segment.
	due time.Time
}

// chainTasks has one for each of a sampler's chains that is short of its next stop.
func (r *Run) chainTasks(entry int) (tasks []*chainTask) {
	s := r.Record.ChainSets[entry]
	stop := r.nextStop(s)
	for index, log := range s.Chains {
		if state := log.State(); state.Iteration < stop {
			tasks = append(tasks, &chainTask{
				set: s, entry: entry, log: log, stepper: &r.steppers[entry][index],
				left: stop - state.Iteration, affordable: 1, served: time.Duration(state.Seconds * float64(time.Second)),
			})
		}
	}
	return tasks
}

// claim decides the length of the chain's next segment, and books it against the pace.
func (c *chainTask) claim(pace float64, now time.Time, size segmentSize) int {
	c.busy = true
	if c.steps > 0 {
		c.steps--
		return 1
	}
	k := min(c.left, c.affordable, longestSegment(c.set.Entry, size))
	if pace > 0 {
		// A late segment makes up for a little lost time, but time spent paused earns no burst.
		const patience = time.Second / 4
		if now.Sub(c.due) > patience {
			c.due = now
		}
		k = min(k, max(1, int(pace*(1.0/pacedSegments+now.Sub(c.due).Seconds()))))
		c.due = c.due.Add(time.Duration(float64(k) / pace * float64(time.Second)))
	}
	return k
}

func (c *chainTask) advance(k int, yield turn.Yield) error {
	// An abandoned segment spoils its stepper, so the run has it back only afterwards.
	stepper := *c.stepper
	*c.stepper = nil
	if stepper == nil {
		stepper = c.set.NewStepper()
	}
	stepper.Yield = yield
	next, segments := stepper.Advance([]engine.Chain{c.log.State()}, k)
	err := c.log.Append(next[0], segments[0])
	stepper.Rest()
	*c.stepper = stepper
	return err
}

func (c *chainTask) release(k int, took time.Duration, size segmentSize) {
	c.left -= k
	c.served += took
	// Growth is limited, since one quick segment says little about the next.
	c.affordable = max(1, min(8*c.affordable, 1<<20, int(time.Duration(k)*size.time/max(took, time.Microsecond))))
	if c.affordable > 16 {
		c.affordable &^= 15 // whole tiles for the store's transposition
	}
}
