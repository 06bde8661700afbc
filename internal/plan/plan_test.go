package plan_test

import (
	"encoding/json"
	"errors"
	"reflect"
	"strings"
	"testing"

	"gradlab/internal/engine/model"
	"gradlab/internal/plan"
	"gradlab/internal/testkit"
)

func planText(text string) (*plan.Plan, error) {
	spec, err := plan.ParseSpec([]byte(text))
	if err != nil {
		return nil, err
	}
	draft, err := plan.Check(spec, nil)
	if err != nil {
		return nil, err
	}
	return draft.Build(model.Decompose)
}

// resolve plans a spec, and checks that its filled form resolves to itself.
func resolve(t *testing.T, text string) *plan.Plan {
	t.Helper()
	p := testkit.Must(planText(text))(t)
	filled := testkit.Must(json.Marshal(p.Spec))(t)
	if again := testkit.Must(planText(string(filled)))(t); !reflect.DeepEqual(again.Spec, p.Spec) {
		t.Errorf("%s resolves to %s", filled, testkit.Must(json.Marshal(again.Spec))(t))
	}
	return p
}

func TestMistakesNameTheFieldAndWhatItTakes(t *testing.T) {
	for fields, want := range map[string]string{
		`"samplers": []`:                  "samplers: takes from 1 to",
		`"samplers": "mgrad"`:             "samplers: takes a list",
		`"samplers": [{"name": "slice"}]`: `samplers[0].name: "slice" is not one of mgrad,`,
		`"samplers": [{"name": "pcn"}, {"name": "pcn", "step": 1}]`:   `"samplers[1].step"; the fields there are name,`,
		`"samplers": [{"name": "pcn", "target": 1}]`:                  "samplers[0].target: takes an acceptance rate between 0 and 1",
		`"samplers": [{"name": "pcn", "target": 0}]`:                  "samplers[0].target",
		`"samplers": [{"name": "pcn", "delta": 0}]`:                   "samplers[0].delta: takes a number above 0",
		`"samplers": [{"name": "pcn", "delta": 1, "target": 0.5}]`:    "a target or a delta, not both",
		`"samplers": [{"name": "ellipt", "delta": 1}]`:                "ellipt has no step size",
		`"samplers": [{"name": "pcn", "label": "../x"}]`:              "samplers[0].label",
		`"samplers": [{"label": "a", "name": "pcn"}, {"label": "A"}]`: "samplers[1].label",
		`"samplers": [{"name": "pcn"}], "chains": 17`:                 "chains: takes a whole number from 1 to 16",
		`"samplers": [{"name": "pcn"}], "chains": 0`:                  "chains",
		`"samplers": [{"name": "pcn"}], "draws": 1.5`:                 "draws: takes a whole number",
		`"samplers": [{"name": "pcn"}], "burn_in": -1`:                "burn_in",
		`"samplers": [{"name": "pcn"}], "pace": -1`:                   "pace",
		`"samplers": [{"name": "pcn"}], "model": {"kernel": "rq"}`:    `model.kernel: "rq" is not one of se,`,
		`"samplers": [{"name": "pcn"}], "model": {"variance": -1}`:    "model.variance",
		`"samplers": [{"name": "pcn"}], "model": {"noise": 1}`:        "model.noise: only a Gaussian",
		`"samplers": [{"name": "pcn"}], "start": "mode"`:              `start: "mode" is not one of default, prior`,
		`"samplers": [{"name": "pcn"}], "until_ess": 0`:               "until_ess: takes an effective sample size",
		`"samplers": [{"name": "pcn"}], "max_seconds": -1`:            "max_seconds: takes each chain's computing time",
		`"samplers": [{"name": "pcn"}], "equal_seconds": 0`:           "equal_seconds: takes each chain's computing time",
		`"samplers": [{"name": "pcn"}], "colour": 1`:                  `unknown field "colour"`,
		`"samplers": [{"name": "pcn"}]} {`:                            "not valid JSON",
	} {
		_, err := planText(`{"dataset": "ripley", ` + fields + `}`)
		if err == nil || !strings.Contains(err.Error(), want) || strings.Contains(err.Error(), "\n") {
			t.Errorf("%s: got %v, want one line with %q", fields, err, want)
		}
	}
}

