// Package challenge races drawn curves and scripts against mgrad. Each gets the same iterations and the same random
// numbers, and is scored by its products.
package challenge

import (
	"cmp"
	"slices"

	"gradlab/internal/analysis"
	"gradlab/internal/judge"
	"gradlab/internal/num"
	"gradlab/internal/plan"
	"gradlab/internal/script"
)

// Datasets each have a board. On all of them mgrad is reliable within the budget, and an attempt takes a moment.
var Datasets = []string{"motorcycle", "heart", "pima"}

// The budget of every attempt. To change it is to make new entries incomparable with those that are kept.
const (
	Chains = 8
	BurnIn = 1000
	Draws  = 5000
)

// Practice has its own seed, so that a curve cannot be fitted to the board's luck there.
const (
	BoardSeed    = 1
	PracticeSeed = 2
)

// Rival is the sampler to beat. It tunes its δ during burn-in, while a curve runs as it is drawn.
const Rival = "mgrad"

// Result is what an attempt found. Its tags are a stored format.
type Result struct {
	ESS        []float64   `json:"ess"`
	Products   []float64   `json:"thousands_of_products"`
	Doubt      judge.Doubt `json:"doubt"`
	Acceptance float64     `json:"acceptance"`
	// Fault says what is wrong with a script. One that failed has no figures.
	Fault string `json:"fault,omitempty"`
}

func (r Result) standing(label string) judge.Standing {
	s := judge.Tally{ESS: r.ESS, Products: r.Products, Doubt: r.Doubt}.Standing(label)
	s.Acceptance = num.Float(r.Acceptance)
	if r.ESS == nil {
		s.Acceptance = num.Undefined()
	}
	return s
}

// Sampler is what somebody has made: a curve's points, or a script's source. Its tags are a stored format.
type Sampler struct {
	Points [][2]float64 `json:"points"`
	Source string       `json:"source,omitempty"`
}

// Attempt is one run of the challenge. With an empty Sampler it is the Rival's.
type Attempt struct {
	Dataset string
	Sampler
	Seed int64
	// Ration, if a script has one, takes the place of the challenge's budget.
	Ration *Ration
}

// Outcome is the Rival's. It adds what a curve is drawn over: the eigenvalues, and the noise variance that the
// posterior's curve has.
type Outcome struct {
	Result
	Gamma []float64
	Noise float64
	// Exact says that it is a regression.
	Exact bool
	// posterior is what a script must agree with.
	posterior judge.Marginals
}

// Bytes is for a cache.
func (o *Outcome) Bytes() int { return 8*len(o.Gamma) + 40*len(o.posterior) }

// Draft is the run to make. Its ranking is all the analysis that OutcomeOf needs.
func (a Attempt) Draft() (*plan.Draft, error) {
	// Random numbers go by the label, so all share one.
	entry := plan.SamplerSpec{Name: Rival, Label: "entry"}
	if len(a.Points) > 0 {
		entry.Name, entry.Points = "curve", plan.PointsOf(a.Points)
	}
	if a.Source != "" {
		entry.Name, entry.Source = script.Name, a.Source
	}
	spec := plan.Spec{Dataset: a.Dataset, Samplers: []plan.SamplerSpec{entry}, Chains: new(Chains), BurnIn: new(BurnIn), Draws: new(Draws), Seed: &a.Seed}
	if r := a.Ration; r != nil {
		spec.Chains, spec.BurnIn, spec.Draws = new(r.Chains), new(r.BurnIn), new(r.Draws)
	}
	draft, err := plan.Check(spec, nil)
	if err != nil || a.Source == "" {
		return draft, err
	}
	if a.Ration != nil {
		draft.Samplers[0] = a.Ration.bound(draft.Samplers[0])
	}
	draft.Samplers[0] = metered(draft.Samplers[0])
	return draft, nil
}

// OutcomeOf reads the finished run of the Rival's attempt.
func OutcomeOf(run *analysis.Analysis) *Outcome {
	standing := run.Samplers[0].Standing()
	return &Outcome{
		Result: kept(standing), posterior: standing.Marginals(),
		Gamma: run.Model.Gamma, Noise: 1 / run.Curvature(run.Standings()), Exact: run.Model.Quadratic(),
	}
}

// Mark reads the finished run of somebody's attempt on the same data. The check sees a script on a small model only,
// so its posterior here is held to the Rival's too.
func (o *Outcome) Mark(run *analysis.Analysis) Result {
	standing := run.Samplers[0].Standing()
	if standing.Name == script.Name && !o.Exact { // a regression's is held to the closed form
		standing.HoldToMarginals(Rival, o.posterior)
	}
	return kept(standing)
}

// kept is what a board keeps of a standing.
func kept(s judge.Standing) Result {
	tally := s.Tally()
	r := Result{ESS: tally.ESS, Products: tally.Products, Doubt: tally.Doubt, Acceptance: float64(s.Acceptance), Fault: cmp.Or(s.Error, s.Disagreement)}
	if s.Doubt == judge.Inexact || s.Doubt == judge.Uncheckable {
		r.Fault = s.ExactMessage
	}
	undefined := func(v float64) bool { return !num.Float(v).Defined() } // which JSON cannot hold
	if s.Doubt == judge.Failed || undefined(r.Acceptance) || slices.ContainsFunc(r.ESS, undefined) {
		r.ESS, r.Products, r.Acceptance = nil, nil, 0
	}
	return r
}
