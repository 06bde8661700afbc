package stateless

import (
	"context"
	"net/http"

	"github.com/go-chi/chi/v5"

	"gradlab/internal/live"
	"gradlab/internal/server/reply"
	"gradlab/internal/teach/demos"
	"gradlab/internal/teach/guides"
	"gradlab/internal/teach/playground"
	"gradlab/internal/turn"
	"gradlab/internal/viz"
	"gradlab/web/templates"
)

func (p *Pages) samplerPage(w http.ResponseWriter, r *http.Request) error {
	if guide, found := guides.Find(chi.URLParam(r, "name")); found {
		return reply.Page(w, r, http.StatusOK, templates.Sampler(guide, p.Course, r.URL.Query()))
	}
	return reply.Refuse(http.StatusNotFound, "There is no sampler of this name.")
}

func (p *Pages) findDemo(r *http.Request) (demos.Demo, error) {
	if demo, found := p.Course.Demo(chi.URLParam(r, "name")); found {
		return demo, nil
	}
	return demos.Demo{}, reply.Refuse(http.StatusNotFound, "there is no picture of this name")
}

// demoPicture computes each picture once, however many follow the teacher's slider.
func (p *Pages) demoPicture(w http.ResponseWriter, r *http.Request, demo demos.Demo) error {
	shown, err := p.pictures.Get(demo.Key(r.URL.Query()), func() (picture *live.Picture, err error) {
		// Others may be waiting for it, so it goes on if this visitor leaves.
		err = p.host.Do(r.WithContext(context.WithoutCancel(r.Context())), func(turn.Yield) error {
			picture = live.PictureOf(demo.Show(r.URL.Query()))
			return nil
		})
		return picture, err
	})
	if err != nil {
		return err
	}
	return reply.JSON(w, http.StatusOK, shown)
}

func (p *Pages) demoFigure(w http.ResponseWriter, r *http.Request, demo demos.Demo) error {
	var names []string
	for panel := range demo.Panels {
		names = append(names, demo.PanelName(panel))
	}
	panel, err := ChosenFigure(r, names...)
	if err != nil {
		return err
	}
	return p.host.SendFigure(w, r, names[panel], demo.Panels[panel].Title, 0, func() (viz.Figure, error) { return demo.Show(r.URL.Query()).Figures[panel], nil })
}

func playgroundPage(w http.ResponseWriter, r *http.Request) error {
	return reply.Page(w, r, http.StatusOK, templates.Playground(r.URL.Query()))
}

func (p *Pages) playgroundScene(w http.ResponseWriter, r *http.Request) error {
	var answer map[string]any
	err := p.host.Do(r, func(yield turn.Yield) error {
		answer = live.Playground(r.URL.Query(), yield)
		return nil
	})
	if err != nil {
		return err
	}
	return reply.JSON(w, http.StatusOK, answer)
}

func (p *Pages) playgroundFigure(w http.ResponseWriter, r *http.Request) error {
	index, err := ChosenFigure(r, playground.Sides...)
	if err != nil {
		return err
	}
	side := playground.Sides[index]
	name := playground.SideControls(side)[0].Value(r.URL.Query())
	return p.host.SendFigure(w, r, "playground-"+name, name+" in two dimensions", 0, func() (viz.Figure, error) {
		return playground.New(r.URL.Query(), nil).Figure(side), nil
	})
}
