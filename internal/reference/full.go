package reference

import (
	"fmt"
	"math"

	"gradlab/internal/engine"
	"gradlab/internal/engine/model"
	"gradlab/internal/engine/sampler"
	"gradlab/internal/judge"
	"gradlab/internal/linalg"
	"gradlab/internal/num"
	"gradlab/internal/turn"
)

// Full finds the reference that outside entries are held to, with θ fixed. Unlike a Run it follows every variable, and
// counts alone decide its length, so that a spec always has the same one. It serves one goroutine at a time.
type Full struct {
	batchedChains
	// It ends with wanted draws, if it has converged. affordable is a count of evaluations.
	wanted, affordable int

	// variables is set when the first chain has left its burn-in. It outlasts a call, and so yields through this field.
	variables *variables
	yield     turn.Yield
}

const (
	fullChains  = 4
	fullBatches = judge.BatchesInAll / fullChains
	// It has so many times an entry's draws, within these bounds.
	timesTheEntry, fewestDraws, mostDraws = 4, 1 << 13, 1 << 16
	// It is not doubled past about so many multiplications.
	mostWork = 2e11
	// However large the model, it may make so many evaluations before it gives up.
	assuredEvaluations = 100_000
)

// NewFull returns one that is long enough for an entry with so many draws in all. The model may be a sketch, for Bytes.
func NewFull(m *model.Model, seed int64, draws int) *Full {
	d, _ := sampler.Find("split-hmc") // it is built in
	// split-hmc refuses no model. Another seed keeps its streams from those of an entry with the same label.
	entry, _ := engine.NewEntry(m, d, engine.Settings{
		Label: "the reference", Seed: seed ^ math.MinInt64, Target: d.Target, BurnIn: d.BurnIn, Draws: math.MaxInt32, FromPrior: true,
	})
	const perComponent = 50 // about what a likelihood costs
	evaluation := float64(m.Prior.Bytes()/4*m.Fields + perComponent*m.N())
	return &Full{
		batchedChains: batchedChains{entry: entry},
		wanted:        min(max(timesTheEntry*draws, fewestDraws), mostDraws),
		affordable:    int(min(mostWork/evaluation, 20*assuredEvaluations)),
	}
}

// Bytes is the most that it holds.
func (f *Full) Bytes() int {
	m, sizes := f.entry.Model, f.entry.Sizes()
	if m.Quadratic() && !m.Plain {
		return batchesBytes(m, 0)
	}
	return sizes.Stepper + (fullChains+1)*sizes.Position + sizes.Segment(drawsAtOnce) + variablesBytes(m) + batchesBytes(m, 2*judge.BatchesInAll+fullBatches)
}

// Seconds is a chain's computing time so far.
func (f *Full) Seconds() float64 { return f.seconds() / fullChains }

// Progress is about the share of its work that is done, if it converges when it is first long enough.
func (f *Full) Progress() float64 {
	draws, planned := f.filling.Count, fewestDraws
	for _, batches := range f.batches {
		draws += len(batches) * f.batchSize
	}
	for planned < f.wanted {
		planned *= 2
	}
	return min(1, max(float64(draws)/float64(planned), float64(f.evaluations())/float64(f.affordable)))
}

// Advance does a short piece of the work, and returns the reference after the last. It may be abandoned where it
// yields, and called again.
func (f *Full) Advance(yield turn.Yield) *judge.Reference {
	m := f.entry.Model
	if m.HasClosedForm() {
		return closedForm(m, yield)
	}
	if f.chains == nil {
		f.batchedChains = newBatchedChains(f.entry, fullChains, fullBatches)
	}
	f.yield = yield
	if first := f.chains[0]; first.Iteration == f.entry.BurnIn && f.variables == nil {
		f.variables = newVariables(m, stiffest(m.NewUnrotatedEvaluator(yield), first.Position.W), func() { f.yield.Now() })
	}
	f.step(drawsAtOnce, yield, func(draws linalg.Dense) {
		f.variables.set(draws, f.entry.KeepsW())
		f.variables.addTo(&f.filling, draws.Rows)
	})
	f.stepper.Rest()

	if failure := f.chains[f.current].Failure; failure != "" {
		return &judge.Reference{Lack: "the reference run failed: " + failure}
	}
	if f.evaluations() > max(2*f.affordable, assuredEvaluations) {
		return &judge.Reference{Lack: fmt.Sprintf("a reference run of split-hmc did not converge in %s gradients", num.Count(f.evaluations()))}
	}
	if f.closeBatch() && len(f.batches[0]) == fullBatches {
		return f.conclude()
	}
	return nil
}

func (f *Full) evaluations() (count int) {
	for _, chain := range f.chains {
		count += chain.Work.Evaluations
	}
	return count
}

// conclude returns nil if the run should go on to twice its length.
func (f *Full) conclude() *judge.Reference {
	draws := judge.BatchesInAll * f.batchSize
	spent := 2*f.evaluations() > f.affordable || draws > mostDraws
	if draws < f.wanted && !spent {
		return nil
	}
	r := &judge.Reference{
		Moments: f.batches.Moments(), Gamma: f.entry.Model.Gamma, Stiffest: f.variables.stiffest,
		Title: "a reference run of split-hmc, with " + num.Count(draws) + " draws",
	}
	switch {
	case f.faults.TooManyDiverged():
		return &judge.Reference{Lack: fmt.Sprintf("in a reference run of split-hmc, %s diverged", f.faults.Diverged)}
	case r.Converged():
		return r
	case draws > mostDraws || 2*f.evaluations() > max(f.affordable, assuredEvaluations):
		return &judge.Reference{Lack: fmt.Sprintf("a reference run of split-hmc did not converge in %s draws", num.Count(draws))}
	}
	return nil
}

func closedForm(m *model.Model, yield turn.Yield) *judge.Reference {
	var means, sds []float64
	for i := range m.N() {
		yield.Every(256, i)
		mean, sd, _ := m.ExactMarginal(i)
		means, sds = append(means, mean-m.Observations.Mean), append(sds, sd)
	}
	for j := range m.Rank() {
		mean, variance := m.ExactDirection(j)
		means, sds = append(means, mean), append(sds, math.Sqrt(variance))
	}
	return &judge.Reference{Moments: judge.ExactMoments(means, sds), Gamma: m.Gamma, Title: "the closed form"}
}
