package server

import (
	"bytes"
	"cmp"
	"crypto/rand"
	"errors"
	"io"
	"net/http"
	"net/url"
	"slices"
	"strings"
	"sync"

	"github.com/go-chi/chi/v5"

	"gradlab/internal/datasets"
	"gradlab/internal/datasets/table"
	"gradlab/internal/intake"
	"gradlab/web/templates"
)

// upload is a file waiting for its recipe.
type upload struct {
	id, name string
	content  []byte
}

// uploads keeps the latest few.
type uploads struct {
	mu    sync.Mutex
	files []upload
}

func (u *uploads) add(file upload) {
	const most = 4
	u.mu.Lock()
	defer u.mu.Unlock()
	u.files = append(slices.Delete(u.files, 0, max(0, len(u.files)+1-most)), file)
}

func (u *uploads) find(id string) (upload, bool) {
	u.mu.Lock()
	defer u.mu.Unlock()
	if i := slices.IndexFunc(u.files, func(file upload) bool { return file.id == id }); i >= 0 {
		return u.files[i], true
	}
	return upload{}, false
}

// receiveFile takes a form's file or pasted text, or else the request's whole body. It adds the form's other fields
// to those of the query.
func receiveFile(r *http.Request) (upload, url.Values, error) {
	fields := r.URL.Query()
	file := upload{id: strings.ToLower(rand.Text()[:12]), name: cmp.Or(fields.Get("name"), "pasted.csv")}
	if r.ContentLength > maxUpload {
		return file, fields, table.ErrTooLarge
	}
	parts, err := r.MultipartReader()
	if err != nil {
		file.content, err = io.ReadAll(r.Body)
	}
	for parts != nil && err == nil {
		part, next := parts.NextPart()
		if err = next; err != nil {
			break
		}
		var content []byte
		switch content, err = io.ReadAll(part); {
		case part.FileName() != "":
			file.name, file.content = part.FileName(), content
		case part.FormName() == "pasted" && len(file.content) == 0:
			file.content = content
		case len(content) > 0:
			fields.Add(part.FormName(), string(content))
		}
	}
	if _, tooLarge := errors.AsType[*http.MaxBytesError](err); tooLarge {
		return file, fields, table.ErrTooLarge
	} else if err != nil && !errors.Is(err, io.EOF) {
		return file, fields, err
	}
	return file, fields, nil
}

// read returns as much as could be made of the file.
func (u upload) read(fields url.Values) (p templates.Preview) {
	p.FileName, p.Fields = u.name, fields
	if p.Recipe, p.Problem = intake.RecipeOf(fields); p.Problem == nil {
		p.Table, p.Problem = table.Read(bytes.NewReader(u.content), p.Recipe.Options)
	}
	if p.Problem == nil {
		p.Data, p.Recipe, p.Problem = intake.Build(p.Table, u.name, p.Recipe)
	}
	return p
}

func (s *Server) dataPage(w http.ResponseWriter, r *http.Request) {
	render(w, r, http.StatusOK, templates.Data(s.runs.Library.Own(), r.URL.Query().Get("settings"), ""))
}

func (s *Server) uploadFile(w http.ResponseWriter, r *http.Request) {
	file, fields, err := receiveFile(r)
	if err == nil && len(file.content) == 0 {
		err = errors.New("choose a file that is not empty, or paste a table")
	}
	if err != nil {
		render(w, r, http.StatusBadRequest, templates.Data(s.runs.Library.Own(), fields.Get("settings"), err.Error()))
		return
	}
	s.uploads.add(file)
	http.Redirect(w, r, "/data/"+file.id+"?"+url.Values{"settings": fields["settings"]}.Encode(), http.StatusSeeOther)
}

// previewFile shows how a file is read. Posted to, it makes the data set if it can.
func (s *Server) previewFile(w http.ResponseWriter, r *http.Request) {
	file, found := s.uploads.find(chi.URLParam(r, "upload"))
	if !found {
		refuse(w, r, http.StatusNotFound, "This file is no longer waiting on the server. Add it again on the Data page.")
		return
	}
	// The inputs that were ticked for another response may include the new one.
	if inputs := r.Form["input"]; inputs != nil && r.Form.Get("grid") == "" {
		r.Form["input"] = slices.DeleteFunc(inputs, func(name string) bool { return name == r.Form.Get("response") || name == r.Form.Get("exposure") })
	}
	preview, status := file.read(r.Form), http.StatusOK
	if r.Method == http.MethodPost {
		if preview.Problem == nil {
			preview.Problem = s.runs.Library.Add(preview.Data)
		}
		if status = http.StatusBadRequest; preview.Problem == nil {
			http.Redirect(w, r, "/?dataset="+preview.Data.Name, http.StatusSeeOther)
			return
		}
	}
	render(w, r, status, templates.DataPreview(preview))
}

func (s *Server) createDataset(w http.ResponseWriter, r *http.Request) {
	file, fields, err := receiveFile(r)
	var data *datasets.Dataset
	if err == nil {
		preview := file.read(fields)
		data, err = preview.Data, preview.Problem
	}
	if err == nil {
		err = s.runs.Library.Add(data)
	}
	if err != nil {
		badRequest(w, r, err)
		return
	}
	writeJSON(w, http.StatusCreated, map[string]any{"dataset": data.Name, "rows": len(data.Y), "likelihood": data.Likelihood, "notes": data.Notes})
}

func (s *Server) removeDataset(w http.ResponseWriter, r *http.Request) {
	s.runs.Library.Remove(chi.URLParam(r, "name"))
	if r.Method == http.MethodDelete {
		w.WriteHeader(http.StatusNoContent)
		return
	}
	http.Redirect(w, r, "/data", http.StatusSeeOther)
}

// suppliedRows lets a reproduction use a file that stands in for a data set without rows.
func (s *Server) suppliedRows(name string) (*datasets.Dataset, error) {
	return s.runs.Library.StandIn(name), nil
}
