package host

import (
	"bytes"
	"strings"
	"testing"

	"go.uber.org/goleak"

	"gradlab/internal/account"
	"gradlab/internal/analysis"
	"gradlab/internal/engine/model"
	"gradlab/internal/engine/sampler"
	"gradlab/internal/plan"
	"gradlab/internal/race"
	"gradlab/internal/report"
	"gradlab/internal/testkit"
	"gradlab/internal/testkit/fixture"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

func newManager(t *testing.T, config Config) *Manager {
	m := NewManager(config)
	t.Cleanup(m.Close)
	return m
}

func start(t *testing.T, m *Manager, spec string) *Run {
	t.Helper()
	return launch(t, m, fixture.Draft(t, spec, nil), Options{})
}

func launch(t *testing.T, m *Manager, draft *plan.Draft, options Options) *Run {
	t.Helper()
	return testkit.Must(m.Start(t.Context(), draft, options))(t)
}

func finish(t *testing.T, r *Run) *analysis.Result {
	t.Helper()
	return testkit.Must(r.Wait(t.Context()))(t)
}

func drawsOf(t *testing.T, r *Run) []byte {
	finish(t, r)
	var all bytes.Buffer
	for _, s := range r.Analysis.Samplers {
		testkit.Must(0, report.WriteDraws(&all, s))(t)
	}
	return all.Bytes()
}

func done(r *Run) int {
	iterations, _ := r.Record.Progress()
	return iterations
}

func TestDrawsAreTheSameWhateverThePacePausesCoresAndSpilling(t *testing.T) {
	const spec = `{"dataset": "heart", "samplers": [{"name": "mgrad"}, {"name": "ellipt"}], "chains": 3, "burn_in": 100, "draws": 150`
	want := drawsOf(t, start(t, newManager(t, Config{Workers: 1}), spec+`}`))

	r := start(t, newManager(t, Config{Workers: 5, DrawMemory: 1, SpillDir: t.TempDir()}), spec+`, "pace": 30}`)
	testkit.Eventually(t, "it moves", func() bool { return done(r) > 6 })
	testkit.Must(0, r.Pause())(t)
	before := done(r)
	testkit.Must(0, r.Step())(t)
	testkit.Must(0, r.Step())(t)
	if state := r.Status().State; done(r) != before+2*6 || state != race.Paused {
		t.Fatalf("two steps of six chains made %d iterations, and left it %s", done(r)-before, state)
	}
	testkit.Must(0, r.SetPace(0))(t)
	testkit.Must(0, r.Resume(account.User{}))(t)
	if !bytes.Equal(drawsOf(t, r), want) || r.Status().State != race.Done {
		t.Error("the draws differ")
	}
}

func TestStopKeepsWhatWasDrawn(t *testing.T) {
	m := newManager(t, Config{})
	r := start(t, m, `{"dataset": "ripley", "samplers": [{"name": "mgrad", "burn_in": 100}, {"name": "pcn", "burn_in": 9000000}], "draws": 100000, "pace": 2000}`)
	testkit.Eventually(t, "it has draws", func() bool { return r.Analysis.Samplers[0].Kept() > 200 })
	testkit.Must(0, r.Stop())(t)
	testkit.Must(0, r.Resume(account.User{}))(t)
	result := finish(t, r)
	drawn, burning := result.Samplers[0], result.Samplers[1]
	if r.Status().State != race.Stopped || !drawn.ESSMin.Defined() || drawn.Provisional {
		t.Errorf("state %s, figures %+v", r.Status().State, drawn.ESSMin)
	}
	if burning.ESSMin.Defined() || !strings.Contains(burning.Notes[0], "during burn-in") {
		t.Errorf("a chain stopped in burn-in has ESS %v and notes %q", burning.ESSMin, burning.Notes)
	}
}

func TestAPanicFailsOneRun(t *testing.T) {
	const spec = `{"dataset": "ripley", "samplers": [{"name": "mgrad"}, {"name": "pcn"}], "burn_in": 200, "draws": 200}`
	m := newManager(t, Config{})
	draft := fixture.Draft(t, spec, nil)
	draft.Samplers[1].New = func(*model.Evaluator, sampler.Options) sampler.Transition { panic("broken") }
	healthy, broken := start(t, m, spec), launch(t, m, draft, Options{})
	if _, err := broken.Wait(t.Context()); err == nil || !strings.Contains(err.Error(), "broken") || broken.Status().State != race.Failed {
		t.Errorf("got %v in state %s", err, broken.Status().State)
	}
	if !finish(t, healthy).Samplers[0].ESSMin.Defined() {
		t.Error("the other run suffered")
	}
}

func TestALongRunDoesNotHoldUpAShortOne(t *testing.T) {
	m := newManager(t, Config{Workers: 1})
	long := start(t, m, `{"dataset": "heart", "samplers": [{"name": "mgrad"}], "burn_in": 9000000}`)
	finish(t, start(t, m, `{"dataset": "ripley", "samplers": [{"name": "mgrad"}], "burn_in": 100, "draws": 100}`))
	if state := long.Status().State; state != race.Running {
		t.Errorf("the long run is %s", state)
	}
	testkit.Must(0, m.Delete(long.ID))(t)
	if _, err := m.Find(long.ID); err == nil {
		t.Error("a deleted run is still there")
	}
}

func TestARunOverTheQuotaIsRefusedBeforeItsPriorIsDecomposed(t *testing.T) {
	m, user := newManager(t, Config{}), student("busy")
	user.Quota.Runs = 1
	launch(t, m, fixture.Draft(t, `{"dataset": "ripley", "samplers": [{"name": "pcn"}], "pace": 1}`, nil), Options{User: user})
	second := fixture.Draft(t, `{"dataset": "heart", "samplers": [{"name": "pcn"}]}`, nil)
	second.Problem.Family.New = func(model.Observations) model.Likelihood { panic("the model was built") }
	if _, err := m.Start(t.Context(), second, Options{User: user}); err == nil || !strings.Contains(err.Error(), "the quota is 1") {
		t.Errorf("got %v", err)
	}
}
