package exactness

import (
	"math"
	"slices"

	"gradlab/internal/engine/sampler"
)

// The sampler is tried at three values of δ.
const (
	ownStep = iota
	longStep
	shortStep
	stepSizes
)

// replicatesAt each δ are made on each problem, as far as an allowance of workPerReplicate goes.
var replicatesAt = [stepSizes]int{ownStep: 5000, longStep: 16_000, shortStep: 16_000}

const (
	workPerReplicate = 32
	// usualReplicates are those of both problems. With fewer than fewestReplicates, even a gross mistake might pass.
	usualReplicates, fewestReplicates = 2 * (5000 + 16_000 + 16_000), 100
	// At a z of beyondDoubt, which no right sampler reaches, the check stops early.
	beyondDoubt = 12
)

// trial is the test of a sampler on one problem.
type trial struct {
	*runner
	// samples has one for each δ, as far as the trial went. Those of equal δ are one and the same.
	samples    []*sample
	deltas     [stepSizes]float64
	replicates int
}

func runTrial(r *runner) (*trial, error) {
	own, err := r.ownDelta()
	if err != nil {
		return nil, err
	}
	t := &trial{runner: r, deltas: [stepSizes]float64{own, own, own}}
	if err := t.test(ownStep); err != nil {
		return nil, err
	}
	if t.replicates*usualReplicates < fewestReplicates*replicatesAt[ownStep] {
		return t, nil // at this rate, there would be too few
	}
	t.deltas[longStep], t.deltas[shortStep] = r.otherDeltas(own)
	for size := longStep; size < stepSizes && !t.isBeyondDoubt(); size++ {
		if err := t.test(size); err != nil {
			return nil, err
		}
	}
	return t, nil
}

// test begins the sample at the next δ.
func (t *trial) test(size int) error {
	s := &sample{delta: t.deltas[size]}
	for _, earlier := range t.samples {
		if earlier.delta == s.delta {
			s = earlier
		}
	}
	t.samples = append(t.samples, s)
	return t.extend(s, replicatesAt[size])
}

func (t *trial) extend(s *sample, replicates int) error {
	for i := range t.rounds(replicates, replicates*workPerReplicate) {
		if err := s.replicate(t.runner); err != nil {
			return err
		}
		if t.replicates++; i%200 == 199 && s.isBeyondDoubt() {
			break
		}
	}
	return nil
}

func (s *sample) isBeyondDoubt() bool { return largestZ(s.drifts[:]) > beyondDoubt }

func (t *trial) isBeyondDoubt() bool { return slices.ContainsFunc(t.samples, (*sample).isBeyondDoubt) }

// runTrials has one for each problem, unless the first settles the matter. Where the strongest drift is neither slight
// nor plain, its δ gets more replicates: a true drift then grows, and a chance one fades.
func runTrials(d sampler.Definition, o Options) (trials []*trial, err error) {
	const slight, plain, more = 3, 6, 20_000
	for _, p := range problems() {
		t, err := runTrial(newRunner(d, p, o))
		if err != nil {
			return nil, err
		}
		if trials = append(trials, t); t.isBeyondDoubt() {
			return trials, nil
		}
	}
	if f := strongest(findingsOf(trials)); math.Abs(f.z) > slight && math.Abs(f.z) < plain {
		for _, t := range trials {
			if f.size >= len(t.samples) {
				continue
			}
			if err := t.extend(t.samples[f.size], more); err != nil {
				return nil, err
			}
		}
	}
	return trials, nil
}
