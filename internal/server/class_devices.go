package server

import (
	"errors"
	"io/fs"
	"net/http"
	"path"
	"slices"

	"github.com/go-chi/chi/v5"

	"gradlab/internal/server/reply"
	"gradlab/internal/site/manifest"
	"gradlab/web/static"
	"gradlab/web/templates"
)

// Site is a site that was written from the same source as the server.
type Site struct {
	files fs.FS
	build string
}

// OpenSite refuses a site whose programs were made for other pages than this server's.
func OpenSite(files fs.FS) (*Site, error) {
	m, err := manifest.Read(files)
	if err != nil {
		return nil, err
	}
	if m.Static != static.Prefix() {
		return nil, errors.New("it was written by another version of gradlab; write it again with this one")
	}
	site := &Site{files, m.Build}
	for _, name := range stagePrograms {
		if _, err := fs.Stat(files, site.pathOf(name)); err != nil {
			return nil, err
		}
	}
	return site, nil
}

// stagePrograms are all that is served of a site. Its lessons would give away what a poll withholds.
var stagePrograms = []string{"wasm_exec.js", "worker.wasm.gz", "painter.wasm.gz"}

func (s *Site) pathOf(name string) string { return path.Join(templates.ProgramsFolder, s.build, name) }

// offerPrograms has students' stages compute on their devices. The teacher's stays here, where the class can follow it.
func (s *Server) offerPrograms(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if s.config.Site != nil && roleOf(visitorOf(r)) == templates.Student {
			r = r.WithContext(templates.WithPrograms(r.Context(), templates.Programs{Build: s.config.Site.build}))
		}
		next.ServeHTTP(w, r)
	})
}

func (s *Server) serveProgram(w http.ResponseWriter, r *http.Request) error {
	site, name := s.config.Site, chi.URLParam(r, "name")
	if site == nil || chi.URLParam(r, "build") != site.build || !slices.Contains(stagePrograms, name) {
		return reply.Refuse(http.StatusNotFound, "There is no such file.")
	}
	w.Header().Set("Cache-Control", "private, max-age=31536000, immutable")
	http.ServeFileFS(w, r, site.files, site.pathOf(name))
	return nil
}
