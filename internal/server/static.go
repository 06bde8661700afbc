package server

import (
	"crypto/sha256"
	"fmt"
	"net/http"
	"strings"
	"sync"

	"gradlab/web/static"
)

// staticFiles serves the embedded files. They have no dates, so a hash lets browsers keep them.
func staticFiles() http.Handler {
	var tags sync.Map
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		name := strings.TrimPrefix(r.URL.Path, "/static/")
		tag, known := tags.Load(name)
		if !known {
			content, err := static.Files.ReadFile(name)
			if err != nil {
				refuse(w, r, http.StatusNotFound, "There is no such file.")
				return
			}
			tag = fmt.Sprintf(`W/"%.8x"`, sha256.Sum256(content))
			tags.Store(name, tag)
		}
		w.Header().Set("ETag", tag.(string))
		w.Header().Set("Cache-Control", "no-cache")
		http.ServeFileFS(w, r, static.Files, name)
	})
}
