package server

import (
	"context"
	"errors"
	"net/http"
	"net/url"
	"slices"

	"github.com/a-h/templ"

	"gradlab/internal/account"
	"gradlab/internal/analysis"
	"gradlab/internal/runs"
	"gradlab/internal/server/frames"
	"gradlab/internal/viz"
	"gradlab/web/templates"
)

// watcher is one socket on a run's page.
type watcher struct {
	server *Server
	user   account.User
	screen screen
	sent   frames.Sent
	// stopRefining is set while the reference run should be going.
	stopRefining context.CancelFunc
}

func (s *Server) watch(w http.ResponseWriter, r *http.Request, run *runs.Run) {
	shared, release := s.boards.acquire(run)
	defer release()
	page := screen{run: run, board: shared.Board, shared: &shared.frames, plots: viz.PlotsOf(run.Record.Plan)}
	page.describe = func(now status, j analysis.Judgement) (any, map[string]templ.Component) {
		return now, runSlots(page, now, j)
	}
	s.stream(w, r, (&watcher{server: s, user: userOf(r), screen: page}).frame)
}

// keepRefining lets a reference run go for only as long as somebody is looking at what it is for.
func (w *watcher) keepRefining(ctx context.Context, wanted bool) {
	if wanted && w.stopRefining == nil {
		ctx, w.stopRefining = context.WithCancel(ctx)
		w.server.background.Go(func() { w.screen.run.Refine(ctx, w.screen.board.Reference) })
	} else if !wanted && w.stopRefining != nil {
		w.stopRefining()
		w.stopRefining = nil
	}
}

func (w *watcher) frame(ctx context.Context, view url.Values) ([]byte, error) {
	now := w.screen.run.Status()
	if now.Deleted {
		return nil, errors.New("the run was deleted")
	}
	w.keepRefining(ctx, now.Finished && slices.ContainsFunc(w.screen.shown(view, now), func(p viz.Plot) bool { return p.NeedsTruth }))
	frame, err := w.server.frameOf(ctx, w.user, w.screen, view)
	if err != nil {
		return nil, err
	}
	return w.sent.Update(frame)
}

func runSlots(page screen, now status, j analysis.Judgement) map[string]templ.Component {
	board := page.board
	slots := map[string]templ.Component{"verdict": templates.Text(page.verdict(j)), "ranking": templates.Ranking(j, board.Styles)}
	if now.Finished { // its length is then settled
		slots["source"] = templates.Source(board.Judge(analysis.Seconds))
		slots["command"], slots["again"] = templates.Text(templates.Command(board.Record)), templates.Again(board.Record)
	}
	return slots
}
