package server

import (
	"fmt"
	"net/http"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode"
	"unicode/utf8"

	"github.com/go-chi/chi/v5"

	"gradlab/internal/form"
	"gradlab/internal/plan"
	"gradlab/internal/race"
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
	return render(w, r, http.StatusOK, templates.History(entries, r.URL.Query(), before))
}

type listedRun struct {
	ID       string    `json:"id"`
	Name     string    `json:"name"`
	Title    string    `json:"title"`
	Samplers []string  `json:"samplers"`
	State    string    `json:"state"`
	Created  time.Time `json:"created"`
	Sweep    string    `json:"sweep,omitempty"`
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
		page.Runs = append(page.Runs, listedRun{row.ID, row.Name, row.Title, strings.Split(row.Labels, ", "), row.State, time.Unix(row.Created, 0).UTC(), row.Sweep})
	}
	return writeJSON(w, http.StatusOK, page)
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

// deleteRuns deletes none unless it may delete them all.
func (s *Server) deleteRuns(w http.ResponseWriter, r *http.Request) error {
	const most = 1000
	ids := splitIDs(r.URL.Query()["id"])
	if len(ids) == 0 || len(ids) > most {
		return badRequest(fmt.Errorf("id: takes the ids of 1 to %d runs, with commas between them", most))
	}
	for _, id := range ids {
		if err := s.checkControl(r, id); err != nil {
			return err
		}
	}
	for _, id := range ids {
		if err := s.runs.Delete(id); err != nil {
			return err
		}
	}
	return finish(w, nil)
}

// listEntries makes the rows of the history page: a sweep is one, and each says what sets it apart from the others
// on its data set.
func (s *Server) listEntries(rows []store.RunRow) ([]templates.Listed, error) {
	entries, byData := make([]templates.Listed, len(rows)), map[string][]int{}
	specs := make([]plan.Spec, len(rows))
	for i, row := range rows {
		entries[i] = templates.Listed{
			ID: row.ID, Name: row.Name, Title: row.Title, Labels: row.Labels, State: row.State, Owner: row.Owner,
			Chains: row.Chains, Created: time.Unix(row.Created, 0), Path: "/runs/" + row.ID,
		}
		if row.Sweep != "" {
			entries[i].Sweep = []string{row.ID}
		}
		spec, err := plan.ParseSpec([]byte(row.Spec))
		if err != nil {
			continue // it is still listed, so that it can be deleted
		}
		if row.Sweep != "" {
			spec = withoutTargets(spec)
			if err := s.gatherSweep(&entries[i], row); err != nil {
				return nil, err
			}
		}
		specs[i], byData[row.Data] = spec, append(byData[row.Data], i)
	}

	for _, group := range byData {
		var alike []plan.Spec
		for _, i := range group {
			alike = append(alike, specs[i])
		}
		for _, d := range form.Differences(alike) {
			if slices.Contains([]string{form.DatasetSetting, form.SamplersSetting, form.ChainsSetting}, d.Setting) {
				continue // these have columns
			}
			for k, i := range group {
				if phrase := d.Phrase(k); phrase != "" {
					entries[i].Differs = append(entries[i].Differs, phrase)
				}
			}
		}
	}
	return entries, nil
}

func withoutTargets(spec plan.Spec) plan.Spec {
	for i := range spec.Samplers {
		spec.Samplers[i].Target = nil
	}
	return spec
}

// gatherSweep makes the entry of a sweep's first run stand for them all. Its state is that of the least advanced.
func (s *Server) gatherSweep(entry *templates.Listed, first store.RunRow) error {
	points, err := s.runs.ListSweep(first.Sweep)
	if err != nil {
		return err
	}
	given, _ := plan.ParseSpec([]byte(first.Given)) // if it cannot be read, the form has its defaults
	link := form.Values(withoutTargets(given))
	order := []race.State{race.Running, race.Queued, race.Paused, race.Failed, race.Stopped, race.Done}
	entry.Sweep = nil
	for _, point := range points {
		entry.Sweep = append(entry.Sweep, point.ID)
		if slices.Index(order, race.State(point.State)) < slices.Index(order, race.State(entry.State)) {
			entry.State = point.State
		}
	}
	link["run"] = entry.Sweep
	entry.Path = "/sweep?" + link.Encode()
	return nil
}
