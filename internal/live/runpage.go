package live

import (
	"context"
	"errors"
	"net/url"
	"slices"
	"sync"

	"gradlab/internal/judge"
	"gradlab/internal/viz"
	"gradlab/web/templates"
)

// RunPage is the page of one run. Any number of connections may be served by it at once.
type RunPage struct {
	kept KeptRun
	*screen
}

// NewRunPage returns one with nothing built yet.
func NewRunPage(run KeptRun) *RunPage {
	p := &RunPage{run, newScreen(run, run.Reference, viz.PlotsOf(run.Analysis().Plan))}
	p.describe = func(now runStatus, j judge.Judgement) (any, Slots) {
		run := p.board.Record
		slots := Slots{
			"ranking": templates.Ranking(j, p.board.Styles), "again": templates.Again(run),
			"command": templates.Command(run, now.Finished), "settings": templates.RunSettings(run, now.Finished),
		}
		for place, s := range p.board.Samplers {
			if s.IsOutside() {
				slots[templates.ArrivalSlot(place)] = templates.Arrival(s)
			}
		}
		if now.Finished {
			slots["source"] = templates.Source(p.board.Judge(judge.Seconds))
		}
		return now, slots
	}
	return p
}

// Board is what the page's figures are built from.
func (p *RunPage) Board() *viz.Board { return p.board }

// Serve sends the run's frames. A reference run goes on for only as long as the page shows what it is for.
func (p *RunPage) Serve(ctx context.Context, conn *Conn) error {
	var refining sync.WaitGroup
	defer refining.Wait()
	var stopRefining context.CancelFunc
	return conn.streamFrames(ctx, func(ctx context.Context, view url.Values) (*frame, error) {
		now := p.run.Status()
		if now.Deleted {
			return nil, errors.New("the run was deleted")
		}
		needsTruth := now.Finished && slices.ContainsFunc(p.shown(view, now), func(p viz.Plot) bool { return p.NeedsTruth })
		if needsTruth && stopRefining == nil {
			var wanted context.Context
			wanted, stopRefining = context.WithCancel(ctx)
			refining.Go(func() { p.kept.Refine(wanted, p.board.Reference) })
		} else if !needsTruth && stopRefining != nil {
			stopRefining()
			stopRefining = nil
		}
		return p.frame(ctx, conn.limits, view)
	})
}
