package server

import (
	"encoding/json"
	"net/http"

	"gradlab/internal/teach/playground"
	"gradlab/web/templates"
)

func playgroundPage(w http.ResponseWriter, r *http.Request) {
	render(w, r, http.StatusOK, templates.Playground(r.URL.Query()))
}

func playgroundScene(w http.ResponseWriter, r *http.Request) {
	figures, err := playground.Figures(r.URL.Query())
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
