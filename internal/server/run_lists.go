package server

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"net/http"
	"net/url"
	"strings"

	"gradlab/internal/account"
	"gradlab/internal/analysis"
	"gradlab/internal/host"
	"gradlab/internal/live"
	"gradlab/internal/plan"
	"gradlab/internal/race"
	"gradlab/internal/store"
	"gradlab/internal/viz"
	"gradlab/web/templates"
)

var errRunsGone = errors.New("its runs are no longer on the server")

// splitIDs takes a field that is repeated, or has commas between its values.
func splitIDs(given []string) []string {
	return strings.FieldsFunc(strings.Join(given, ","), func(r rune) bool { return r == ',' })
}

func (s *Server) findRuns(query url.Values) (list live.RunList, err error) {
	const most = 24
	ids := splitIDs(query["run"])
	if len(ids) > most {
		return nil, fmt.Errorf("a page shows at most %d runs", most)
	}
	for _, id := range ids {
		run, err := s.runs.Find(id)
		if errors.Is(err, store.ErrNotFound) {
			return nil, errRunsGone
		} else if err != nil {
			return nil, err
		}
		list = append(list, hostedRun{run})
	}
	return list, nil
}

// namedRuns is findRuns for an address that is of no use without them.
func (s *Server) namedRuns(r *http.Request) (live.RunList, error) {
	list, err := s.findRuns(r.URL.Query())
	if list == nil && !errors.Is(err, host.ErrNoRoom) && !store.IsFault(err) {
		return nil, refuse(http.StatusNotFound, "This address names no runs that are on the server.")
	}
	return list, err
}

// startAll starts every draft or none, and returns values with the new runs in place of any old ones.
func (s *Server) startAll(ctx context.Context, drafts []*plan.Draft, user account.User, sweep bool, values url.Values) (url.Values, error) {
	options := host.Options{User: user, Sweep: sweep}
	if sweep {
		options.Depth = race.RankingOnly // it shows no other diagnostics
	}
	list, err := s.runs.StartAll(ctx, drafts, options)
	if err != nil {
		return values, err
	}
	maps.DeleteFunc(values, func(name string, given []string) bool { return name == "run" || given[0] == "" })
	for _, run := range list {
		values.Add("run", run.ID)
	}
	return values, nil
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

func (s *Server) rowsOf(list live.RunList) (rows []store.RunRow, err error) {
	for _, run := range list {
		row, err := s.store.Run(run.ID())
		if err != nil {
			return nil, err
		}
		rows = append(rows, row)
	}
	return rows, nil
}

func (s *Server) comparePage(w http.ResponseWriter, r *http.Request) error {
	list, err := s.findRuns(r.URL.Query())
	if err != nil {
		return refuse(statusOf(err, http.StatusNotFound), "This comparison cannot be shown: "+err.Error()+".")
	}
	rows, err := s.rowsOf(list)
	if err != nil {
		return err
	}
	var compared []templates.Compared
	for _, row := range rows {
		compared = append(compared, templates.Compared{ID: row.ID, Title: cmp.Or(row.Name, row.Title)})
	}
	return render(w, r, http.StatusOK, templates.Compare(compared, live.Differences(list), r.URL.Query()))
}

func (s *Server) comparison(list live.RunList) (live.Panel, error) {
	rows, err := s.rowsOf(list)
	var rowKeys []string
	for _, row := range rows {
		rowKeys = append(rowKeys, row.Data)
	}
	return live.Comparison(list, rowKeys), err
}

func (s *Server) watchComparison(w http.ResponseWriter, r *http.Request, list live.RunList) error {
	panel, err := s.comparison(list)
	if err != nil {
		return err
	}
	return s.stream(w, r, panel.Serve)
}

func (s *Server) comparisonFigure(w http.ResponseWriter, r *http.Request, list live.RunList) error {
	if _, err := chosenFigure(r, "ranking"); err != nil {
		return err
	}
	return s.sendFigure(w, r, "comparison", "Every score", 0, func() (viz.Figure, error) {
		panel, err := s.comparison(list)
		if err != nil {
			return viz.Figure{}, err
		}
		return panel.Build(r.URL.Query()).Figures["ranking"], nil
	})
}
