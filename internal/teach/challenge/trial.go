// Package challenge races drawn curves against mgrad. Each gets the same products, and the same random numbers.
package challenge

import (
	"context"

	"gradlab/internal/account"
	"gradlab/internal/analysis"
	"gradlab/internal/plan"
	"gradlab/internal/runs"
)

// Datasets each have a board. On all of them mgrad is reliable within the budget, and a trial takes a moment.
var Datasets = []string{"motorcycle", "heart", "pima"}

// The budget of every trial. To change it is to make new entries incomparable with those that are kept.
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

// Result is what a trial found. Its tags are a stored format.
type Result struct {
	ESS        []float64      `json:"ess"`
	Products   []float64      `json:"thousands_of_products"`
	Doubt      analysis.Doubt `json:"doubt"`
	Acceptance float64        `json:"acceptance"`
}

func (r Result) standing(label string) analysis.Standing {
	s := analysis.Tally{ESS: r.ESS, Products: r.Products, Doubt: r.Doubt}.Standing(label)
	s.Acceptance = analysis.Number(r.Acceptance)
	return s
}

// Trial is one run of the challenge. Without Points it is the Rival's.
type Trial struct {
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

func (t Trial) spec() plan.Spec {
	// Random numbers go by the label, so all share one.
	entry := plan.SamplerSpec{Name: Rival, Label: "entry"}
	if len(t.Points) > 0 {
		entry.Name, entry.Points = "curve", plan.PointsOf(t.Points)
	}
	return plan.Spec{Dataset: t.Dataset, Samplers: []plan.SamplerSpec{entry}, Chains: new(Chains), BurnIn: new(BurnIn), Draws: new(Draws), Seed: &t.Seed}
}

// Run takes its turn among the user's runs, and stores nothing.
func (t Trial) Run(ctx context.Context, manager *runs.Manager, user account.User) (*Outcome, error) {
	draft, err := plan.Check(t.spec(), nil)
	if err != nil {
		return nil, err
	}
	run, err := manager.Start(ctx, draft, runs.Options{User: user, Unstored: true, Local: true, Depth: runs.RankingOnly})
	if err != nil {
		return nil, err
	}
	defer run.Discard()
	if _, err := run.Wait(ctx); err != nil {
		return nil, err
	}
	standing := run.Analysis.Samplers[0].Standing()
	tally := standing.Tally()
	return &Outcome{
		Result: Result{tally.ESS, tally.Products, tally.Doubt, float64(standing.Acceptance)},
		Gamma:  run.Analysis.Model.Gamma, Noise: 1 / run.Analysis.Curvature(), Exact: run.Analysis.Model.Quadratic(),
	}, nil
}
