package server

import (
	"net/http"

	"gradlab/internal/runs"
	"gradlab/internal/teach/playground"
	"gradlab/internal/viz"
	"gradlab/web/templates"
)

func playgroundPage(w http.ResponseWriter, r *http.Request) {
	render(w, r, http.StatusOK, templates.Playground(r.URL.Query()))
}

// playgroundScene answers with each side's figure, or if the query has tune, with the settings of their tuned δ.
func (s *Server) playgroundScene(w http.ResponseWriter, r *http.Request) {
	answer := map[string]any{}
	err := s.runs.Do(r.Context(), userOf(r), smallWork, func(job *runs.Job) error {
		ground, err := playground.New(r.URL.Query())
		if err != nil {
			return err
		}
		for _, side := range playground.Sides {
			job.Yield()
			if r.URL.Query().Has("tune") {
				answer[playground.SideControls(side)[1].Name] = ground.Tuned(side)
			} else {
				answer[side] = ground.Figure(side).JSON()
			}
		}
		return nil
	})
	if err != nil {
		badRequest(w, r, err)
		return
	}
	writeJSON(w, http.StatusOK, answer)
}

func (s *Server) playgroundFigure(w http.ResponseWriter, r *http.Request) {
	index, found := chosenFigure(w, r, playground.Sides...)
	if !found {
		return
	}
	side := playground.Sides[index]
	name := playground.SideControls(side)[0].Value(r.URL.Query())
	s.sendFigure(w, r, "playground-"+name, name+" in two dimensions", 0, func() (viz.Figure, error) {
		ground, err := playground.New(r.URL.Query())
		if err != nil {
			return viz.Figure{}, err
		}
		return ground.Figure(side), nil
	})
}
