package server

import (
	"bytes"
	"io/fs"
	"net/http"
	"time"

	"github.com/go-chi/chi/v5"

	"gradlab/web/static"
)

func serveStatic(w http.ResponseWriter, r *http.Request) {
	name := chi.URLParam(r, "*")
	if info, err := fs.Stat(static.Files, name); name != static.StylesName && (err != nil || info.IsDir()) {
		refuse(w, r, http.StatusNotFound, "There is no such file.")
		return
	}
	w.Header().Set("Cache-Control", "max-age=31536000, immutable")
	if name == static.StylesName {
		http.ServeContent(w, r, name, time.Time{}, bytes.NewReader(static.Styles()))
		return
	}
	http.ServeFileFS(w, r, static.Files, name)
}
