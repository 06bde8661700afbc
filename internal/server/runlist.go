package server

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"net/http"
	"net/url"
	"slices"
	"strings"

	"gradlab/internal/plan"
	"gradlab/internal/runs"
	"gradlab/internal/store"
)

// runList is the runs that a page names in its address.
type runList []*runs.Run

var errRunsGone = errors.New("its runs are no longer on the server")

// splitIDs takes a field that is repeated, or has commas between its values.
func splitIDs(given []string) []string {
	return strings.FieldsFunc(strings.Join(given, ","), func(r rune) bool { return r == ',' })
}

func (s *Server) findRuns(query url.Values) (list runList, err error) {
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
		list = append(list, run)
	}
	return list, nil
}

func (s *Server) withRuns(handle func(http.ResponseWriter, *http.Request, runList)) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		list, err := s.findRuns(r.URL.Query())
		if errors.Is(err, runs.ErrNoRoom) || store.IsFault(err) {
			fail(w, r, err)
			return
		} else if err != nil || list == nil {
			refuse(w, r, http.StatusNotFound, "This address names no runs that are on the server.")
			return
		}
		handle(w, r, list)
	}
}

func (l runList) version() any {
	var versions []any
	for _, run := range l {
		versions = append(versions, run.Record.Version(), run.Status())
	}
	return versions
}

func (l runList) finished() bool {
	return !slices.ContainsFunc(l, func(run *runs.Run) bool { return !run.Status().Finished })
}

// startAll starts every draft or none, and returns values with the new runs in place of any old ones.
func (s *Server) startAll(ctx context.Context, drafts []*plan.Draft, options runs.Options, values url.Values) (url.Values, error) {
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
