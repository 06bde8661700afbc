// Package live keeps an open page up to date: its settings come in over a Transport, and its frames go out.
//
// The pages are a Stage, a RunPage and a Panel, and each has a Serve method. Whoever serves them supplies the
// Transport, the runs, and any Limits that a shared machine needs. The playground and the demos keep no state, so they
// are plain functions of their settings.
package live

import (
	"context"

	"gradlab/internal/analysis"
	"gradlab/internal/engine"
	"gradlab/internal/plan"
	"gradlab/internal/race"
	"gradlab/internal/reference"
)

// Runner sets up the races of one user's stage.
type Runner interface {
	// Check is plan.Check, with the data sets that the user may see.
	Check(context.Context, plan.Spec) (*plan.Draft, error)
	// Start sets a draft going at its spec's pace. The run is not stored, and lasts until it is discarded. The context
	// can cancel it only until Start returns.
	Start(context.Context, *plan.Draft, StartOptions) (Run, error)
}

// StartOptions say how a race begins.
type StartOptions struct {
	// Paused has it make one iteration, and then wait.
	Paused bool
	// PassingPrior says that its prior comes from a slider, and is not worth caching.
	PassingPrior bool
}

// Run is a plan being carried out. Any number of goroutines may use it.
type Run interface {
	Analysis() *analysis.Analysis
	Status() race.Report
	// Pause returns once the chains stand still. Step pauses too, and moves each chain by one iteration.
	Pause() error
	Step() error
	Resume() error
	// SetPace caps each chain's iterations a second; 0 lifts the cap.
	SetPace(float64) error
	// Discard ends the run and frees its memory.
	Discard()
}

// KeptRun is a run that has a page of its own, under its ID.
type KeptRun interface {
	Run
	ID() string
	// Reference returns the truth about one of its posteriors, as far as that is known.
	Reference(posterior engine.Posterior) *reference.Run
	// Refine improves the references until they are good enough, or the context ends.
	Refine(ctx context.Context, referenceOf func(posterior engine.Posterior) *reference.Run)
}
