package reference

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"gradlab/internal/engine"
	"gradlab/internal/engine/sampler"
	"gradlab/internal/judge"
	"gradlab/internal/linalg"
	"gradlab/internal/turn"
)

// batchedChains are the chains of a long run that keeps only its batches' moments, so that its memory does not grow.
// They take turns to fill a batch: a change of chain costs the stepper its caches, so it should be rare.
type batchedChains struct {
	entry   *engine.Entry
	chains  []engine.Chain
	stepper *engine.Stepper
	faults  judge.PathFaults

	// Each batch has batchSize draws. When a chain has twice fewestBatches, neighbours merge.
	batches                  judge.Batches
	batchSize, fewestBatches int
	// current is the chain whose batch is filling.
	current int
	filling engine.Moments
}

func newBatchedChains(e *engine.Entry, chains, fewestBatches int) batchedChains {
	b := batchedChains{entry: e, batches: make(judge.Batches, chains), batchSize: 64, fewestBatches: fewestBatches}
	for index := range chains {
		b.chains = append(b.chains, e.NewChain(index))
	}
	return b
}

// step makes at most so many iterations of the current chain, and returns their number. After burn-in it calls fill,
// which adds their draws to filling. If it is abandoned where it yields, the chain stays as it was.
func (b *batchedChains) step(most int, yield turn.Yield, fill func(draws linalg.Dense)) int {
	// An abandoned segment spoils the stepper, so it is put back only afterwards.
	stepper := b.stepper
	b.stepper = nil
	if stepper == nil {
		stepper = b.entry.NewStepper()
	}
	stepper.Yield = yield
	before, count := b.chains[b.current], min(most, b.batchSize-b.filling.Count)
	burnInLeft := b.entry.BurnIn - before.Iteration
	if burnInLeft > 0 {
		count = min(count, burnInLeft)
	}
	after, segment := stepper.Advance(before, count)
	if burnInLeft <= 0 && after.Failure == "" {
		fill(segment.Draws)
		b.countDivergences(segment)
	}
	b.chains[b.current], b.stepper = after, stepper
	return count
}

func (b *batchedChains) countDivergences(segment engine.Segment) {
	b.faults.Diverged.Of += segment.Draws.Rows
	if column := b.entry.ColumnOf(sampler.Divergences.Name, 0); column >= 0 {
		for t := range segment.Draws.Rows {
			b.faults.Diverged.Count += int(segment.Columns.Row(t)[column])
		}
	}
}

// closeBatch passes the turn on if the batch is full. It says whether a round has ended in which every chain has
// equally many batches, and at least fewestBatches.
func (b *batchedChains) closeBatch() (level bool) {
	if b.filling.Count < b.batchSize {
		return false
	}
	b.batches[b.current], b.filling = append(b.batches[b.current], batchOf(b.filling)), engine.Moments{}
	b.current = (b.current + 1) % len(b.chains)
	if b.current > 0 {
		return false
	}
	if len(b.batches[0]) == 2*b.fewestBatches {
		b.mergeNeighbours()
	}
	return len(b.batches[0]) >= b.fewestBatches
}

func (b *batchedChains) mergeNeighbours() {
	b.batchSize *= 2
	for c, batches := range b.batches {
		b.batches[c] = nil
		for pair := range slices.Chunk(batches, 2) {
			first, second := pair[0], pair[1]
			for i := range first.Mean {
				half := (second.Mean[i] - first.Mean[i]) / 2
				first.Mean[i], first.Variance[i] = first.Mean[i]+half, (first.Variance[i]+second.Variance[i])/2+half*half
			}
			b.batches[c] = append(b.batches[c], first)
		}
	}
}

// seconds is the computing time of all the chains.
func (b *batchedChains) seconds() (sum float64) {
	for _, chain := range b.chains {
		sum += chain.Seconds
	}
	return sum
}

func batchOf(sums engine.Moments) judge.Batch {
	b := judge.Batch{Mean: sums.Means(), Variance: sums.Variances()}
	floats.Scale(1-1/float64(sums.Count), b.Variance)
	return b
}
