package server

import (
	"cmp"
	"errors"
	"net/http"
	"net/url"
	"slices"

	"github.com/a-h/templ"
	"github.com/go-chi/chi/v5"

	"gradlab/internal/datasets"
	"gradlab/internal/store"
	"gradlab/web/templates"
)

func (s *Server) showData(w http.ResponseWriter, r *http.Request, settings string, problem error) {
	items, err := s.library.List(userOf(r))
	if err != nil {
		fail(w, r, err)
		return
	}
	renderForm(w, r, problem, func(problem string) templ.Component { return templates.Data(items, settings, problem) })
}

func (s *Server) dataPage(w http.ResponseWriter, r *http.Request) {
	s.showData(w, r, r.URL.Query().Get("settings"), nil)
}

func (s *Server) uploadFile(w http.ResponseWriter, r *http.Request) {
	file, fields, err := receiveFile(r)
	if err == nil && len(file.Content) == 0 {
		err = errors.New("choose a file that is not empty, or paste a table")
	}
	if err == nil {
		err = s.library.AddUpload(userOf(r), file)
	}
	if err != nil {
		s.showData(w, r, fields.Get("settings"), err)
		return
	}
	http.Redirect(w, r, "/data/"+file.ID+"?"+url.Values{"settings": fields["settings"]}.Encode(), http.StatusSeeOther)
}

// previewFile shows how a file is read. Posted to, it makes the data set if it can.
func (s *Server) previewFile(w http.ResponseWriter, r *http.Request) {
	file, found := s.waitingUpload(w, r, "This file is no longer waiting on the server. Add it again on the Data page.")
	if !found {
		return
	}
	// The inputs that were ticked for another response may include the new one.
	if inputs := r.Form["input"]; inputs != nil && r.Form.Get("grid") == "" {
		r.Form["input"] = slices.DeleteFunc(inputs, func(name string) bool { return name == r.Form.Get("response") || name == r.Form.Get("exposure") })
	}
	err := s.withPreview(r, file, r.Form, func(preview templates.Preview) {
		if r.Method != http.MethodPost {
			render(w, r, http.StatusOK, templates.DataPreview(preview))
		} else if preview.Problem = s.addPreviewed(r, preview, file); preview.Problem != nil {
			render(w, r, statusOf(preview.Problem, http.StatusBadRequest), templates.DataPreview(preview))
		} else {
			http.Redirect(w, r, "/?dataset="+preview.Data.Name, http.StatusSeeOther)
		}
	})
	if err != nil {
		badRequest(w, r, err)
	}
}

func (s *Server) addPreviewed(r *http.Request, preview templates.Preview, file store.Upload) error {
	if preview.Problem != nil {
		return preview.Problem
	}
	return s.library.AddFrom(r.Context(), userOf(r), preview.Data, file.Content)
}

func (s *Server) createDataset(w http.ResponseWriter, r *http.Request) {
	file, fields, err := receiveFile(r)
	var data *datasets.Dataset
	var problem error
	if err == nil {
		err = s.withPreview(r, file, fields, func(preview templates.Preview) { data, problem = preview.Data, s.addPreviewed(r, preview, file) })
	}
	if err := cmp.Or(err, problem); err != nil {
		badRequest(w, r, err)
		return
	}
	answer := map[string]any{"dataset": data.Name, "rows": len(data.Y), "likelihood": data.Likelihood, "notes": data.Notes}
	if r.Header.Get("X-Join-Code") != "" && !userOf(r).Teacher() { // a page's scripts are never shown the pass
		answer["token"] = visitorOf(r).Pass
	}
	writeJSON(w, http.StatusCreated, answer)
}

func changedDataset(w http.ResponseWriter, r *http.Request, err error) {
	switch {
	case errors.Is(err, store.ErrNotFound):
		refuse(w, r, http.StatusNotFound, "You have no data set of this name.")
	case err != nil || isAPI(r):
		finish(w, r, err)
	default:
		http.Redirect(w, r, "/data", http.StatusSeeOther)
	}
}

func (s *Server) removeDataset(w http.ResponseWriter, r *http.Request) {
	remove := s.library.RemoveListed
	if isAPI(r) {
		remove = s.library.Remove
	}
	changedDataset(w, r, remove(userOf(r), chi.URLParam(r, "name")))
}

func (s *Server) shareDataset(shared bool) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		changedDataset(w, r, s.library.Share(userOf(r), chi.URLParam(r, "name"), shared))
	}
}
