package server

import (
	"encoding/json"
	"net/http"

	"gradlab/internal/runs"
	"gradlab/internal/teach/playground"
	"gradlab/internal/viz"
	"gradlab/web/templates"
)

func playgroundPage(w http.ResponseWriter, r *http.Request) {
	render(w, r, http.StatusOK, templates.Playground(r.URL.Query()))
}

func (s *Server) playgroundScene(w http.ResponseWriter, r *http.Request) {
	var figures map[string]viz.Figure
	err := s.runs.Do(r.Context(), userOf(r), smallWork, func(*runs.Job) (err error) {
		figures, err = playground.Figures(r.URL.Query())
		return err
	})
	if err != nil {
		badRequest(w, r, err)
		return
	}
	encoded := map[string]json.RawMessage{}
	for side, figure := range figures {
		encoded[side] = figure.JSON()
	}
	writeJSON(w, http.StatusOK, encoded)
}
