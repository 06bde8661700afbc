package reference

import (
	"fmt"
	"math"
	"slices"

	"gradlab/internal/engine"
	"gradlab/internal/engine/model"
	"gradlab/internal/engine/sampler"
	"gradlab/internal/judge"
	"gradlab/internal/num"
	"gradlab/internal/turn"
)

// Full finds the reference that outside entries are held to, with θ fixed. Unlike a Run it follows every variable, and
// counts alone decide its length, so that a spec always has the same one. It serves one goroutine at a time.
type Full struct {
	entry *engine.Entry
	// It ends with wanted draws, if it has converged. affordable is a count of evaluations.
	wanted, affordable int

	chains []engine.Chain
	// The chains take turns to fill a batch. When they have twice the usual number, neighbours merge.
	batches   judge.Batches
	current   int
	filling   engine.Moments
	batchSize int
	faults    judge.PathFaults

	stepper *engine.Stepper
	// variables is set when the first chain has left its burn-in. yield is that of the current call.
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
	d := sampler.All[slices.IndexFunc(sampler.All, func(d sampler.Definition) bool { return d.Name == "split-hmc" })]
	// split-hmc refuses no model. Another seed keeps its streams from those of an entry with the same label.
	entry, _ := engine.NewEntry(m, d, engine.Settings{
		Label: "the reference", Seed: seed ^ math.MinInt64, Target: d.Target, BurnIn: d.BurnIn, Draws: math.MaxInt32, FromPrior: true,
	})
	const perComponent = 50 // about what a likelihood costs
	evaluation := float64(m.Prior.Bytes()/4*m.Fields + perComponent*m.N())
	return &Full{
		entry: entry, wanted: min(max(timesTheEntry*draws, fewestDraws), mostDraws), affordable: int(min(mostWork/evaluation, 20*assuredEvaluations)),
		chains: make([]engine.Chain, 0, fullChains), batches: make(judge.Batches, fullChains), batchSize: 64,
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
func (f *Full) Seconds() (mean float64) {
	for _, chain := range f.chains {
		mean += chain.Seconds / fullChains
	}
	return mean
}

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
	for len(f.chains) < fullChains {
		f.chains = append(f.chains, f.entry.NewChain(len(f.chains)))
	}
	f.step(yield)
	if failure := f.chains[f.current].Failure; failure != "" {
		return &judge.Reference{Lack: "the reference run failed: " + failure}
	}
	if f.evaluations() > max(2*f.affordable, assuredEvaluations) {
		return &judge.Reference{Lack: fmt.Sprintf("a reference run of split-hmc did not converge in %s gradients", num.Count(f.evaluations()))}
	}
	if f.filling.Count < f.batchSize {
		return nil
	}
	f.batches[f.current], f.filling = append(f.batches[f.current], batchOf(f.filling)), engine.Moments{}
	if f.current = (f.current + 1) % fullChains; f.current > 0 || len(f.batches[0])%fullBatches > 0 {
		return nil
	}
	if len(f.batches[0]) > fullBatches {
		f.merge()
	}
	return f.conclude()
}

// step makes a few iterations of the current chain.
func (f *Full) step(yield turn.Yield) {
	// An abandoned segment spoils the stepper, so it is put back only afterwards.
	m, stepper := f.entry.Model, f.stepper
	f.stepper, f.yield = nil, yield
	if stepper == nil {
		stepper = f.entry.NewStepper()
	}
	stepper.Yield = yield
	before, k := f.chains[f.current], min(drawsAtOnce, f.batchSize-f.filling.Count)
	burning := f.entry.BurnIn - before.Iteration
	if burning > 0 {
		k = min(k, burning)
	}
	if burning == 0 && f.variables == nil {
		f.variables = newVariables(m, stiffest(m.NewUnrotatedEvaluator(yield), before.Position.W), func() { f.yield.Now() })
	}
	after, segment := stepper.Advance(before, k)
	if burning <= 0 && after.Failure == "" {
		f.variables.set(segment.Draws, f.entry.KeepsW())
		f.variables.addTo(&f.filling, k)
		f.faults.Diverged.Of += k
		for t := range k {
			f.faults.Diverged.Count += int(segment.Columns.Row(t)[f.entry.ColumnOf(sampler.Divergences.Name, 0)])
		}
	}
	stepper.Rest()
	f.chains[f.current], f.stepper = after, stepper
}

func (f *Full) evaluations() (count int) {
	for _, chain := range f.chains {
		count += chain.Work.Evaluations
	}
	return count
}

func (f *Full) merge() {
	f.batchSize *= 2
	for c, batches := range f.batches {
		f.batches[c] = nil
		for pair := range slices.Chunk(batches, 2) {
			a, b := pair[0], pair[1]
			for i := range a.Mean {
				half := (b.Mean[i] - a.Mean[i]) / 2
				a.Mean[i], a.Variance[i] = a.Mean[i]+half, (a.Variance[i]+b.Variance[i])/2+half*half
			}
			f.batches[c] = append(f.batches[c], a)
		}
	}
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
