package engine

import (
	"math"

	"gradlab/internal/engine/sampler"
	"gradlab/internal/linalg"
)

// OutsideName is the sampler of an entry whose draws another program makes.
const OutsideName = "outside"

// Outside stands for that program's sampler. It has no transition, and a statistic that it does not report is NaN.
func Outside() sampler.Definition {
	return sampler.Definition{Name: OutsideName, Statistics: []sampler.Statistic{sampler.Divergences, sampler.TreeDepth}}
}

// ChecksumColumn is an outside entry's last column. It tells a draw that is sent again from another in its place.
const ChecksumColumn = "checksum"

// IsOutside says whether another program makes the entry's draws. It then has no Stepper.
func (e *Entry) IsOutside() bool { return e.Sampler.Name == OutsideName }

// Received is what a chain of an outside entry keeps besides its draws.
type Received struct {
	// Seconds is the last total that was reported. The chain's own Seconds is NaN unless that total is up to date.
	Seconds float64
	// Compared counts the draws that came with a log density. Its excess over ours can be any constant from Low to High.
	Compared  int
	Low, High float64
	// Mismatch is set once no constant will do, and says why.
	Mismatch string
}

// AfterDraws returns an outside entry's chain after some more draws, given the value of each along the entry's probes, and
// whether it differs from the one before.
func (c Chain) AfterDraws(e *Entry, alongProbes linalg.Dense, moved []bool) Chain {
	c = c.clone()
	all := linalg.Indices(len(e.Probes))
	for t, accepted := range moved {
		c.Moments.Add(alongProbes.Row(t), all)
		c.tally(e, accepted, 0)
	}
	return c
}

// SetTotals sets those of an outside entry's chain, given its earlier state. A total that is not known is NaN.
func (c *Chain) SetTotals(e *Entry, earlier Chain, seconds, gradients float64) {
	c.Seconds, c.Uncounted = seconds, math.IsNaN(gradients)
	if !c.Uncounted {
		c.Work.Evaluations = int(math.Round(gradients))
	}
	if math.IsNaN(seconds) {
		return
	}
	c.Received.Seconds = seconds
	if math.IsNaN(earlier.Seconds) || earlier.Iteration == c.Iteration { // so only the total is known
		earlier = Chain{}
	}
	c.charge(e, earlier, seconds-earlier.Seconds, 0)
	c.Seconds = seconds
}
