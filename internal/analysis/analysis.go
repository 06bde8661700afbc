// Package analysis keeps a run's figures, and gathers them into results, comparisons and sweeps. It has package judge
// read each sampler's trace, and adds what only our own samplers report. The figures are provisional while chains run,
// and final once every draw has been read.
package analysis

import (
	"slices"
	"sync"
	"sync/atomic"

	"gradlab/internal/judge"
	"gradlab/internal/predict"
	"gradlab/internal/record"
	"gradlab/internal/reference"
)

// Analysis is that of one run's record. Any number of goroutines may use it.
type Analysis struct {
	*record.Record
	// Samplers has one for each of the record's ChainSets.
	Samplers  []*Sampler
	Forecasts *Forecasts
	priorNote func() string
}

// Sampler is the analysis of one entry's chains.
type Sampler struct {
	*record.ChainSet
	of    *Analysis
	final atomic.Pointer[Final]

	liveMu   sync.Mutex
	live     liveEstimate
	accuracy reference.Accuracy

	// view is the latest that Counted has made.
	viewMu sync.Mutex
	view   *Sampler
}

// New returns the analysis of a record, which may still be growing.
func New(r *record.Record) *Analysis {
	a := &Analysis{Record: r, Forecasts: new(Forecasts), priorNote: priorNoteOf(r.Plan)}
	for _, set := range r.ChainSets {
		a.Samplers = append(a.Samplers, &Sampler{ChainSet: set, of: a})
	}
	return a
}

// Fit is what predictions are made from.
func (s *Sampler) Fit() predict.Fit {
	fit := predict.Fit{ChainSet: s.ChainSet, Seasonal: s.of.Spec.Model.Along}
	if f := s.Final(); f != nil {
		fit.Summary = f.Summary
	}
	return fit
}

// Theta describes each hyperparameter from the draws so far.
func (s *Sampler) Theta() []judge.ThetaResult { return judge.Theta(s.Trace(s.Kept())) }

// Errors holds the sampler's estimates against the truth as its draws add up.
func (s *Sampler) Errors(truth reference.Truth) ([]reference.ErrorPoint, error) {
	return s.accuracy.Errors(s.ChainSet, truth)
}

// Find returns the sampler with a label, as it is Counted now, or nil.
func (run *Analysis) Find(label string) *Sampler {
	if i := slices.IndexFunc(run.Samplers, func(s *Sampler) bool { return s.Label == label }); i >= 0 {
		return run.Samplers[i].Counted()
	}
	return nil
}

// Join views runs of different samplers on one model as a single run.
func Join(runs []*Analysis) *Analysis {
	p := *runs[0].Plan
	p.Spec.Samplers, p.Entries = nil, nil
	joined := &Analysis{Record: &record.Record{Plan: &p}, Forecasts: new(Forecasts), priorNote: runs[0].priorNote}
	for _, r := range runs {
		p.Spec.Samplers, p.Entries = append(p.Spec.Samplers, r.Spec.Samplers...), append(p.Entries, r.Entries...)
		joined.ChainSets, joined.Samplers = append(joined.ChainSets, r.ChainSets...), append(joined.Samplers, r.Samplers...)
	}
	return joined
}
