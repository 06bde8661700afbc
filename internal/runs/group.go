package runs

import (
	"time"

	"gradlab/internal/engine"
	"gradlab/internal/linalg"
	"gradlab/internal/plan"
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

// group is a few chains of one sampler that advance together.
type group struct {
	set     *record.ChainSet
	entry   int
	logs    []*record.Log
	stepper *engine.Stepper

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

// formGroups returns the groups that take a sampler's chains to their next stop. It joins only chains that are level,
// as those of a checkpoint need not be.
func (r *Run) formGroups(entry int) (groups []*group) {
	s := r.Record.ChainSets[entry]
	stop, size := r.nextStop(s), groupSize(r.Record.Plan, s.Entry, max(r.scheduler.workers, r.scheduler.remoteSlots))
	var g *group
	for _, log := range s.Chains {
		state := log.State()
		left := stop - state.Iteration
		if left <= 0 {
			continue
		}
		if g == nil || left != g.left || len(g.logs) == size {
			g = &group{set: s, entry: entry, left: left, affordable: 1}
			groups = append(groups, g)
		}
		g.logs = append(g.logs, log)
		g.served += time.Duration(state.Seconds * float64(time.Second))
	}
	return groups
}

// claim decides the length of the group's next segment, and books it against the pace.
func (g *group) claim(pace float64, now time.Time, size segmentSize) int {
	g.busy = true
	if g.steps > 0 {
		g.steps--
		return 1
	}
	k := min(g.left, g.affordable, longestSegment(g.set.Entry, size))
	if pace > 0 {
		// A late segment makes up for a little lost time, but time spent paused earns no burst.
		const patience = time.Second / 4
		if now.Sub(g.due) > patience {
			g.due = now
		}
		k = min(k, max(1, int(pace*(1.0/pacedSegments+now.Sub(g.due).Seconds()))))
		g.due = g.due.Add(time.Duration(float64(k) / pace * float64(time.Second)))
	}
	return k
}

func (g *group) states() []engine.Chain {
	chains := make([]engine.Chain, len(g.logs))
	for i, log := range g.logs {
		chains[i] = log.State()
	}
	return chains
}

func (g *group) advance(k int, yield turn.Yield) error {
	// An abandoned segment spoils its stepper, so the group has it back only afterwards.
	stepper := g.stepper
	g.stepper = nil
	if stepper == nil {
		stepper = g.set.NewStepper()
	}
	stepper.Yield = yield
	err := g.append(stepper.Advance(g.states(), k))
	stepper.Rest()
	g.stepper = stepper
	return err
}

func (g *group) append(next []engine.Chain, segments []engine.Segment) error {
	for i, log := range g.logs {
		if err := log.Append(next[i], segments[i]); err != nil {
			return err
		}
	}
	return nil
}

func (g *group) release(k int, took time.Duration, size segmentSize) {
	g.left -= k
	g.served += took
	// Growth is limited, since one quick segment says little about the next.
	g.affordable = max(1, min(8*g.affordable, 1<<20, int(time.Duration(k)*size.time/max(took, time.Microsecond))))
	if g.affordable > 16 {
		g.affordable &^= 15 // whole tiles for the store's transposition
	}
}

// maxGroup is the number of chains beyond which sharing a pass over U gains nothing.
const maxGroup = 4

// groupSize is how many of an entry's chains advance together: as many as can while every worker still has a group.
// Chains that factorise go alone, since they share nothing and would only delay a pause.
func groupSize(p *plan.Plan, e *engine.Entry, workers int) int {
	if e.Sampler.CacheBytes != nil {
		return 1
	}
	return min(maxGroup, p.Chains, max(1, p.Chains*len(p.Entries)/workers))
}
