package runs

import (
	"slices"
	"time"

	"gradlab/internal/engine"
	"gradlab/internal/summary"
)

const (
	// segmentTime keeps a pause prompt, and segmentElements keeps a segment's draws in the cache.
	segmentTime     = 15 * time.Millisecond
	segmentElements = 1 << 16
	// pacedSegments is how many segments a second a paced chain is cut into.
	pacedSegments = 30
)

// group is a few chains of one sampler that advance together.
type group struct {
	sampler *summary.Sampler
	logs    []*summary.Log
	stepper *engine.Stepper

	// The manager's lock guards the rest.
	busy bool
	// left counts iterations to go, and steps the single steps asked for.
	left, steps int
	served      time.Duration
	// affordable is how many iterations fit in a segment's time.
	affordable int
	// due is when the pace allows the next segment.
	due time.Time
}

func formGroups(record *summary.Run, workers int) (groups []*group) {
	for _, s := range record.Samplers {
		for logs := range slices.Chunk(s.Chains, record.GroupSize(s.Entry, workers)) {
			groups = append(groups, &group{sampler: s, logs: logs, left: s.Iterations(), affordable: 1})
		}
	}
	return groups
}

// claim decides the length of the group's next segment, and books it against the pace.
func (g *group) claim(pace float64, now time.Time) int {
	g.busy = true
	if g.steps > 0 {
		g.steps--
		return 1
	}
	k := min(g.left, g.affordable, max(16, segmentElements/g.sampler.Width()))
	if pace > 0 {
		k = min(k, max(1, int(pace/pacedSegments)))
		// A late segment may catch up a little, but time spent paused earns no burst.
		if now.Sub(g.due) > time.Second/pacedSegments {
			g.due = now
		}
		g.due = g.due.Add(time.Duration(float64(k) / pace * float64(time.Second)))
	}
	return k
}

func (g *group) advance(k int) error {
	if g.stepper == nil {
		g.stepper = g.sampler.NewStepper()
	}
	chains := make([]engine.Chain, len(g.logs))
	for i, log := range g.logs {
		chains[i] = log.State()
	}
	next, segments := g.stepper.Advance(chains, k)
	for i, log := range g.logs {
		if err := log.Append(next[i], segments[i]); err != nil {
			return err
		}
	}
	return nil
}

func (g *group) release(k int, took time.Duration) {
	g.busy = false
	g.left -= k
	g.served += took
	// Growth is limited, since one quick segment says little about the next.
	g.affordable = max(1, min(8*g.affordable, 1<<20, int(time.Duration(k)*segmentTime/max(took, time.Microsecond))))
	if g.affordable > 16 {
		g.affordable &^= 15 // whole tiles for the store's transposition
	}
}
