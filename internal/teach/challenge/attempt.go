// Package challenge races drawn curves against mgrad. Each gets the same products, and the same random numbers.
package challenge

import (
	"gradlab/internal/analysis"
	"gradlab/internal/judge"
	"gradlab/internal/num"
	"gradlab/internal/plan"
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
}

func (r Result) standing(label string) judge.Standing {
	s := judge.Tally{ESS: r.ESS, Products: r.Products, Doubt: r.Doubt}.Standing(label)
	s.Acceptance = num.Float(r.Acceptance)
	return s
}

// Attempt is one run of the challenge. Without Points it is the Rival's.
type Attempt struct {
	Dataset string
	Points  [][2]float64
	Seed    int64
}

// Outcome adds what a curve is drawn over: the eigenvalues, and the noise variance that the posterior's curve has.
type Outcome struct {
	Result
	Gamma []float64
	Noise float64
	// Exact says that it is a regression.
	Exact bool
}

// Bytes is for a cache.
func (o *Outcome) Bytes() int { return 8 * len(o.Gamma) }

// Draft is the run to make. Its ranking is all the analysis that OutcomeOf needs.
func (a Attempt) Draft() (*plan.Draft, error) {
	// Random numbers go by the label, so all share one.
	entry := plan.SamplerSpec{Name: Rival, Label: "entry"}
	if len(a.Points) > 0 {
		entry.Name, entry.Points = "curve", plan.PointsOf(a.Points)
	}
	spec := plan.Spec{Dataset: a.Dataset, Samplers: []plan.SamplerSpec{entry}, Chains: new(Chains), BurnIn: new(BurnIn), Draws: new(Draws), Seed: &a.Seed}
	return plan.Check(spec, nil)
}

// OutcomeOf reads the finished run of an attempt.
func OutcomeOf(run *analysis.Analysis) *Outcome {
	standing := run.Samplers[0].Standing()
	tally := standing.Tally()
	return &Outcome{
		Result: Result{tally.ESS, tally.Products, tally.Doubt, float64(standing.Acceptance)},
		Gamma:  run.Model.Gamma, Noise: 1 / run.Curvature(run.Standings()), Exact: run.Model.Quadratic(),
	}
}
