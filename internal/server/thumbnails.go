package server

import (
	"net/http"

	"github.com/go-chi/chi/v5"

	"gradlab/internal/runs"
	"gradlab/internal/viz"
)

// thumbnail is a data set's picture, as SVG.
type thumbnail []byte

const thumbnailsBytes = 1 << 20

// Bytes implements cache.Value.
func (t *thumbnail) Bytes() int { return len(*t) }

func (s *Server) thumbnail(w http.ResponseWriter, r *http.Request) {
	name := chi.URLParam(r, "name")
	data, err := s.rowsNamed(userOf(r), name)
	if err != nil {
		refuse(w, r, statusOf(err, http.StatusNotFound), err.Error())
		return
	}
	picture, found := s.thumbnails.Find(data.Name)
	if !found {
		err = s.runs.Do(r.Context(), userOf(r), smallWork, func(*runs.Job) error {
			picture = new(thumbnail(viz.Thumbnail(data)))
			s.thumbnails.Put(data.Name, picture)
			return nil
		})
	}
	if err != nil {
		fail(w, r, err)
		return
	}
	w.Header().Set("Content-Type", "image/svg+xml")
	w.Header().Set("Cache-Control", "private, max-age=3600")
	_, _ = w.Write(*picture) // the page may have gone
}