func TestDefaultsAreFilledInAndTheFilledSpecIsAFixedPoint(t *testing.T) {
	p := resolve(t, `{"dataset": "regression-0.01", "samplers": [{"name": "mgrad"}, {"name": "mgrad", "delta": 0.5}, {"name": "pcn"}]}`)
	filled := string(testkit.Must(json.Marshal(p.Spec))(t))
	want := `{"dataset":"regression-0.01","model":{"kernel":"se","lengthscale":0.4,"variance":1,"noise":0.01},"samplers":[` +
		`{"name":"mgrad","label":"mgrad","target":0.55,"burn_in":10000,"draws":5000},` +
		`{"name":"mgrad","label":"mgrad-2","delta":0.5,"burn_in":10000,"draws":5000},` +
		`{"name":"pcn","label":"pcn","target":0.25,"burn_in":30000,"draws":5000}],"chains":1,"burn_in":10000,"draws":5000,"seed":1,"pace":0,"start":"default"}`
	if filled != want {
		t.Errorf("got  %s\nwant %s", filled, want)
	}

}

func TestAMistakeCarriesItsField(t *testing.T) {
	for fields, want := range map[string]plan.FieldError{
		`"samplers": [{"name": "pcn"}, {"name": "precond", "p": 2}]`:                  {Sampler: new(1), Field: "p"},
		`"samplers": [{"name": "pcn", "latent_steps": 2}]`:                            {Sampler: new(0), Field: "latent_steps"},
		`"samplers": [{"name": "pcn"}, {"name": "pcn", "label": "/"}]`:                {Sampler: new(1), Field: "label"},
		`"samplers": [{"name": "pcnl-gibbs"}], "model": {"theta_prior": {"sd": [1]}}`: {Field: "model.theta_prior.sd"},
		`"samplers": [{"name": "pcn"}], "model": {"noise": "loud"}`:                   {Field: "model.noise"},
	} {
		_, err := planText(`{"dataset": "ripley", ` + fields + `}`)
		got, ok := errors.AsType[*plan.FieldError](err)
		if !ok || got.Field != want.Field || !reflect.DeepEqual(got.Sampler, want.Sampler) {
			t.Errorf("%s: got %#v", fields, err)
		}
	}
}

func TestCheckingLeavesTheGivenSpecAlone(t *testing.T) {
	const text = `{"dataset":"motorcycle","model":{},"samplers":[{"name":"agrad-z-joint","latent_steps":2}],"pace":0}`
	p := testkit.Must(planText(text))(t)
	if given := string(testkit.Must(json.Marshal(p.Given))(t)); given != text || p.Spec.Samplers[0].Settings["theta_proposal"] != "random-walk" {
		t.Errorf("the given spec became %s, and the filled one has %v", given, p.Spec.Samplers[0].Settings)
	}
}

func TestTheSameUnknownFieldIsNamedEachTime(t *testing.T) {
	for range 20 {
		_, err := plan.ParseSpec([]byte(`{"size": 1, "colour": 1, "weight": 1}`))
		testkit.ExpectError(t, "three unknown fields", err, `unknown field "colour"`)
	}
}

func TestAModelsNumbersHaveThreeDigitsAndAnExponentOnlyIfTheyNeedOne(t *testing.T) {
	p := resolve(t, `{"dataset": "motorcycle", "model": {"variance": 2334.5, "noise": 45678900, "lengthscale": 0.40123}, "samplers": [{"name": "pcn"}]}`)
	testkit.ExpectText(t, "the model", p.Describe(), "variance 2330;", "noise variance 4.57e+07", "lengthscale 0.401")
}
