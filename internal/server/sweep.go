package server

import (
	"fmt"
	"maps"
	"net/http"
	"net/url"
	"slices"

	"github.com/a-h/templ"

	"gradlab/internal/analysis"
	"gradlab/internal/plan"
	"gradlab/internal/runs"
	"gradlab/internal/server/form"
	"gradlab/internal/viz"
	"gradlab/web/templates"
)

func (s *Server) sweepPage(w http.ResponseWriter, r *http.Request) {
	values := url.Values{"dataset": {"regression-1"}, "sampler": {"mgrad", "agrad-u", "agrad-z"}, "chains": {"3"}}
	maps.Copy(values, r.URL.Query())
	_, problem := s.findRuns(values)
	if problem != nil {
		problem = fmt.Errorf("this sweep cannot be shown: %w. Its settings are below", problem)
		values.Del("run")
	}
	s.showSetup(w, r, templates.Sweep, values, problem)
}

func (s *Server) startSweep(w http.ResponseWriter, r *http.Request) {
	var specs []plan.Spec
	values := r.PostForm
	spec, err := form.Spec(values)
	if err == nil {
		specs, err = runs.SweepSpecs(spec)
	}
	if err == nil {
		values, err = s.startAll(r.Context(), specs, runs.Options{Depth: runs.RankingOnly, Sweep: true, User: userOf(r)}, values)
	}
	if err != nil {
		s.showSetup(w, r, templates.Sweep, values, err)
		return
	}
	http.Redirect(w, r, "/sweep?"+values.Encode(), http.StatusSeeOther)
}

func (s *Server) watchSweep(w http.ResponseWriter, r *http.Request, list runList) {
	s.streamPanel(w, r, list.version, func(view url.Values) panel {
		finished := list.finished()
		name := viz.MeasureControl().Value(view)
		measure := analysis.Measures[slices.IndexFunc(analysis.Measures, func(m analysis.Measure) bool { return m.Name == name })]
		curves := analysis.Sweep(runs.Analyses(list), measure)
		link := func(run int) string { return "/runs/" + list[run].ID }
		return panel{
			map[string]templ.Component{"points": templates.SweepTable(list, curves, measure)},
			map[string]viz.Figure{"sweep": viz.Sweep(curves, measure, link)}, finished,
		}
	})
}
