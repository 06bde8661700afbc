package server

import (
	"io/fs"
	"net/http"

	"github.com/go-chi/chi/v5"

	"gradlab/web/static"
)

func serveStatic(w http.ResponseWriter, r *http.Request) {
	name := chi.URLParam(r, "*")
	if info, err := fs.Stat(static.Files, name); err != nil || info.IsDir() {
		refuse(w, r, http.StatusNotFound, "There is no such file.")
		return
	}
	w.Header().Set("Cache-Control", "max-age=31536000, immutable")
	http.ServeFileFS(w, r, static.Files, name)
}
