// Package plan turns a run's spec into the entries that the engine advances. Check makes a Draft, which is cheap, and
// Build makes a Plan of that, which is not. A mistake in a spec is a FieldError.
package plan

import (
	"fmt"
	"slices"

	"gradlab/internal/datasets"
	"gradlab/internal/engine"
	"gradlab/internal/engine/model"
)

// Plan is a checked spec with its model built. It never changes.
type Plan struct {
	// Spec has its defaults filled in. Given is as it was asked for, but for a time budget.
	Spec, Given Spec
	Data        *datasets.Dataset
	Model       *model.Model
	Entries     []*engine.Entry
	Chains      int
	// SetupSeconds is the time that decomposing the prior took, whenever that was.
	SetupSeconds float64
}

// Describe puts the model in words.
func (p *Plan) Describe() string { return Describe(p.Data, p.Spec) }

// WithLength returns a copy to be sized, in which each entry has this many draws and no burn-in.
func (p *Plan) WithLength(draws int) *Plan {
	changed := *p
	changed.Entries = nil
	for _, e := range p.Entries {
		entry := *e
		entry.BurnIn, entry.Draws = 0, draws
		changed.Entries = append(changed.Entries, &entry)
	}
	return &changed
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
func (p *Plan) Posteriors() (kinds []engine.Posterior) {
	for _, e := range p.Entries {
		if !slices.Contains(kinds, e.Posterior) {
			kinds = append(kinds, e.Posterior)
		}
	}
	return kinds
}

// Build makes the model, with the prior that decompose returns. Only now are its rank, and so its size, known.
// Every error is a mistake in the spec.
func (d *Draft) Build(decompose func(model.Request) (*model.Prior, error)) (*Plan, error) {
	m, err := model.New(d.Problem, decompose)
	if err != nil {
		return nil, Mistake("model", "%v", err)
	}
	p := &Plan{Spec: d.Spec, Given: d.Given, Data: d.Data, Model: m, Chains: *d.Spec.Chains, SetupSeconds: m.Prior.Took.Seconds()}
	for i, definition := range d.Samplers {
		entry, err := engine.NewEntry(m, definition, d.Settings[i])
		if err != nil {
			return nil, &FieldError{Sampler: &i, Field: "name", Reason: fmt.Sprintf("%s cannot run on %s: %v", d.Spec.Samplers[i].title(), d.Data.Name, err)}
		}
		p.Entries = append(p.Entries, entry)
	}
	return p, nil
}

// Sketch builds a plan that can be sized but not run, as if the prior had this rank. It also returns what Build will ask
// to have decomposed.
func (d *Draft) Sketch(rank int) (sketch *Plan, request model.Request, err error) {
	sketch, err = d.Build(func(r model.Request) (*model.Prior, error) {
		request = r
		return r.Sketch(rank), nil
	})
	return sketch, request, err
}

// OnPrior checks and builds a spec whose prior has been decomposed already.
func OnPrior(spec Spec, data *datasets.Dataset, prior *model.Prior) (*Plan, error) {
	d, err := Check(spec, data)
	if err != nil {
		return nil, err
	}
	return d.Build(func(model.Request) (*model.Prior, error) { return prior, nil })
}
