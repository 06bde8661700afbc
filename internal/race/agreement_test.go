package race_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"gradlab/internal/analysis"
	"gradlab/internal/engine/model"
	"gradlab/internal/engine/sampler"
	"gradlab/internal/judge"
	"gradlab/internal/race"
	"gradlab/internal/testkit"
	"gradlab/internal/testkit/fixture"
)

// Under this prior, pcnl moves the curve's level and leaves its slope where it began. R-hat and the ESS look fine.
const nearlyALine = `"lengthscale": 1000, "variance": 1e9`

func TestASamplerThatIsFarFromTheClosedFormHasNoPlace(t *testing.T) {
	spec := `{"dataset": "motorcycle", "model": {` + nearlyALine + `}, "chains": 4, "samplers": [{"name": "pcnl"}, {"name": "%s"}]}`
	expectVerdict(t, meteredResult(t, fmt.Sprintf(spec, "ellipt"), microsecond, microsecond), "", "No winner: pcnl has the wrong posterior")

	result := meteredResult(t, fmt.Sprintf(spec, "split-hmc"), microsecond, 1000*microsecond)
	expectVerdict(t, result, "split-hmc", "since pcnl has the wrong posterior")
	wrong, right := result.Samplers[0], result.Samplers[1]
	if wrong.Agrees == nil || *wrong.Agrees || wrong.Reliable || wrong.Place != nil || !strings.Contains(wrong.Warning, "x[1] is 6.4 sd from the closed form's") {
		t.Errorf("pcnl has the place %v and the warning %q", wrong.Place, wrong.Warning)
	}
	if right.Agrees == nil || !*right.Agrees || !testkit.Near(right.Mean[0], -50.0, 0.5) || result.FilesFrom != right.Label {
		t.Errorf("split-hmc has a first mean of %v, and files come from %s", right.Mean[0], result.FilesFrom)
	}
}

// startWithAWrongPrior starts a run whose last sampler takes the prior's variance times a factor.
func startWithAWrongPrior(t *testing.T, spec string, factor float64) *race.Race {
	t.Helper()
	draft := fixture.Draft(t, spec, nil)
	last := &draft.Samplers[len(draft.Samplers)-1]
	build := last.New
	last.New = func(ev *model.Evaluator, o sampler.Options) sampler.Transition {
		ev.Gamma = slices.Clone(ev.Gamma)
		for j := range ev.Gamma {
			ev.Gamma[j] *= factor
		}
		return build(ev, o)
	}
	return launch(t, draft, race.FullAnalysis)
}

func TestWithNoClosedFormSamplersThatDisagreeLeaveNoWinner(t *testing.T) {
	const spec = `{"dataset": "heart", "draws": 2000, "samplers": [%s]}`
	result := finish(t, startWithAWrongPrior(t, fmt.Sprintf(spec, `{"name": "split-hmc"}, {"name": "nuts"}, {"name": "split-hmc"}`), 1.5))
	expectVerdict(t, result, "", "split-hmc, nuts and split-hmc-2 disagree about the posterior, and it is not known which is wrong")
	for _, s := range result.Samplers {
		if s.Agrees != nil || s.Place != nil || !strings.Contains(s.Warning, "a rival contradicts") {
			t.Errorf("%s has the place %v and the warning %q", s.Label, s.Place, s.Warning)
		}
	}

	alone := fmt.Sprintf(spec, `{"name": "split-hmc"}`)
	right, wrong := startWithAWrongPrior(t, alone, 1), startWithAWrongPrior(t, alone, 1.5)
	if s := finish(t, wrong).Samplers[0]; s.Agrees != nil || !s.Reliable {
		t.Errorf("alone it has nothing to agree with, and its warning is %q", s.Warning)
	}
	finish(t, right)
	contest := analysis.Compare([]*analysis.Analysis{right.Analysis, wrong.Analysis}, []string{"rows", "rows"}, judge.Seconds)[0]
	if !strings.Contains(contest.Verdict, "split-hmc [1] and split-hmc [2] disagree") {
		t.Errorf("across runs: %s", contest.Verdict)
	}
}

func TestAWrongSpreadIsFoundWhereTheMeansAreRight(t *testing.T) {
	// Under so much noise the posterior is the prior, whose mean is 0 at any variance.
	const spec = `{"dataset": "regression-1", "model": {"noise": 1e9}, "samplers": [{"name": "mgrad"}], "burn_in": 500}`
	s := finish(t, startWithAWrongPrior(t, spec, 1.3)).Samplers[0]
	if s.Agrees == nil || *s.Agrees || !strings.Contains(s.Warning, "its sd of") {
		t.Errorf("the warning is %q", s.Warning)
	}
}

func TestRightSamplersRarelyDisagree(t *testing.T) {
	testkit.Long(t)
	const seeds = 40
	compared, alarms := 0, 0
	for _, posterior := range []string{
		`"dataset": "motorcycle", "samplers": [{"name": "mgrad"}, {"name": "agrad-z"}]`,
		`"dataset": "ripley", "model": {"variance": 100}, "samplers": [{"name": "split-hmc"}, {"name": "split-hmc"}]`,
	} {
		for seed := range seeds {
			result := finish(t, start(t, fmt.Sprintf(`{%s, "burn_in": 300, "draws": 200, "max_draws": 20000, "seed": %d}`, posterior, seed)))
			if strings.Contains(result.Verdict, "posterior") {
				alarms++
			} else if result.Samplers[0].Agrees != nil {
				compared++
			}
		}
	}
	// At 1 in 100, more than 3 of 80 have a chance of 0.009.
	if alarms > 3 || compared < seeds {
		t.Errorf("%d races had a false alarm, and %d passed", alarms, compared)
	}
}
