package live

import (
	"context"
	"encoding/json"
	"fmt"
	"net/url"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"gradlab/internal/engine"
	"gradlab/internal/judge"
	"gradlab/internal/race"
	"gradlab/internal/reference"
	"gradlab/internal/turn"
	"gradlab/internal/viz"
	"gradlab/web/templates"
)

// screen makes the frames of one run, for its own page or for a stage. All who watch the run share it, so that a class
// which watches together costs one build.
type screen struct {
	run   Run
	board *viz.Board
	plots []viz.Plot
	// describe returns a frame's status and slots.
	describe func(runStatus, judge.Judgement) (any, Slots)

	// crowd is what the Limits last said of the run.
	crowd     atomic.Int64
	frames    memos[*frame]
	figures   memos[json.RawMessage]
	standings memo[[]judge.Standing]
	// plotCosts has the time.Duration that each plot last took, by its name.
	plotCosts sync.Map
}

func newScreen(run Run, reference func(posterior engine.Posterior) *reference.Run, plots []viz.Plot) *screen {
	s := &screen{run: run, board: viz.NewBoard(run.Analysis(), reference), plots: plots}
	s.board.Standings = s.recentStandings
	return s
}

// runStatus is the part of a frame that the page's controls follow.
type runStatus struct {
	race.Report
	Done  int `json:"done"`
	Total int `json:"total"`
	// Draws is the fewest that a sampler of ours has, unless it failed, and MoreDraws is the verdict's remedy, or 0.
	Draws     int `json:"draws"`
	MoreDraws int `json:"more_draws"`
	// Waits says that it has nothing to do until other programs send their draws.
	Waits bool `json:"awaits,omitempty"`
}

// shown returns the plots that a view has in sight, and while the run stands still, those that it names for later.
// A view that names none gets those that a page shows unasked.
func (s *screen) shown(view url.Values, now race.Report) []viz.Plot {
	return slices.DeleteFunc(slices.Clone(s.plots), func(p viz.Plot) bool {
		if view["plot"] == nil && view["later"] == nil {
			return p.Section == "" || p.Section == viz.Accuracy
		}
		return !slices.Contains(view["plot"], p.Name) && (now.Moving() || !slices.Contains(view["later"], p.Name))
	})
}

// key is equal for views that show the same.
func (s *screen) key(view url.Values, now race.Report) string {
	key := viz.CostControl().Value(view)
	for _, plot := range s.shown(view, now) {
		key += " " + plot.Name + "?" + plot.ViewOf(s.board.Plan, view).Encode()
	}
	return key
}

// version differs whenever what a frame is made from does.
func (s *screen) version(view url.Values, now race.Report) string {
	// Plots count their versions in different ways, so none can stand for the others.
	versions := []int64{s.board.Version()}
	for _, plot := range s.shown(view, now) {
		versions = append(versions, s.board.VersionFor(plot))
	}
	return fmt.Sprint(now, versions, s.board.Damage())
}

// frame returns one that another connection has just had, or else builds one in the reader's turn.
func (s *screen) frame(ctx context.Context, limits Limits, view url.Values) (*frame, error) {
	const mostViews = 32
	now, crowd := s.run.Status(), 0
	if now.Moving() {
		crowd = limits.Crowd(s.run)
	}
	s.crowd.Store(int64(crowd))
	version := s.version(view, now)
	latest := s.frames.lock(fmt.Sprint(limits.Privileged(), s.key(view, now)), mostViews)
	defer latest.Unlock()
	if latest.version == version || time.Since(latest.at) < frameLifetime(crowd) {
		return latest.value, nil
	}
	var built *frame
	err := limits.Build(ctx, s.board.Bytes(), func(yield turn.Yield) (err error) {
		now = s.run.Status() // the turn may have been long in coming
		version = s.version(view, now)
		if now.Moving() || !s.board.Settled() {
			version = "" // parts of the frame may lag behind it
		}
		built, err = s.build(ctx, view, now, yield)
		return err
	})
	if err == nil {
		latest.value, latest.version, latest.at = built, version, time.Now()
	}
	return built, err
}

func (s *screen) build(ctx context.Context, view url.Values, now race.Report, yield turn.Yield) (*frame, error) {
	j := s.board.Judge(judge.CostNamed(viz.CostControl().Value(view)))
	described := runStatus{Report: now, MoreDraws: j.MoreDraws, Waits: now.Awaits}
	described.Failure = nil // the verdict has it, and an error may not be comparable
	described.Done, described.Total = s.board.Progress()
	if running := slices.DeleteFunc(slices.Clone(j.Standings()), func(s judge.Standing) bool { return s.Doubt == judge.Failed || s.Outside }); len(running) > 0 {
		described.Draws = slices.MinFunc(running, func(a, b judge.Standing) int { return a.Draws - b.Draws }).Draws
	}
	status, slots := s.describe(described, j)
	slots["verdict"] = templates.Text(s.verdict(j))
	f, err := newFrame(ctx, status, slots)
	if err != nil {
		return nil, err
	}
	plots := s.shown(view, now)
	cheapest := s.cheapest(plots)
	for _, plot := range plots {
		yield.Now()
		if plot.Prepare != nil {
			plot.Prepare(s.board, yield.Now)
		}
		crowd := int(s.crowd.Load())
		if plot.Name == cheapest {
			crowd = 0 // so that something on the page keeps moving
		}
		f.figures[plot.Name] = s.recentFigure(plot, plot.ViewOf(s.board.Plan, view), now.Moving(), crowd)
	}
	return f, nil
}

// verdict gives way to whatever keeps the run from having one.
func (s *screen) verdict(j judge.Judgement) string {
	switch now, damage := s.run.Status(), s.board.Damage(); {
	case now.Failure != nil:
		return "This run failed: " + now.Failure.Error() + "."
	case damage != nil:
		return templates.Sentence(damage.Error())
	case now.Awaits && slices.ContainsFunc(j.Standings(), isArriving):
		// Ours often end first, and the race is still worth following.
	case now.Reason != "":
		return templates.Sentence(now.Reason)
	}
	return j.Verdict
}

func isArriving(s judge.Standing) bool { return s.Outside && s.Provisional && s.Iterations > 0 }
