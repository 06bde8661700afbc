package server

import (
	"context"
	"fmt"
	"net/url"
	"slices"

	"github.com/a-h/templ"

	"gradlab/internal/account"
	"gradlab/internal/analysis"
	"gradlab/internal/runs"
	"gradlab/internal/server/frames"
	"gradlab/internal/turn"
	"gradlab/internal/viz"
)

// screen makes the frames of one run, for its own page or for a stage.
type screen struct {
	run    *runs.Run
	board  *viz.Board
	shared *frames.Shared
	plots  []viz.Plot
	// describe returns a frame's status and slots.
	describe func(status, analysis.Judgement) (any, map[string]templ.Component)
}

// status is the part of a frame that the page's controls follow.
type status struct {
	State runs.State `json:"state"`
	waiting
	Finished bool    `json:"finished"`
	Pace     float64 `json:"pace"`
	Done     int     `json:"done"`
	Total    int     `json:"total"`
	// Draws is the fewest that a sampler has, and MoreDraws is the verdict's remedy, or 0.
	Draws     int `json:"draws"`
	MoreDraws int `json:"more_draws"`
}

func isMoving(now runs.Status) bool {
	return !now.Finished && now.State != runs.Paused && now.State != runs.Queued
}

// shown returns the plots that a view has in sight, and while the run stands still, those that it names for later.
// A view that names none gets those that a page shows unasked.
func (s screen) shown(view url.Values, now runs.Status) []viz.Plot {
	return slices.DeleteFunc(slices.Clone(s.plots), func(p viz.Plot) bool {
		if view["plot"] == nil && view["later"] == nil {
			return p.Section == "" || p.Section == viz.Accuracy
		}
		return !slices.Contains(view["plot"], p.Name) && (isMoving(now) || !slices.Contains(view["later"], p.Name))
	})
}

// key is equal for views that show the same.
func (s screen) key(view url.Values, now runs.Status) string {
	key := viz.CostControl().Value(view)
	for _, plot := range s.shown(view, now) {
		key += " " + plot.Name + "?" + plot.ViewOf(s.board.Plan, view).Encode()
	}
	return key
}

// source differs whenever what a frame is made from does.
func (s screen) source(view url.Values, now runs.Status) string {
	// Plots count their versions in different ways, so none can stand for the others.
	versions := []int64{s.board.Version()}
	for _, plot := range s.shown(view, now) {
		versions = append(versions, s.board.VersionFor(plot))
	}
	return fmt.Sprint(now, versions, s.board.Damage())
}

// frameOf returns a frame that another socket has just had, or else builds one in the user's turn.
func (s *Server) frameOf(ctx context.Context, user account.User, page screen, view url.Values) (*frames.Frame, error) {
	now, others := page.run.Status(), 0
	if isMoving(now) && !page.run.Owner().Teacher() {
		others = s.crowd.Others(page.run.Owner().Account)
	}
	page.board.SetCrowd(others)
	// The teacher does not wait for a student's turn.
	return page.shared.Get(fmt.Sprint(user.Teacher(), page.key(view, now)), page.source(view, now), frames.Freshness(others), func() (frame *frames.Frame, err error) {
		err = s.buildFrame(ctx, user, page.board, func(yield turn.Yield) (err error) {
			frame, err = page.build(ctx, view, yield)
			return err
		})
		return frame, err
	})
}

func (s screen) build(ctx context.Context, view url.Values, yield turn.Yield) (*frames.Frame, error) {
	now := s.run.Status()
	source := s.source(view, now)
	if isMoving(now) || !s.board.Settled() {
		source = ""
	}
	j := s.board.Judge(analysis.CostNamed(viz.CostControl().Value(view)))
	described := status{State: now.State, waiting: waitingOf(now), Finished: now.Finished, Pace: now.Pace, MoreDraws: j.MoreDraws}
	described.Done, described.Total = s.board.Progress()
	described.Draws = slices.MinFunc(j.Standings(), func(a, b analysis.Standing) int { return a.Draws - b.Draws }).Draws
	head, slots := s.describe(described, j)
	frame, err := frames.New(ctx, head, slots)
	if err != nil {
		return nil, err
	}
	frame.Source = source
	plots := s.shown(view, now)
	pulse := s.board.Cheapest(plots)
	for _, plot := range plots {
		yield.Now()
		frame.Figures[plot.Name] = s.board.Live(plot, plot.ViewOf(s.board.Plan, view), isMoving(now), plot.Name == pulse)
	}
	return frame, nil
}

// verdict gives way to whatever keeps the run from having one.
func (s screen) verdict(j analysis.Judgement) string {
	switch now, damage := s.run.Status(), s.board.Damage(); {
	case now.Failure != nil:
		return "This run failed: " + now.Failure.Error() + "."
	case damage != nil:
		return sentence(damage.Error())
	case now.Reason != "":
		return sentence(now.Reason)
	}
	return j.Verdict
}
