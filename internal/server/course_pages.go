package server

import (
	"context"
	"net/http"

	"github.com/go-chi/chi/v5"

	"gradlab/internal/host"
	"gradlab/internal/live"
	"gradlab/internal/teach/demos"
	"gradlab/internal/teach/glossary"
	"gradlab/internal/teach/guides"
	"gradlab/internal/teach/playground"
	"gradlab/internal/viz"
	"gradlab/web/templates"
)

// glossaryEntries is asked for by every page, under an address that changes when they do.
func glossaryEntries(w http.ResponseWriter, _ *http.Request) error {
	w.Header().Set("Cache-Control", "private, max-age=31536000")
	return writeJSON(w, http.StatusOK, glossary.All)
}

func samplerPage(w http.ResponseWriter, r *http.Request) error {
	if guide, found := guides.Find(chi.URLParam(r, "name")); found {
		return render(w, r, http.StatusOK, templates.Sampler(guide, r.URL.Query()))
	}
	return refuse(http.StatusNotFound, "There is no sampler of this name.")
}

const picturesBytes = 8 << 20

func findDemo(r *http.Request) (demos.Demo, error) {
	if demo, found := demos.Find(chi.URLParam(r, "name")); found {
		return demo, nil
	}
	return demos.Demo{}, refuse(http.StatusNotFound, "there is no picture of this name")
}

// demoPicture computes each picture once, however many follow the teacher's slider.
func (s *Server) demoPicture(w http.ResponseWriter, r *http.Request, demo demos.Demo) error {
	shown, err := s.pictures.Get(demo.Key(r.URL.Query()), func() (p *live.Picture, err error) {
		// Others may be waiting for it, so it goes on if this visitor leaves.
		err = s.runs.Do(context.WithoutCancel(r.Context()), userOf(r), smallWork, func(*host.Job) error {
			p = live.PictureOf(demo.Show(r.URL.Query()))
			return nil
		})
		return p, err
	})
	if err != nil {
		return err
	}
	return writeJSON(w, http.StatusOK, shown)
}

func (s *Server) demoFigure(w http.ResponseWriter, r *http.Request, demo demos.Demo) error {
	var names []string
	for panel := range demo.Panels {
		names = append(names, demo.PanelName(panel))
	}
	panel, err := chosenFigure(r, names...)
	if err != nil {
		return err
	}
	return s.sendFigure(w, r, names[panel], demo.Panels[panel].Title, 0, func() (viz.Figure, error) { return demo.Show(r.URL.Query()).Figures[panel], nil })
}

func playgroundPage(w http.ResponseWriter, r *http.Request) error {
	return render(w, r, http.StatusOK, templates.Playground(r.URL.Query()))
}

func (s *Server) playgroundScene(w http.ResponseWriter, r *http.Request) error {
	var answer map[string]any
	err := s.runs.Do(r.Context(), userOf(r), smallWork, func(job *host.Job) error {
		answer = live.Playground(r.URL.Query(), job.Yield)
		return nil
	})
	if err != nil {
		return badRequest(err)
	}
	return writeJSON(w, http.StatusOK, answer)
}

func (s *Server) playgroundFigure(w http.ResponseWriter, r *http.Request) error {
	index, err := chosenFigure(r, playground.Sides...)
	if err != nil {
		return err
	}
	side := playground.Sides[index]
	name := playground.SideControls(side)[0].Value(r.URL.Query())
	return s.sendFigure(w, r, "playground-"+name, name+" in two dimensions", 0, func() (viz.Figure, error) {
		return playground.New(r.URL.Query(), nil).Figure(side), nil
	})
}
