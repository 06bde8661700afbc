package server

import (
	"net/http"
	"net/url"

	"gradlab/internal/engine"
	"gradlab/internal/form"
	"gradlab/internal/runs"
	"gradlab/web/templates"
)

func (s *Server) homePage(w http.ResponseWriter, r *http.Request) {
	render(w, r, http.StatusOK, templates.Home(s.runs.Library.Entries(), form.WithDefaults(r.URL.Query()), ""))
}

func (s *Server) planForm(values url.Values) (*engine.Plan, error) {
	spec, err := form.Spec(values)
	if err != nil {
		return nil, err
	}
	plan, err := s.runs.Plan(spec, nil)
	if err == nil {
		plan.Spec.Pace = form.Pace(values, plan)
	}
	return plan, err
}

func (s *Server) submitForm(w http.ResponseWriter, r *http.Request) {
	plan, err := s.planForm(r.PostForm)
	if err != nil {
		render(w, r, http.StatusBadRequest, templates.Home(s.runs.Library.Entries(), r.PostForm, err.Error()))
		return
	}
	http.Redirect(w, r, "/runs/"+s.runs.Start(plan, runs.Options{}).ID, http.StatusSeeOther)
}

func (s *Server) runPage(w http.ResponseWriter, r *http.Request, run *runs.Run) {
	render(w, r, http.StatusOK, templates.RunPage(run, r.URL.Query()))
}

func (s *Server) historyPage(w http.ResponseWriter, r *http.Request) {
	render(w, r, http.StatusOK, templates.History(s.runs.List()))
}
