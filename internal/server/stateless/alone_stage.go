package stateless

import (
	"cmp"
	"context"
	"net/http"

	"gradlab/internal/datasets"
	"gradlab/internal/engine/model"
	"gradlab/internal/live"
	"gradlab/internal/plan"
	"gradlab/internal/race"
	"gradlab/internal/record"
	"gradlab/internal/server/reply"
)

// These keep a stage within what a phone gives a tab. With no disk, its draws are all in memory.
const raceMemory, drawMemory = 64 << 20, 128 << 20

// builder shares priors, and refuses what is too large for a device.
func (a *alone) builder() race.Builder {
	return race.Builder{
		Machine: race.Machine{Memory: raceMemory},
		Allow:   func(p *plan.Plan) error { return race.CheckMemory(record.DrawBytes(p), drawMemory) },
		Share: func(_ context.Context, request model.Request, decompose func() (*model.Prior, error)) (*model.Prior, error) {
			return a.priors.Get(request.Key(), decompose)
		},
	}
}

// passingRunner gives up a stage whose race it cannot set up. Whoever takes that over will run it, or say why not.
type passingRunner struct {
	live.Local
	passOn context.CancelCauseFunc
}

func (p passingRunner) giveUp() error {
	p.passOn(errElsewhere)
	return errElsewhere
}

func (p passingRunner) Check(ctx context.Context, spec plan.Spec) (*plan.Draft, error) {
	data, err := datasets.Load(spec.Dataset)
	if err != nil { // it may be among those that are stored
		return nil, p.giveUp()
	}
	if _, needed := plan.Refit(spec, data); needed {
		return nil, p.giveUp()
	}
	return p.Local.Check(ctx, spec)
}

func (p passingRunner) Start(ctx context.Context, draft *plan.Draft, options live.StartOptions) (live.Run, error) {
	run, err := p.Local.Start(ctx, draft, options)
	if err != nil && ctx.Err() == nil {
		return nil, p.giveUp()
	}
	return run, err
}

func (a *alone) watchStage(_ http.ResponseWriter, r *http.Request) error {
	transport := reply.TransportOf(r)
	if transport == nil {
		return reply.Refuse(http.StatusBadRequest, "this address takes a websocket")
	}
	ctx, passOn := context.WithCancelCause(r.Context())
	defer passOn(nil)
	stage, tab := live.NewStage(passingRunner{live.Local{Builder: a.builder()}, passOn}, nil), r.URL.Query().Get("tab")
	a.stages.Store(tab, stage)
	defer a.stages.CompareAndDelete(tab, stage)
	err := stage.Serve(ctx, live.NewConn(transport, r.URL.Query(), live.Unlimited{}))
	return cmp.Or(context.Cause(ctx), err)
}

func (a *alone) stageFigure(w http.ResponseWriter, r *http.Request) error {
	stage, open := a.stages.Load(r.URL.Query().Get("tab"))
	if !open {
		return errElsewhere
	}
	return a.StageFigure(w, r, stage.(*live.Stage))
}
