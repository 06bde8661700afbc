package plan_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"gradlab/internal/plan"
	"gradlab/internal/testkit"
)

func specOf(dataset, model, sampler string) string {
	return `{"dataset": "` + dataset + `", "model": {` + model + `}, "samplers": [{"name": ` + sampler + `}]}`
}

func TestMistakenLengthscalesAreExplained(t *testing.T) {
	inputs := `"` + strings.Join(resolve(t, specOf("ripley", "", `"pcn"`)).Data.InputNames, `", "`) + `"`
	for model, want := range map[string]string{
		`"lengthscales": [1]`:                                         "model.lengthscales: takes one number for each input, and ripley has 2 (" + inputs + "), not 1",
		`"lengthscales": []`:                                          "not 0",
		`"lengthscales": [1, 0]`:                                      "model.lengthscales: takes a number above 0",
		`"lengthscales": [1, 2], "lengthscale": 1`:                    "not both",
		`"lengthscales": "all"`:                                       `model.lengthscales: takes a list with a number for each input, or "each"`,
		`"lengthscales": {"a": 1}`:                                    "model.lengthscales: takes a list",
		`"lengthscales": "each"`:                                      "model.lengthscales: pcn keeps θ fixed",
		`"lengthscales": [1, 2], "theta_prior": {"sd": [1, 1, 1, 1]}`: "model.theta_prior.sd: takes two numbers from 1e-06 to 200, for log ℓ² and log σ², or 3 with",
	} {
		_, err := planText(specOf("ripley", model, `"pcn"`))
		testkit.ExpectError(t, model, err, want)
	}
	draft := testkit.Must(plan.Check(testkit.Must(plan.ParseSpec([]byte(specOf("mnist", `"lengthscales": "each"`, `"pcnl-gibbs"`))))(t), nil))(t)
	_, _, err := draft.Sketch(1)
	testkit.ExpectError(t, "a lengthscale for each pixel", err, "each of 784 inputs")
}

func TestLengthscalesReadAndPrintAsText(t *testing.T) {
	for text, want := range map[string]string{" each": "each", "0.1, 2e-9 3": "0.1,2e-09,3"} {
		var l plan.Lengthscales
		if err := l.UnmarshalText([]byte(text)); err != nil || l.String() != want {
			t.Errorf("%q prints as %q, with the error %v", text, l, err)
		}
	}
	testkit.ExpectError(t, "a word among the numbers", new(plan.Lengthscales).UnmarshalText([]byte("1,long")), `not "long"`)
}

func TestEachInputHasItsOwnHyperparameter(t *testing.T) {
	for model, want := range map[string]plan.ThetaPriorSpec{
		`"lengthscales": "each"`:                                   {Mean: []float64{math.Log(2), math.Log(2), 0}, SD: []float64{1.5, 1.5, 1}},
		`"lengthscales": [1, 2], "theta_prior": {"mean": [3, 4]}`:  {Mean: []float64{3, 3, 4}, SD: []float64{1.5, 1.5, 1}},
		`"lengthscales": "each", "theta_prior": {"sd": [1, 2, 3]}`: {Mean: []float64{math.Log(2), math.Log(2), 0}, SD: []float64{1, 2, 3}},
	} {
		p := resolve(t, specOf("ripley", model, `"agrad-z-joint"`))
		e := p.Entries[0]
		if prior := e.Options.ThetaPrior; !slices.Equal(prior.Mean, want.Mean) || !slices.Equal(prior.SD, want.SD) {
			t.Errorf("%s has the prior %v", model, prior)
		}
		if !slices.Equal(e.ColumnsOf("log_lengthscale2", 0), []int{0, 1}) || e.ColumnOf("log_variance", 0) != 2 || e.Hyperparameters[1].Input != p.Data.InputNames[1] {
			t.Errorf("%s has %v", model, e.Hyperparameters)
		}
		if start := e.Options.ThetaStart; !p.Spec.Model.Lengthscales.Each && (start[0] != 0 || start[1] != 2*math.Log(2)) {
			t.Errorf("%s starts at %v", model, start)
		}
	}
}
