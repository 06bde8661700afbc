// Package engine advances Markov chains on latent Gaussian models. It is the mathematics alone: it has no I/O, no data
// sets and no JSON.
//
// An Entry puts a sampler on a model. A Chain is a plain value, and a Stepper turns it into a later one, returning the
// draws in between as a Segment.
package engine

import (
	"errors"
	"slices"

	"gradlab/internal/engine/model"
	"gradlab/internal/engine/sampler"
)

// Settings say how a sampler is run.
type Settings struct {
	// Label names the entry. With Seed, it chooses the chains' random streams.
	Label   string
	Seed    int64
	Options sampler.Options
	// Target is the acceptance rate that δ is tuned to, or 0 when Delta is fixed.
	Target, Delta float64
	BurnIn, Draws int
	// FromPrior starts each chain at its own draw from the prior.
	FromPrior bool
	// OwnChains counts an outside entry's chains. It is 0 for ours, which have the run's number.
	OwnChains int
}

// Iterations is the length of each chain.
func (s Settings) Iterations() int { return s.BurnIn + s.Draws }

// HasDelta says whether δ is tuned or set. A curve that is used as drawn has none, though its sampler can take one.
func (s Settings) HasDelta() bool { return s.Target > 0 || s.Delta > 0 }

// Entry is one sampler with its settings, on a model.
type Entry struct {
	Settings
	Sampler sampler.Definition
	Model   *model.Model
	// Posterior is the one that its chains sample. Hyperparameters names the elements of θ, if that is learnt.
	Posterior       Posterior
	Hyperparameters []model.Hyperparameter
	// Columns are what is traced at each iteration, beside f, δ and α.
	Columns []Column
	// Probes are the eigen-directions whose variance each chain measures.
	Probes []int
}

// Column is one traced series: a hyperparameter or a statistic, of one field. Each input's lengthscale has an equal one.
type Column struct {
	Name  string
	Field int
}

// NewEntry returns an error if the sampler refuses the model.
func NewEntry(m *model.Model, d sampler.Definition, settings Settings) (*Entry, error) {
	if d.Refuse != nil {
		if reason := d.Refuse(m); reason != "" {
			return nil, errors.New(reason)
		}
	}
	e := &Entry{Settings: settings, Sampler: d, Model: m, Posterior: posteriorOf(m, d, settings.Options)}
	e.Options, e.Hyperparameters = e.Options.On(m), e.Posterior.hyperparameters(m)
	if e.Target > 0 {
		e.Delta = d.FirstDelta(m, e.Options)
	}
	if !e.LearnsTheta() {
		e.Probes = chooseProbes(m.Gamma)
	}
	for _, h := range e.Hyperparameters {
		e.Columns = append(e.Columns, Column{h.Name, h.Field})
	}
	for _, s := range d.Statistics {
		for field := range e.FieldsOf(s) {
			e.Columns = append(e.Columns, Column{s.Name, field})
		}
	}
	if e.IsOutside() {
		e.Columns = append(e.Columns, Column{Name: ChecksumColumn})
	}
	return e, nil
}

// FieldsOf is how many values a statistic has at each step.
func (e *Entry) FieldsOf(s sampler.Statistic) int {
	if s.PerField {
		return e.Model.Fields
	}
	return 1
}

// ColumnOf returns the place among Columns of a hyperparameter or statistic, or −1 if the entry has none such.
// The hyperparameters come first, in their own order. Of a lengthscale for each input, it returns the first.
func (e *Entry) ColumnOf(name string, field int) int {
	return slices.Index(e.Columns, Column{name, field})
}

// ColumnsOf is ColumnOf for every input in turn.
func (e *Entry) ColumnsOf(name string, field int) (places []int) {
	for place, c := range e.Columns {
		if c == (Column{name, field}) {
			places = append(places, place)
		}
	}
	return places
}

// LearnsTheta says whether each draw has a θ of its own. The model's eigenvalues and basis then do not describe the draws.
func (e *Entry) LearnsTheta() bool { return e.Posterior.LearnsTheta() }

// LearnsParameters says whether the entry's θ ends with the likelihood's parameters.
func (e *Entry) LearnsParameters() bool { return e.Posterior == LearntParameters }

// Width is the length of a stored draw.
func (e *Entry) Width() int {
	if e.KeepsW() {
		return e.Model.Rank()
	}
	return e.Model.N()
}

// KeepsW says whether draws are stored as w. Otherwise they are x, without the prior mean. Another program's x need
// not lie in the span of our basis.
func (e *Entry) KeepsW() bool { return e.Model.KeepsW() && !e.LearnsTheta() && !e.IsOutside() }

// Single says whether float32 holds a draw as precisely as it was computed.
func (e *Entry) Single() bool { return e.Model.Prior.Single && !e.LearnsTheta() && !e.IsOutside() }
