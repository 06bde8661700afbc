package server

import (
	"errors"
	"fmt"
	"net/http"
	"strconv"
	"strings"
	"time"
	"unicode"
	"unicode/utf8"

	"github.com/go-chi/chi/v5"

	"gradlab/internal/server/reply"
	"gradlab/internal/store"
	"gradlab/web/templates"
)

// history returns a page of the runs that the visitor may list, and the number that the next page comes before, or 0.
// A run's id is what opens it, so a student is shown only their own.
func (s *Server) history(r *http.Request, wholeSweeps bool) (rows []store.RunRow, before int64, err error) {
	const perPage = 50
	query, user := r.URL.Query(), userOf(r)
	search := store.Search{Words: query.Get("q"), Limit: perPage + 1, WholeSweeps: wholeSweeps}
	search.Before, _ = strconv.ParseInt(query.Get("before"), 10, 64) // anything else is the first page
	if !user.Teacher() || query.Get("mine") != "" {
		search.Owner = &user.ID
	}
	if rows, err = s.runs.List(search); len(rows) > perPage {
		rows, before = rows[:perPage], rows[perPage-1].Number
	}
	return rows, before, err
}

func (s *Server) historyPage(w http.ResponseWriter, r *http.Request) error {
	rows, before, err := s.history(r, true)
	if err != nil {
		return err
	}
	entries, err := s.listEntries(rows)
	if err != nil {
		return err
	}
	return reply.Page(w, r, http.StatusOK, templates.History(entries, r.URL.Query(), before))
}

type listedRun struct {
	ID       string    `json:"id"`
	Name     string    `json:"name"`
	Title    string    `json:"title"`
	Samplers []string  `json:"samplers"`
	State    string    `json:"state"`
	Created  time.Time `json:"created"`
	Sweep    string    `json:"sweep,omitempty"`
	// Settings is left out for a run that cannot be read.
	Settings map[string]string `json:"settings,omitempty"`
}

func (s *Server) listRuns(w http.ResponseWriter, r *http.Request) error {
	rows, before, err := s.history(r, false)
	if err != nil {
		return err
	}
	page := struct {
		Runs   []listedRun `json:"runs"`
		Before int64       `json:"before,omitempty"`
	}{[]listedRun{}, before}
	for _, row := range rows {
		listed := listedRun{row.ID, row.Name, row.Title, strings.Split(row.Labels, ", "), row.State, time.Unix(row.Created, 0).UTC(), row.Sweep, nil}
		if used, err := s.runs.Used(row); err == nil {
			listed.Settings = settingsByName(used)
		}
		page.Runs = append(page.Runs, listed)
	}
	return reply.JSON(w, http.StatusOK, page)
}

func (s *Server) renameRun(w http.ResponseWriter, r *http.Request) error {
	var request struct {
		Name *string `json:"name"`
	}
	err := readJSON(r, &request)
	if name := request.Name; err == nil && (name == nil || utf8.RuneCountInString(*name) > templates.LongestName || strings.ContainsFunc(*name, unicode.IsControl)) {
		err = fmt.Errorf("name: takes one line of up to %d characters", templates.LongestName)
	}
	if err != nil {
		return badRequest(err)
	}
	return finish(w, s.store.RenameRun(chi.URLParam(r, "id"), strings.TrimSpace(*request.Name)))
}

func (s *Server) deleteRun(w http.ResponseWriter, r *http.Request) error {
	return finish(w, s.runs.Delete(chi.URLParam(r, "id")))
}

// deleteRuns deletes none unless it may delete them all. One that is gone already is no obstacle.
func (s *Server) deleteRuns(w http.ResponseWriter, r *http.Request) error {
	const most = 1000
	ids := splitIDs(r.URL.Query()["id"])
	if len(ids) == 0 || len(ids) > most {
		return badRequest(fmt.Errorf("id: takes the ids of 1 to %d runs, with commas between them", most))
	}
	var found []string
	for _, id := range ids {
		if err := s.checkControl(r, id); err == nil {
			found = append(found, id)
		} else if !errors.Is(err, store.ErrNotFound) {
			return err
		}
	}
	for _, id := range found {
		if err := s.runs.Delete(id); err != nil {
			return err
		}
	}
	return finish(w, nil)
}
