package server

import (
	"cmp"
	"fmt"
	"net/http"

	"gradlab/internal/analysis"
	"gradlab/internal/live"
	"gradlab/internal/viz"
	"gradlab/web/templates"
)

func (s *Server) routeSweep(r router) {
	costly := r.With(s.costly)
	forms := costly.With(parseForm)
	r.Get("/sweep", s.sweepPage)
	forms.Post("/sweep", s.startSweep)
	costly.Get("/api/sweep/figures/{plot}.{format}", with(s.namedRuns, s.sweepFigure))
}

func (s *Server) sweepPage(w http.ResponseWriter, r *http.Request) error {
	query := r.URL.Query()
	list, problem := s.findRuns(query)
	if problem != nil {
		problem = fmt.Errorf("this sweep cannot be shown: %w. Its settings are below", problem)
		query.Del("run")
	}
	values, unknown := live.SweepForm(query, list)
	return s.showSetup(w, r, templates.Sweep, values, cmp.Or(problem, unknown))
}

func (s *Server) startSweep(w http.ResponseWriter, r *http.Request) error {
	values := r.PostForm
	drafts, err := live.SweepDrafts(r.Context(), userRunner{s, userOf(r)}, values)
	if err == nil {
		values, err = s.startAll(r.Context(), drafts, userOf(r), true, values)
	}
	if err != nil {
		return s.showSetup(w, r, templates.Sweep, values, err)
	}
	return redirect(w, r, "/sweep?"+values.Encode())
}

func (s *Server) watchSweep(w http.ResponseWriter, r *http.Request, list live.RunList) error {
	return s.stream(w, r, live.Sweep(list).Serve)
}

func (s *Server) sweepFigure(w http.ResponseWriter, r *http.Request, list live.RunList) error {
	if _, err := chosenFigure(r, "sweep"); err != nil {
		return err
	}
	data, over := list[0].Analysis().Data, analysis.SweptIn(list.Analyses())
	return s.sendFigure(w, r, data.Name+"-sweep-"+over.Name, "A sweep of the "+over.Title+" · "+data.Title(), 0, func() (viz.Figure, error) {
		return live.Sweep(list).Build(r.URL.Query()).Figures["sweep"], nil
	})
}
