package server

import (
	"cmp"
	"errors"
	"net/http"
	"net/url"

	"github.com/a-h/templ"
	"github.com/go-chi/chi/v5"

	"gradlab/internal/analysis"
	"gradlab/internal/datasets"
	"gradlab/internal/server/upload"
	"gradlab/internal/store"
	"gradlab/web/templates"
)

func (s *Server) showData(w http.ResponseWriter, r *http.Request, settings string, problem error) {
	items, err := s.library.List(userOf(r))
	if err != nil {
		fail(w, r, err)
		return
	}
	var listed []templates.DataItem
	for _, item := range items {
		listed = append(listed, templates.DataItem{Info: item.Info, Own: item.Own, Shared: item.Shared})
	}
	renderForm(w, r, problem, func(problem string) templ.Component {
		return templates.Data(listed, upload.MostFileBytes(userOf(r)), settings, problem)
	})
}

func (s *Server) dataPage(w http.ResponseWriter, r *http.Request) {
	s.showData(w, r, r.URL.Query().Get("settings"), nil)
}

func (s *Server) uploadFile(w http.ResponseWriter, r *http.Request) {
	file, fields, err := upload.Table(r, userOf(r))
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

func (s *Server) createDataset(w http.ResponseWriter, r *http.Request) {
	file, fields, err := upload.Table(r, userOf(r))
	var data *datasets.Dataset
	var problem error
	if err == nil {
		err = s.withPreview(r, reading{file: file, fields: fields}, func(p preview) { data, problem = s.addPreviewed(r, p, file) })
	}
	if err := cmp.Or(err, problem); err != nil {
		badRequest(w, r, err)
		return
	}
	answer := map[string]any{"dataset": data.Name, "rows": len(data.Y), "likelihood": data.Likelihood, "kernel": data.Terms.Sum(), "notes": data.AllNotes()}
	if check := analysis.FitCheckOf(data); check != nil {
		answer["fit_check"] = check
	}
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

// waitingUpload finds the user's upload that the address names. If it cannot, it has answered the request:
// with the message, if the upload is gone.
func (s *Server) waitingUpload(w http.ResponseWriter, r *http.Request, message string) (file store.Upload, found bool) {
	file, err := s.store.Upload(chi.URLParam(r, "upload"), userOf(r).ID)
	if errors.Is(err, store.ErrNotFound) {
		refuse(w, r, http.StatusNotFound, message)
	} else if err != nil {
		fail(w, r, err)
	}
	return file, err == nil
}
