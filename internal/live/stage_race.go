package live

import (
	"context"
	"net/url"
	"slices"
	"sync/atomic"
	"time"

	"gradlab/internal/judge"
	"gradlab/internal/plan"
	"gradlab/internal/viz"
	"gradlab/web/templates"
)

// stageRace is one run on a stage. It is never stored, and is discarded when the last who holds it lets go.
type stageRace struct {
	*screen
	// number counts the stage's races, from 1.
	number int
	// replays is that of the view which asked for it. A page that counts its changes so can tell which a frame is for.
	replays int
	draft   *plan.Draft
	began   time.Time
	holders atomic.Int32
}

// stageStatus adds what a stage's controls follow. Race is 0 while there is none to show.
type stageStatus struct {
	runStatus
	Race    int    `json:"race"`
	Replays int    `json:"replays"`
	Dataset string `json:"dataset"`
	// Dials has the value at rest of each of plan.Dials, or 0 where the model has none.
	Dials [len(plan.Dials)]float64 `json:"dials"`
	// ScriptColours depend on who else is racing, so the page cannot know them.
	ScriptColours string `json:"script_colours"`
	// Slow and Problem say why the plots are those of earlier settings.
	Slow    bool   `json:"slow"`
	Problem string `json:"problem"`
}

// newRace is held by its caller. atRest is the model before its dials were turned.
func newRace(run Run, draft *plan.Draft, atRest plan.ModelSpec) *stageRace {
	r := &stageRace{screen: newScreen(run, nil, viz.StagePlots), number: 1, draft: draft, began: time.Now()}
	r.holders.Store(1)
	r.describe = func(now runStatus, j judge.Judgement) (any, Slots) {
		status := stageStatus{runStatus: now, Race: r.number, Replays: r.replays, Dataset: r.board.Spec.Dataset, ScriptColours: templates.ScriptColours(r.board)}
		for i, dial := range plan.Dials {
			status.Dials[i] = dial.Of(atRest)
		}
		return status, Slots{
			"ranking": templates.StageRanking(j, r.board), "tuning": templates.StageTuning(j, r.board),
			"model": templates.ModelLine(r.board.Plan), "form": templates.FormLink(r.board.Given),
		}
	}
	return r
}

// release lets go of a race, which may be nil.
func (r *stageRace) release() {
	if r != nil && r.holders.Add(-1) == 0 {
		r.run.Discard()
	}
}

// asPrevious is what the next race is set against. A race that a slider only passed through hands on its own.
func (r *stageRace) asPrevious() *viz.PreviousRace {
	const seen = 800 * time.Millisecond
	scored := func(s judge.Standing) bool { return s.Score.Value.Defined() }
	if time.Since(r.began) < seen || !slices.ContainsFunc(r.board.Standings(), scored) {
		return r.board.Previous
	}
	return r.board.Freeze()
}

// stageState is what a stage has at one moment.
type stageState struct {
	// race is nil before the first. It is that of earlier settings if there is a problem, or if the latest are slow to set up.
	race    *stageRace
	problem error
	slow    bool
	// leaving says that another race is being set up in its place.
	leaving bool
}

func (s stageState) frame(ctx context.Context, limits Limits, view url.Values) (*frame, error) {
	switch {
	case s.slow:
		return &frame{status: stageStatus{Slow: true}}, nil
	case s.problem != nil:
		return &frame{status: stageStatus{Problem: templates.Sentence(s.problem.Error())}}, nil
	case s.race == nil:
		return &frame{status: stageStatus{}}, nil
	}
	return s.race.frame(ctx, limits, view)
}
