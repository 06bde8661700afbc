package engine

import (
	"fmt"
	"math"
	"slices"

	"gradlab/internal/datasets"
	"gradlab/internal/engine/model"
	"gradlab/internal/engine/sampler"
)

// Plan is a checked spec with its model built. It never changes.
type Plan struct {
	// Spec has its defaults filled in. Given is as it was asked for, but for a time budget.
	Spec, Given Spec
	Data        *datasets.Dataset
	Model       *model.Model
	Entries     []*Entry
	Chains      int
	// SetupSeconds is the time that decomposing the prior took, whenever that was.
	SetupSeconds float64
}

// Settings are the data set's, with the spec's model.
func (p *Plan) Settings() datasets.Settings {
	s, c, o := p.Data.Settings, p.Model.Covariance, p.Model.Observations
	s.Kernel, s.Lengthscale, s.Variance, s.Noise, s.PriorMean = c.Kernel.Name, c.Lengthscale, c.Variance, o.Noise, o.Mean
	return s
}

// WithDraws returns a copy in which each entry has its own number of draws.
func (p *Plan) WithDraws(draws []int) *Plan {
	changed := *p
	if slices.Equal(draws, p.Spec.Lengths()) {
		return &changed
	}
	changed.Spec.Draws, changed.Spec.Samplers, changed.Entries = new(slices.Min(draws)), slices.Clone(p.Spec.Samplers), nil
	for i, e := range p.Entries {
		entry := *e
		entry.Draws, changed.Spec.Samplers[i].Draws = draws[i], new(draws[i])
		changed.Entries = append(changed.Entries, &entry)
	}
	return &changed
}

// Posteriors lists the entries' kinds, in the order that they first appear.
func (p *Plan) Posteriors() (kinds []string) {
	for _, e := range p.Entries {
		if !slices.Contains(kinds, e.Kind()) {
			kinds = append(kinds, e.Kind())
		}
	}
	return kinds
}

// Entry is one sampler with its settings, on a model.
type Entry struct {
	Label   string
	Sampler sampler.Definition
	Options sampler.Options
	Model   *model.Model
	// Target is the acceptance rate that δ is tuned to, or 0 when Delta is fixed.
	Target, Delta float64
	BurnIn, Draws int
	// FromPrior starts each chain at its own draw from the prior.
	FromPrior bool
	Seed      int64
	// Probes are the eigen-directions whose variance each chain measures.
	Probes []int
}

// Iterations is the length of each chain.
func (e *Entry) Iterations() int { return e.BurnIn + e.Draws }

// Kind is the entry's posterior: ThetaFixed or ThetaLearnt.
func (e *Entry) Kind() string {
	if e.Sampler.Learns() {
		return ThetaLearnt
	}
	return ThetaFixed
}

// Width is the length of a stored draw.
func (e *Entry) Width() int {
	if e.KeepsW() {
		return e.Model.Rank()
	}
	return e.Model.N()
}

// KeepsW says whether draws are stored as w. Otherwise they are x, without the prior mean.
func (e *Entry) KeepsW() bool { return e.Model.KeepsW() && !e.Sampler.Learns() }

// Single says whether float32 holds a draw as precisely as it was computed.
func (e *Entry) Single() bool { return e.Model.Prior.Single && !e.Sampler.Learns() }

// HyperColumns is how many values are traced when θ is learnt: for each field, both elements of θ, then κ.
func (e *Entry) HyperColumns() int {
	if !e.Sampler.Learns() {
		return 0
	}
	return HyperColumn(e.Model.Fields, 0)
}

// KappaElement follows θ's two elements among a field's columns.
const KappaElement = 2

// HyperColumn is the place of one of those values.
func HyperColumn(field, element int) int { return (KappaElement+1)*field + element }

// NewPlan checks a spec against its data set and builds the model. Every error is a mistake in the spec.
func NewPlan(given Spec, data *datasets.Dataset, decompose func(model.Request) (*model.Prior, error)) (*Plan, error) {
	spec, problem, entries, err := resolve(given, data)
	if err != nil {
		return nil, err
	}
	m, err := model.New(problem, decompose)
	if err != nil {
		return nil, fmt.Errorf("model: %w", err)
	}
	plan := &Plan{Spec: spec, Given: given, Data: data, Model: m, Entries: entries, Chains: *spec.Chains, SetupSeconds: m.Prior.Took.Seconds()}
	probes := chooseProbes(m.Gamma)
	for i, e := range entries {
		if e.Sampler.Refuse != nil {
			if reason := e.Sampler.Refuse(m); reason != "" {
				return nil, fmt.Errorf("samplers[%d].name: %s cannot run on %s: %s", i, e.Sampler.Name, data.Name, reason)
			}
		}
		if e.Model, e.Options.Lambda = m, m.Lambda; !e.Sampler.Learns() {
			e.Probes = probes
		}
		if e.Target > 0 {
			if e.Delta = 2 / math.Sqrt(float64(m.N())); !e.Sampler.Unitless {
				e.Delta *= math.Pow(m.Unit, 1-e.Options.Exponent)
			}
		}
	}
	if given.EqualSeconds != nil {
		if given, err = plan.equalise(given); err != nil {
			return nil, err
		}
		return NewPlan(given, data, func(model.Request) (*model.Prior, error) { return m.Prior, nil })
	}
	return plan, plan.CheckSize()
}

const (
	gib = 1 << 30
	// maxMemory bounds a run's traces and diagnostics, and maxDrawBytes its draws, which can spill to disk.
	maxMemory    = 2 * gib
	maxDrawBytes = 32 * gib

	traceBytesPerIteration = 24
	diagnosticBytesPerDraw = 256
)

// Size estimates the bytes that must stay in memory, and the bytes of draws.
func (p *Plan) Size() (memory, draws int) {
	longest := 0
	for _, e := range p.Entries {
		elementBytes := 8
		if e.Single() {
			elementBytes = 4
		}
		memory += p.Chains * e.Iterations() * (traceBytesPerIteration + 8*e.HyperColumns())
		if e.Sampler.CacheBytes != nil {
			memory += p.Chains * e.Sampler.CacheBytes(p.Model)
		}
		draws += p.Chains * e.Draws * e.Width() * elementBytes
		longest = max(longest, e.Draws)
	}
	return memory + p.Chains*longest*diagnosticBytesPerDraw, draws
}

// CheckSize refuses a plan that passes the limits on memory and draws.
func (p *Plan) CheckSize() error {
	switch memory, draws := p.Size(); {
	case memory > maxMemory:
		return fmt.Errorf("draws: this run needs %.1f GiB of memory, and the limit is %d GiB; lower draws, burn_in or chains", float64(memory)/gib, maxMemory/gib)
	case draws > maxDrawBytes:
		return fmt.Errorf("draws: they would take %.0f GiB of memory and disk, and the limit is %d GiB; lower draws or chains", float64(draws)/gib, maxDrawBytes/gib)
	}
	return nil
}
