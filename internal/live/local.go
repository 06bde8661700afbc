package live

import (
	"context"

	"gradlab/internal/analysis"
	"gradlab/internal/plan"
	"gradlab/internal/race"
	"gradlab/internal/record/draws"
)

// Local is a Runner with no host: it has the built-in data sets, and keeps its races' draws in memory.
type Local struct{ race.Builder }

// Check implements Runner.
func (Local) Check(_ context.Context, spec plan.Spec) (*plan.Draft, error) {
	return plan.Check(spec, nil)
}

// Start implements Runner.
func (l Local) Start(ctx context.Context, draft *plan.Draft, options StartOptions) (Run, error) {
	p, err := l.Plan(ctx, draft)
	if err != nil {
		return nil, err
	}
	r := race.New(p, draws.InMemory(), race.Options{Machine: l.Machine})
	control := race.NewController(context.WithoutCancel(ctx), r, race.Status{State: race.Queued, Pace: p.Spec.Pace}, race.Hooks{})
	if options.Paused {
		control.Step()
	}
	control.Begin()
	return localRun{r, control}, nil
}

type localRun struct {
	race    *race.Race
	control *race.Controller
}

func (r localRun) Analysis() *analysis.Analysis { return r.race.Analysis }

func (r localRun) Status() race.Report { return r.control.Status().Report() }

func (r localRun) steer(control func()) error {
	control()
	r.control.StandStill(race.Patience)
	return nil
}

func (r localRun) Pause() error  { return r.steer(r.control.Pause) }
func (r localRun) Step() error   { return r.steer(r.control.Step) }
func (r localRun) Resume() error { return r.steer(r.control.Resume) }
func (r localRun) Discard()      { r.control.Discard() }

func (r localRun) SetPace(pace float64) error { return r.control.SetPace(pace) }
