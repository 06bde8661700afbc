package server

import (
	"net/http"

	"github.com/go-chi/chi/v5"

	"gradlab/internal/teach/glossary"
	"gradlab/internal/teach/guides"
	"gradlab/web/templates"
)

func glossaryPage(w http.ResponseWriter, r *http.Request) {
	render(w, r, http.StatusOK, templates.Glossary())
}

// glossaryEntries is asked for by every page, under an address that changes when they do.
func glossaryEntries(w http.ResponseWriter, _ *http.Request) {
	w.Header().Set("Cache-Control", "private, max-age=31536000")
	writeJSON(w, http.StatusOK, glossary.All)
}

func samplersPage(w http.ResponseWriter, r *http.Request) {
	render(w, r, http.StatusOK, templates.Samplers())
}

func samplerPage(w http.ResponseWriter, r *http.Request) {
	if guide, found := guides.Find(chi.URLParam(r, "name")); found {
		render(w, r, http.StatusOK, templates.Sampler(guide, r.URL.Query()))
		return
	}
	refuse(w, r, http.StatusNotFound, "There is no sampler of this name.")
}
