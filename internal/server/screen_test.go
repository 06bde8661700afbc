package server

import (
	"net/url"
	"testing"

	"gradlab/internal/runs"
	"gradlab/internal/testkit"
	"gradlab/internal/testkit/fixture"
	"gradlab/internal/viz"
)

func TestAFinishedRunsFrameIsMadeAgainWhenTheTruthArrivesWhateverElseItShows(t *testing.T) {
	manager := runs.NewManager(runs.Config{})
	defer manager.Close()
	data := fixture.Shape{Rows: 30, Inputs: 1, Classes: 2}.Dataset(t)
	draft := fixture.Draft(t, `{"samplers": [{"name": "mgrad"}], "burn_in": 200, "draws": 3000}`, data)
	run := testkit.Must(manager.Start(t.Context(), draft, runs.Options{}))(t)
	<-run.Finished()
	page := screen{run: run, board: viz.NewBoard(run.Analysis, run.Reference), plots: viz.PlotsOf(run.Record.Plan)}

	views, before := map[string]url.Values{}, map[string]string{}
	for _, other := range page.plots {
		views[other.Name] = url.Values{"plot": {"error-mean", other.Name}}
		before[other.Name] = page.source(views[other.Name], run.Status())
	}
	if before["effect"] == "" {
		t.Fatal("the page has none of the model's answers")
	}
	run.Refine(t.Context(), page.board.Reference)
	for other, view := range views {
		if page.source(view, run.Status()) == before[other] {
			t.Errorf("beside %s, the error's plot would stay empty", other)
		}
	}
}
