package server

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"net/http"
	"net/url"
	"slices"

	"github.com/a-h/templ"

	"gradlab/internal/account"
	"gradlab/internal/analysis"
	"gradlab/internal/plan"
	"gradlab/internal/runs"
	"gradlab/internal/server/form"
	"gradlab/internal/viz"
	"gradlab/web/templates"
)

// sweepExamples are what each sweep's form starts from.
var sweepExamples = map[string]url.Values{
	"target":      {"dataset": {"regression-1"}, "sampler": {"mgrad", "agrad-u", "agrad-z"}},
	"noise":       {"dataset": {"regression-1"}, "sampler": {"mgrad", "pcnl", "ellipt"}},
	"lengthscale": {"dataset": {"motorcycle"}, "sampler": {"mgrad", "pcnl", "ellipt"}},
	"grid":        {"dataset": {"cox-32"}, "sampler": {"mgrad", "pcn", "rwm"}},
	"p":           {"dataset": {"motorcycle"}, "sampler": {"precond"}},
}

func (s *Server) sweepPage(w http.ResponseWriter, r *http.Request) {
	query := r.URL.Query()
	over, unknown := plan.SweepNamed(query.Get("over"))
	list, problem := s.findRuns(query)
	if problem != nil {
		problem = fmt.Errorf("this sweep cannot be shown: %w. Its settings are below", problem)
		query.Del("run")
	}
	if len(list) > 1 || unknown != nil {
		over = analysis.SweptIn(runs.Analyses(list))
	}
	values := url.Values{"chains": {"3"}}
	maps.Copy(values, sweepExamples[over.Name])
	if list != nil { // the list of runs names a sweep by those alone
		first := form.Values(list[0].Record.Given)
		values["dataset"], values["sampler"] = first["dataset"], first["sampler"]
	}
	maps.Copy(values, query)
	values.Set("over", over.Name)
	s.showSetup(w, r, templates.Sweep, values, cmp.Or(problem, unknown))
}

func (s *Server) sweepDrafts(ctx context.Context, user account.User, values url.Values) ([]*plan.Draft, error) {
	over, unknown := plan.SweepNamed(values.Get("over"))
	spec, err := form.Spec(values)
	if err = cmp.Or(unknown, err); err != nil {
		return nil, err
	}
	base, err := s.check(ctx, user, spec)
	if err != nil {
		return nil, err
	}
	return over.Drafts(base)
}

func (s *Server) startSweep(w http.ResponseWriter, r *http.Request) {
	values := r.PostForm
	drafts, err := s.sweepDrafts(r.Context(), userOf(r), values)
	if err == nil {
		values, err = s.startAll(r.Context(), drafts, runs.Options{Depth: runs.RankingOnly, Sweep: true, User: userOf(r)}, values)
	}
	if err != nil {
		s.showSetup(w, r, templates.Sweep, values, err)
		return
	}
	http.Redirect(w, r, "/sweep?"+values.Encode(), http.StatusSeeOther)
}

func sweepPanel(list runList, view url.Values) panel {
	finished, name := list.finished(), viz.MeasureControl().Value(view)
	measure := analysis.Measures[slices.IndexFunc(analysis.Measures, func(m analysis.Measure) bool { return m.Name == name })]
	over, curves := analysis.SweptIn(runs.Analyses(list)), analysis.Sweep(runs.Analyses(list), measure)
	link := func(run int) string { return "/runs/" + list[run].ID }
	return panel{
		map[string]templ.Component{"points": templates.SweepTable(list, over, curves, measure)},
		map[string]viz.Figure{"sweep": viz.Sweep(over, curves, measure, link)}, finished,
	}
}

func (s *Server) watchSweep(w http.ResponseWriter, r *http.Request, list runList) {
	s.streamPanel(w, r, list.version, func(view url.Values) panel { return sweepPanel(list, view) })
}

func (s *Server) sweepFigure(w http.ResponseWriter, r *http.Request, list runList) {
	if _, found := chosenFigure(w, r, "sweep"); found {
		data, over := list[0].Record.Data, analysis.SweptIn(runs.Analyses(list))
		s.sendFigure(w, r, data.Name+"-sweep-"+over.Name, "A sweep of the "+over.Title+" · "+data.Title(), 0, func() (viz.Figure, error) {
			return sweepPanel(list, r.URL.Query()).figures["sweep"], nil
		})
	}
}
