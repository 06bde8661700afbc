package server

import (
	"cmp"
	"errors"
	"fmt"
	"net/http"
	"slices"

	"gradlab/internal/analysis"
	"gradlab/internal/host"
	"gradlab/internal/live"
	"gradlab/internal/server/reply"
	"gradlab/internal/server/stateless"
	"gradlab/internal/store"
	"gradlab/internal/viz"
	"gradlab/web/templates"
)

func (s *Server) routeSweep(r router) {
	costly := r.With(s.costly)
	forms := costly.With(parseForm)
	r.Get("/sweep", s.sweepPage)
	forms.Post("/sweep", s.startSweep)
	costly.Get("/api/sweep/figures/{plot}.{format}", reply.With(s.namedRuns, s.sweepFigure))
	r.Post("/api/sweep/pause", s.steerSweep(func(_ *http.Request, runs host.Runs) error { return runs.Pause() }))
	r.Post("/api/sweep/resume", s.steerSweep(func(r *http.Request, runs host.Runs) error { return runs.Resume(userOf(r)) }))
	r.Post("/api/sweep/stop", s.steerSweep(func(_ *http.Request, runs host.Runs) error { return runs.Stop() }))
	costly.Post("/api/sweep/extend", s.steerSweep(extendSweep))
}

// ownRuns returns a list's runs, each once, if the visitor may steer them all.
func (s *Server) ownRuns(r *http.Request, list live.RunList) (runs host.Runs, err error) {
	for _, kept := range list {
		if err := s.checkControl(r, kept.ID()); err != nil {
			return nil, err
		}
		if run := kept.(hostedRun).Run; !slices.Contains(runs, run) {
			runs = append(runs, run)
		}
	}
	return runs, nil
}

// steerSweep applies a control to all the runs that an address names, or to none.
func (s *Server) steerSweep(control func(*http.Request, host.Runs) error) handler {
	return reply.With(s.namedRuns, func(w http.ResponseWriter, r *http.Request, list live.RunList) error {
		runs, err := s.ownRuns(r, list)
		if err == nil {
			err = control(r, runs)
		}
		if err == nil {
			w.WriteHeader(http.StatusNoContent)
		}
		return err
	})
}

func extendSweep(r *http.Request, runs host.Runs) error {
	draws, err := readDraws(r)
	if err != nil {
		return err
	}
	err = runs.Extend(r.Context(), userOf(r), draws)
	if errors.Is(err, store.ErrNotFound) {
		return err
	}
	return badRequest(err)
}

func (s *Server) sweepPage(w http.ResponseWriter, r *http.Request) error {
	query := r.URL.Query()
	list, problem := s.findRuns(query)
	if problem != nil {
		problem = fmt.Errorf("this sweep cannot be shown: %w. Its settings are below", problem)
		query.Del("run")
	}
	values, unknown := live.SweepForm(query, list)
	_, refused := s.ownRuns(r, list)
	view := templates.SweepView{Chosen: live.SweepChoices(query, list), Controls: refused == nil}
	return s.showSetup(w, r, view.Page, values, cmp.Or(problem, unknown))
}

func (s *Server) startSweep(w http.ResponseWriter, r *http.Request) error {
	values := r.PostForm
	drafts, err := live.SweepDrafts(r.Context(), userRunner{s, userOf(r)}, values)
	if err == nil {
		values, err = s.startAll(r.Context(), drafts, userOf(r), true, values)
	}
	if err != nil {
		return s.showSetup(w, r, templates.SweepView{Chosen: live.SweepChoices(values, nil)}.Page, values, err)
	}
	return reply.Redirect(w, r, "/sweep?"+values.Encode())
}

func (s *Server) watchSweep(w http.ResponseWriter, r *http.Request, list live.RunList) error {
	return s.stream(w, r, live.Sweep(list).Serve)
}

func (s *Server) sweepFigure(w http.ResponseWriter, r *http.Request, list live.RunList) error {
	if _, err := stateless.ChosenFigure(r, "sweep"); err != nil {
		return err
	}
	data, over := list[0].Analysis().Data, analysis.SweptIn(list.Analyses())
	return s.sendFigure(w, r, data.Name+"-sweep-"+over.Name, "A sweep of the "+over.Title+" · "+data.Title(), 0, func() (viz.Figure, error) {
		return live.Sweep(list).Figure(r.URL.Query()), nil
	})
}
