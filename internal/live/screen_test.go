package live

import (
	"context"
	"net/url"
	"testing"
	"time"

	"gradlab/internal/engine"
	"gradlab/internal/engine/clock"
	"gradlab/internal/plan"
	"gradlab/internal/reference"
	"gradlab/internal/testkit"
	"gradlab/internal/testkit/fixture"
	"gradlab/internal/viz"
)

func start(t *testing.T, draft *plan.Draft) localRun {
	run := testkit.Must(Local{}.Start(t.Context(), draft, StartOptions{}))(t)
	t.Cleanup(run.Discard)
	return run.(localRun)
}

type keptRun struct{ localRun }

func (keptRun) ID() string { return "kept" }

func (r keptRun) Reference(posterior engine.Posterior) *reference.Run {
	return reference.New(r.Analysis().Plan, posterior)
}

func (r keptRun) Refine(ctx context.Context, referenceOf func(engine.Posterior) *reference.Run) {
	r.race.Refine(ctx, referenceOf, nil)
}

func TestAFinishedRunsFrameIsMadeAgainWhenTheTruthArrivesWhateverElseItShows(t *testing.T) {
	data := fixture.Shape{Rows: 30, Inputs: 1, Classes: 2}.Dataset(t)
	draft := fixture.Draft(t, `{"samplers": [{"name": "mgrad"}], "burn_in": 200, "draws": 3000}`, data)
	run := keptRun{start(t, draft)}
	<-run.control.Finished()
	page := NewRunPage(run)

	views, before := map[string]url.Values{}, map[string]string{}
	for _, other := range page.plots {
		views[other.Name] = url.Values{"plot": {"error-mean", other.Name}}
		before[other.Name] = page.version(views[other.Name], run.Status())
	}
	if before["effect"] == "" {
		t.Fatal("the page has none of the model's answers")
	}
	run.Refine(t.Context(), page.board.Reference)
	for other, view := range views {
		if page.version(view, run.Status()) == before[other] {
			t.Errorf("beside %s, the error's plot would stay empty", other)
		}
	}
}

func TestOnlyAMovingRunInACrowdKeepsItsStandings(t *testing.T) {
	draft := fixture.Draft(t, `{"dataset": "ripley", "samplers": [{"name": "mgrad"}], "pace": 20}`, nil)
	run := start(t, draft)
	testkit.Eventually(t, "it moves", func() bool { return run.Status().Moving() })
	s := newScreen(run, nil, viz.StagePlots)
	asksAgain := func(crowd int64) bool {
		s.crowd.Store(crowd)
		s.standings.value, s.standings.at, s.standings.cost = nil, time.Now(), time.Second
		return s.board.Standings() != nil
	}
	if !asksAgain(0) || !asksAgain(6) || asksAgain(60) {
		t.Error("the standings should be kept in a crowd of 60, and not among a few")
	}
	testkit.Must(0, run.Pause())(t)
	if !asksAgain(60) {
		t.Error("a paused run has old standings")
	}
}

func TestAPlotThatBeginsEmptyIsDrawnAgainAtOnceHoweverLongThatTook(t *testing.T) {
	run := start(t, fixture.Draft(t, `{"dataset": "ripley", "samplers": [{"name": "mgrad"}], "pace": 100}`, nil))
	s, builds := newScreen(run, nil, nil), 0
	plot := viz.Plot{Name: "slow", Build: func(*viz.Board, viz.View) viz.Figure {
		builds++
		for spent := time.Duration(0); spent < 20*time.Millisecond; {
			spent += clock.Timed(func() { _ = make([]byte, 1<<20) })
		}
		return viz.Figure{Empty: "nothing yet"}
	}}
	for range 2 {
		s.recentFigure(plot, plot.ViewOf(s.board.Plan, nil), true, 0)
		before := s.board.Version()
		testkit.Eventually(t, "the chain moves", func() bool { return s.board.Version() != before })
	}
	if builds != 2 {
		t.Errorf("it was built %d times", builds)
	}
}
