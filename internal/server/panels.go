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
	"time"

	"github.com/a-h/templ"

	"gradlab/internal/plan"
	"gradlab/internal/runs"
	"gradlab/internal/server/frames"
	"gradlab/internal/store"
	"gradlab/internal/viz"
)

// panel is the live part of a page that is not a single run: HTML for its slots, and figures for its cards.
type panel struct {
	slots    map[string]templ.Component
	figures  map[string]viz.Figure
	finished bool
}

// streamPanel rebuilds a panel a few times a second, for as long as what it shows keeps changing.
func (s *Server) streamPanel(w http.ResponseWriter, r *http.Request, version func() any, build func(view url.Values) panel) {
	const interval = 300 * time.Millisecond
	var shown string
	var due time.Time
	var sent frames.Sent
	s.stream(w, r, func(ctx context.Context, view url.Values) (message []byte, err error) {
		source := func() string { return fmt.Sprint(version(), view.Encode()) }
		if time.Now().Before(due) || source() == shown {
			return nil, nil
		}
		err = s.frameShare.build(ctx, userOf(r), func() error {
			shown, due = source(), time.Now().Add(interval)
			frame, err := build(view).frame(ctx)
			if err == nil {
				message, err = sent.Update(frame)
			}
			return err
		})
		return message, err
	})
}

func (p panel) frame(ctx context.Context) (*frames.Frame, error) {
	type status struct {
		Finished bool `json:"finished"`
	}
	frame, err := frames.New(ctx, status{p.finished}, p.slots)
	if err != nil {
		return nil, err
	}
	for name, figure := range p.figures {
		frame.Figures[name] = figure.JSON()
	}
	return frame, nil
}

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
		if errors.Is(err, runs.ErrNoRoom) {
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
