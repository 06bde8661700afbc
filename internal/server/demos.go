package server

import (
	"context"
	"encoding/json"
	"net/http"

	"github.com/go-chi/chi/v5"

	"gradlab/internal/runs"
	"gradlab/internal/teach/demos"
	"gradlab/internal/viz"
)

const picturesBytes = 8 << 20

// picture is a demos.Picture as its page takes it.
type picture struct {
	Figures []json.RawMessage `json:"figures"`
	Working [][]string        `json:"working"`
}

func pictureOf(p demos.Picture) *picture {
	encoded := &picture{Working: p.Working}
	for _, f := range p.Figures {
		encoded.Figures = append(encoded.Figures, f.JSON())
	}
	return encoded
}

// Bytes is for the cache.
func (p *picture) Bytes() (bytes int) {
	for _, f := range p.Figures {
		bytes += len(f)
	}
	return bytes
}

func withDemo(handle func(http.ResponseWriter, *http.Request, demos.Demo)) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		if demo, found := demos.Find(chi.URLParam(r, "name")); found {
			handle(w, r, demo)
			return
		}
		refuse(w, r, http.StatusNotFound, "there is no picture of this name")
	}
}

// demoPicture computes each picture once, however many follow the teacher's slider.
func (s *Server) demoPicture(w http.ResponseWriter, r *http.Request, demo demos.Demo) {
	shown, err := s.pictures.Get(demo.Key(r.URL.Query()), func() (p *picture, err error) {
		// Others may be waiting for it, so it goes on if this visitor leaves.
		err = s.runs.Do(context.WithoutCancel(r.Context()), userOf(r), smallWork, func(*runs.Job) error {
			p = pictureOf(demo.Show(r.URL.Query()))
			return nil
		})
		return p, err
	})
	if err != nil {
		fail(w, r, err)
		return
	}
	writeJSON(w, http.StatusOK, shown)
}

func (s *Server) demoFigure(w http.ResponseWriter, r *http.Request, demo demos.Demo) {
	var names []string
	for panel := range demo.Panels {
		names = append(names, demo.PanelName(panel))
	}
	if panel, found := chosenFigure(w, r, names...); found {
		s.sendFigure(w, r, names[panel], demo.Panels[panel].Title, 0, func() (viz.Figure, error) { return demo.Show(r.URL.Query()).Figures[panel], nil })
	}
}
