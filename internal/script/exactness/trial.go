package exactness

import "math"

const (
	// Each problem gets usualReplicates of so many steps, within trialAllowance. For the same work, short replicates
	// show a drift better than long ones, since it is fastest at the start.
	usualReplicates, steps, trialAllowance = 12_000, 6, 1_500_000
	// With fewer than fewestReplicates in all, even a gross mistake might pass.
	fewestReplicates = 100
	// bound is the z that shows a sampler wrong: Bonferroni's, for one false alarm in 1,000 over both problems' quantities.
	bound = 4.24
	// At beyondDoubt, which no right sampler reaches, the check stops early.
	beyondDoubt = 12
)

// trial is the test of a sampler on one problem.
type trial struct {
	*runner
	// deltas take turns. The first is the sampler's own, and the second the lively one.
	deltas     [2]float64
	replicates int
	drifts     [quantities]zTest
	// moves are those at each δ.
	moves [2]scatter
	// tally is of the steps at its own δ.
	tally tally
}

// tally counts steps of several kinds.
type tally struct{ steps, accepted, nans int }

func (t *tally) add(other tally) {
	t.steps += other.steps
	t.accepted += other.accepted
	t.nans += other.nans
}

func (t tally) share(count int) float64 { return float64(count) / float64(max(1, t.steps)) }

func runTrial(r *runner) (*trial, error) {
	own, err := r.ownDelta()
	if err != nil {
		return nil, err
	}
	t := &trial{runner: r, deltas: [2]float64{own, r.livelyDelta(own)}}
	for i := range r.rounds(usualReplicates, trialAllowance) {
		if err := t.replicate(i % len(t.deltas)); err != nil {
			return nil, err
		}
		if i%100 == 99 && t.isBeyondDoubt() {
			break
		}
	}
	return t, nil
}

// replicate runs one at the first or the second δ.
func (t *trial) replicate(which int) error {
	t.begin(t.deltas[which])
	for range steps {
		if err := t.step(); err != nil {
			return err
		}
		if which == 0 {
			t.countStep()
		}
	}
	from, to := t.measure(t.truth), t.measure(t.walker.W)
	for q, change := range t.changes(&from, &to) {
		t.drifts[q].add(change)
	}
	t.moves[which].add(t.move())
	t.replicates++
	return nil
}

func (t *trial) countStep() {
	t.tally.steps++
	if t.walker.Report.Accepted {
		t.tally.accepted++
	}
	if math.IsNaN(t.walker.Report.LogRatio) {
		t.tally.nans++
	}
}

func (t *trial) largestZ() float64 { return largestZ(t.drifts[:]) }

func (t *trial) isBeyondDoubt() bool { return t.largestZ() > beyondDoubt }
