package server

import (
	"context"
	"net/http"
	"sync"

	"gradlab/internal/host"
	"gradlab/internal/live"
	"gradlab/internal/report"
	"gradlab/internal/server/reply"
	"gradlab/internal/server/stateless"
	"gradlab/internal/viz"
	"gradlab/web/templates"
)

func (s *Server) runPage(w http.ResponseWriter, r *http.Request, run *host.Run) error {
	row, err := s.store.Run(run.ID)
	view := templates.RunView{
		Run:  templates.Run{Analysis: run.Analysis, ID: run.ID, Finished: run.Status().Finished},
		Name: row.Name, Title: row.Title, Controls: visitorOf(r).Controls(row.Owner, row.TokenHash),
	}
	if err == nil {
		view.ReadsRows, err = s.readsRows(visitorOf(r), run, row)
	}
	if err != nil {
		return err
	}
	return reply.Page(w, r, http.StatusOK, templates.RunPage(view, r.URL.Query()))
}

// runPages keeps one live page for each run that somebody is watching.
type runPages struct {
	mu   sync.Mutex
	open map[*host.Run]*watchedPage
}

type watchedPage struct {
	*live.RunPage
	watchers int
}

func (p *runPages) acquire(run *host.Run) (page *live.RunPage, release func()) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.open == nil {
		p.open = map[*host.Run]*watchedPage{}
	}
	if p.open[run] == nil {
		p.open[run] = &watchedPage{RunPage: live.NewRunPage(hostedRun{run})}
	}
	watched := p.open[run]
	watched.watchers++
	return watched.RunPage, func() {
		p.mu.Lock()
		defer p.mu.Unlock()
		watched.watchers--
		if watched.watchers == 0 {
			delete(p.open, run)
		}
	}
}

func (s *Server) watchRun(w http.ResponseWriter, r *http.Request, run *host.Run) error {
	page, release := s.runPages.acquire(run)
	defer release()
	return s.stream(w, r, page.Serve)
}

func (s *Server) runFigure(w http.ResponseWriter, r *http.Request, run *host.Run) error {
	plot, err := stateless.ChosenPlot(r, viz.PlotsOf(run.Record.Plan))
	if err != nil {
		return err
	}
	page, release := s.runPages.acquire(run)
	defer release()
	if plot.NeedsTruth {
		awaitTruth(r.Context(), run, page.Board())
	}
	return s.pages.SendPlot(w, r, page.Board(), plot)
}

// awaitTruth gives a finished run's reference a little time.
func awaitTruth(ctx context.Context, run *host.Run, board *viz.Board) {
	if run.Status().Finished {
		ctx, cancel := context.WithTimeout(ctx, report.Patience)
		defer cancel()
		run.Refine(ctx, board.Reference)
	}
}
