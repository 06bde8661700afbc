package server

import (
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/a-h/templ"
	"github.com/go-chi/chi/v5"

	"gradlab/internal/analysis"
	"gradlab/internal/datasets"
	"gradlab/internal/server/reply"
	"gradlab/internal/server/upload"
	"gradlab/internal/store"
	"gradlab/web/templates"
)

func (s *Server) showData(w http.ResponseWriter, r *http.Request, settings string, problem error) error {
	items, err := s.library.List(userOf(r))
	if err != nil {
		return err
	}
	var listed []templates.DataItem
	for _, item := range items {
		recipe, _ := url.ParseQuery(item.Recipe) // it was written as one
		listed = append(listed, templates.DataItem{Info: item.Info, Own: item.Own, Shared: item.Shared, Added: item.Added, Recipe: recipe})
	}
	return renderForm(w, r, problem, func(problem string) templ.Component {
		return templates.Data(listed, upload.MostFileBytes(userOf(r)), settings, problem)
	})
}

func (s *Server) dataPage(w http.ResponseWriter, r *http.Request) error {
	return s.showData(w, r, r.URL.Query().Get("settings"), nil)
}

func (s *Server) uploadFile(w http.ResponseWriter, r *http.Request) error {
	file, fields, err := upload.Table(r, userOf(r))
	if err == nil && len(file.Content) == 0 {
		err = errors.New("choose a file that is not empty, or paste a table")
	}
	if err == nil {
		err = s.library.AddUpload(userOf(r), file)
	}
	if err != nil {
		return s.showData(w, r, fields.Get("settings"), err)
	}
	return reply.Redirect(w, r, "/data/"+file.ID+"?"+url.Values{"settings": fields["settings"]}.Encode())
}

func (s *Server) createDataset(w http.ResponseWriter, r *http.Request) error {
	file, fields, err := upload.Table(r, userOf(r))
	if err != nil {
		return badRequest(err)
	}
	var data *datasets.Dataset
	err = s.withPreview(r, reading{file: file, fields: fields}, func(p preview) (err error) {
		data, err = s.addPreviewed(r, p, file)
		return err
	})
	if err != nil {
		return badRequest(err)
	}
	answer := map[string]any{"dataset": data.Name, "rows": len(data.Y), "likelihood": data.Likelihood, "kernel": data.Terms.Sum(), "notes": data.AllNotes()}
	if check := analysis.FitCheckOf(data); check != nil {
		answer["fit_check"] = check
	}
	if r.Header.Get("X-Join-Code") != "" && !userOf(r).Teacher() { // a page's scripts are never shown the pass
		answer["token"] = visitorOf(r).Pass
	}
	return reply.JSON(w, http.StatusCreated, answer)
}

var errNoDataset = reply.Refuse(http.StatusNotFound, "You have no data set of this name. It may have been removed or replaced.")

func changedDataset(w http.ResponseWriter, r *http.Request, err error) error {
	switch {
	case errors.Is(err, store.ErrNotFound):
		return errNoDataset
	case err != nil || reply.IsAPI(r):
		return finish(w, err)
	}
	return reply.Redirect(w, r, "/data#sets")
}

func (s *Server) removeDataset(w http.ResponseWriter, r *http.Request) error {
	remove := s.library.RemoveListed
	if reply.IsAPI(r) {
		remove = s.library.Remove
	}
	return changedDataset(w, r, remove(userOf(r), chi.URLParam(r, "name")))
}

func (s *Server) renameDataset(w http.ResponseWriter, r *http.Request) error {
	title := strings.TrimSpace(r.PostForm.Get("title"))
	if !utf8.ValidString(title) || utf8.RuneCountInString(title) > templates.LongestName || strings.ContainsFunc(title, unicode.IsControl) {
		return s.showData(w, r, "", fmt.Errorf("name: takes one line of up to %d characters", templates.LongestName))
	}
	return changedDataset(w, r, s.library.Rename(userOf(r), chi.URLParam(r, "name"), title))
}

func (s *Server) shareDataset(shared bool) handler {
	return func(w http.ResponseWriter, r *http.Request) error {
		return changedDataset(w, r, s.library.Share(userOf(r), chi.URLParam(r, "name"), shared))
	}
}

// waitingUpload finds the user's upload that the address names. The message is for one that is gone.
func (s *Server) waitingUpload(r *http.Request, message string) (store.Upload, error) {
	file, err := s.store.Upload(chi.URLParam(r, "upload"), userOf(r).ID)
	if errors.Is(err, store.ErrNotFound) {
		return file, reply.Refuse(http.StatusNotFound, message)
	}
	return file, err
}
