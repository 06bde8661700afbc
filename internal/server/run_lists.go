package server

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"net/http"
	"net/url"
	"strings"

	"gradlab/internal/account"
	"gradlab/internal/host"
	"gradlab/internal/live"
	"gradlab/internal/phrase"
	"gradlab/internal/plan"
	"gradlab/internal/race"
	"gradlab/internal/server/reply"
	"gradlab/internal/store"
	"gradlab/web/templates"
)

var (
	errRunsGone = errors.New(phrase.Here("its runs are no longer kept", "its runs were made in another browser, or are no longer kept"))
	errManyRuns = fmt.Errorf("a page shows at most %d runs", templates.MostCompared)
)

// splitIDs takes a field that is repeated, or has commas between its values.
func splitIDs(given []string) []string {
	return strings.FieldsFunc(strings.Join(given, ","), func(r rune) bool { return r == ',' })
}

func (s *Server) findRuns(query url.Values) (list live.RunList, err error) {
	ids := splitIDs(query["run"])
	if len(ids) > templates.MostCompared {
		return nil, errManyRuns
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
	if errors.Is(err, errManyRuns) {
		return nil, badRequest(err)
	} else if list == nil && !errors.Is(err, host.ErrNoRoom) && !store.IsFault(err) {
		return nil, reply.Refuse(http.StatusNotFound, "This address names no runs that are kept here.")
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
