package server

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"slices"

	"github.com/a-h/templ"

	"gradlab/internal/account"
	"gradlab/internal/analysis"
	"gradlab/internal/runs"
	"gradlab/internal/turn"
	"gradlab/internal/viz"
	"gradlab/web/templates"
)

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

// watcher remembers what one socket has been sent, so that a frame carries only the slots and figures that changed.
// A new socket has been sent nothing, which is all that picking a run up again takes.
type watcher struct {
	server         *Server
	user           account.User
	run            *runs.Run
	board          *viz.Board
	status         status
	slots, figures map[string]string
	// settled is what the last frame was made from, if all of it was up to date.
	settled string
	// stopRefining is set while the reference run should be going.
	stopRefining context.CancelFunc
}

func (s *Server) watch(w http.ResponseWriter, r *http.Request, run *runs.Run) {
	board, release := s.boards.acquire(run)
	defer release()
	s.stream(w, r, (&watcher{server: s, user: userOf(r), run: run, board: board, slots: map[string]string{}, figures: map[string]string{}}).frame)
}

// shown returns the plots that a view names. One that names none gets those that a page shows unasked.
func (w *watcher) shown(view url.Values) []viz.Plot {
	return slices.DeleteFunc(viz.PlotsOf(w.board.Plan), func(p viz.Plot) bool {
		if view["plot"] == nil {
			return p.Section == "" || p.Section == viz.Accuracy
		}
		return !slices.Contains(view["plot"], p.Name)
	})
}

// keepRefining lets a reference run go for only as long as somebody is looking at what it is for.
func (w *watcher) keepRefining(ctx context.Context, wanted bool) {
	if wanted && w.stopRefining == nil {
		ctx, w.stopRefining = context.WithCancel(ctx)
		w.server.background.Go(func() { w.run.Refine(ctx, w.board.Reference) })
	} else if !wanted && w.stopRefining != nil {
		w.stopRefining()
		w.stopRefining = nil
	}
}

// source differs whenever what a frame is made from does.
func (w *watcher) source(now runs.Status, plots []viz.Plot, view url.Values) string {
	version := w.board.Version()
	for _, plot := range plots {
		version = max(version, w.board.VersionFor(plot))
	}
	return fmt.Sprint(now, version, w.board.Damage(), view.Encode())
}

func (w *watcher) frame(ctx context.Context, view url.Values) (frame []byte, err error) {
	now, plots := w.run.Status(), w.shown(view)
	if now.Deleted {
		return nil, errors.New("the run was deleted")
	}
	w.keepRefining(ctx, now.Finished && slices.ContainsFunc(plots, func(p viz.Plot) bool { return p.NeedsTruth }))
	if w.source(now, plots, view) == w.settled {
		return nil, nil
	}
	err = w.server.buildFrame(ctx, w.user, w.board, func(yield turn.Yield) (err error) {
		frame, err = w.build(ctx, plots, view, yield)
		return err
	})
	return frame, err
}

// build returns nil if the page has all that there is to show.
func (w *watcher) build(ctx context.Context, plots []viz.Plot, view url.Values, yield turn.Yield) ([]byte, error) {
	now := w.run.Status()
	source := w.source(now, plots, view)
	w.settled = ""
	moving := !now.Finished && now.State != runs.Paused && now.State != runs.Queued
	if !moving && w.board.Settled() {
		w.settled = source
	}

	j := w.board.Judge(analysis.CostNamed(viz.CostControl().Value(view)))
	next := w.describe(now, j)
	slots, err := w.changedSlots(ctx, now, j)
	if err != nil {
		return nil, err
	}
	head, err := json.Marshal(map[string]any{"status": next, "slots": slots})
	if err != nil {
		return nil, err
	}
	// The figures are JSON already, and encoding/json would scan them all again.
	frame, changed := fmt.Appendf(bytes.TrimSuffix(head, []byte("}")), `,"figures":{`), 0
	for _, plot := range plots {
		yield.Now()
		settings := plot.ViewOf(w.board.Plan, view)
		figure, version := w.board.Live(plot, settings, moving)
		if key := fmt.Sprint(version, settings.Encode()); key != w.figures[plot.Name] {
			w.figures[plot.Name] = key
			if changed > 0 {
				frame = append(frame, ',')
			}
			frame = fmt.Appendf(frame, "%q:%s", plot.Name, figure)
			changed++
		}
	}
	if changed+len(slots) == 0 && next == w.status {
		return nil, nil
	}
	w.status = next
	return append(frame, "}}"...), nil
}

func (w *watcher) describe(now runs.Status, j analysis.Judgement) status {
	next := status{State: now.State, waiting: waitingOf(now), Finished: now.Finished, Pace: now.Pace, MoreDraws: j.MoreDraws}
	next.Done, next.Total = w.board.Progress()
	next.Draws = slices.MinFunc(j.Standings(), func(a, b analysis.Standing) int { return a.Draws - b.Draws }).Draws
	return next
}

func (w *watcher) changedSlots(ctx context.Context, now runs.Status, j analysis.Judgement) (map[string]string, error) {
	verdict := j.Verdict
	if now.Failure != nil {
		verdict = "This run failed: " + now.Failure.Error() + "."
	} else if damage := w.board.Damage(); damage != nil {
		verdict = sentence(damage.Error())
	} else if now.Reason != "" {
		verdict = sentence(now.Reason)
	}
	all := map[string]templ.Component{"verdict": templates.Text(verdict), "ranking": templates.Ranking(j, w.board.Styles)}
	if now.Finished { // its length is then settled
		all["source"] = templates.Source(w.board.Judge(analysis.Seconds))
		all["command"], all["again"] = templates.Text(templates.Command(w.board.Record)), templates.Again(w.board.Record)
	}
	changed := map[string]string{}
	for name, component := range all {
		text, err := html(ctx, component)
		if err != nil {
			return nil, err
		}
		if text != w.slots[name] {
			w.slots[name], changed[name] = text, text
		}
	}
	return changed, nil
}
