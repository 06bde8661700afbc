package server

import (
	"net/http"
	"net/url"

	"github.com/a-h/templ"

	"gradlab/internal/analysis"
	"gradlab/internal/plan"
	"gradlab/internal/runs"
	"gradlab/internal/server/form"
	"gradlab/internal/store"
	"gradlab/internal/viz"
	"gradlab/web/templates"
)

func (s *Server) rowsOf(list runList) (rows []store.RunRow, err error) {
	for _, run := range list {
		row, err := s.store.Run(run.ID)
		if err != nil {
			return nil, err
		}
		rows = append(rows, row)
	}
	return rows, nil
}

func (s *Server) comparePage(w http.ResponseWriter, r *http.Request) {
	list, err := s.findRuns(r.URL.Query())
	if err != nil {
		refuse(w, r, statusOf(err, http.StatusNotFound), "This comparison cannot be shown: "+err.Error()+".")
		return
	}
	rows, err := s.rowsOf(list)
	if err != nil {
		fail(w, r, err)
		return
	}
	var specs []plan.Spec
	for _, run := range list {
		spec := run.Record.CurrentSpec()
		if spec.Dataset != run.Record.Data.Title() { // a user's: the file's name says more, but two files can share one
			spec.Dataset = run.Record.Data.Title() + " (" + spec.Dataset + ")"
		}
		specs = append(specs, spec)
	}
	render(w, r, http.StatusOK, templates.Compare(rows, form.Differences(specs), r.URL.Query()))
}

// comparison returns what builds the panel of some runs, for any view.
func (s *Server) comparison(list runList) (func(url.Values) panel, error) {
	rows, err := s.rowsOf(list)
	var rowKeys []string
	for _, row := range rows {
		rowKeys = append(rowKeys, row.Data)
	}
	return func(view url.Values) panel {
		finished, cost := list.finished(), analysis.CostNamed(viz.CostControl().Value(view))
		contests, styles := analysis.Compare(runs.Analyses(list), rowKeys, cost), map[string]viz.Style{}
		var races []analysis.Race
		for _, contest := range contests {
			races = append(races, contest.Races...)
			for label, from := range contest.Entrants {
				spec := list[from.Run].Record.Spec
				styles[label] = viz.Styles(spec)[spec.Samplers[from.Sampler].Label]
			}
		}
		return panel{
			map[string]templ.Component{"contests": templates.Contests(contests, styles)},
			map[string]viz.Figure{"ranking": viz.Ranking(races, cost, styles)}, finished,
		}
	}, err
}

func (s *Server) watchComparison(w http.ResponseWriter, r *http.Request, list runList) {
	if build, err := s.comparison(list); err != nil {
		fail(w, r, err)
	} else {
		s.streamPanel(w, r, list.version, build)
	}
}

func (s *Server) comparisonFigure(w http.ResponseWriter, r *http.Request, list runList) {
	if _, found := chosenFigure(w, r, "ranking"); !found {
		return
	}
	s.sendFigure(w, r, "comparison", "Every score", 0, func() (viz.Figure, error) {
		build, err := s.comparison(list)
		if err != nil {
			return viz.Figure{}, err
		}
		return build(r.URL.Query()).figures["ranking"], nil
	})
}
