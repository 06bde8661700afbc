package fit_test

import (
	"testing"

	"gradlab/internal/datasets"
	"gradlab/internal/fit"
	"gradlab/internal/fit/choice"
	"gradlab/internal/plan"
	"gradlab/internal/testkit"
	"gradlab/internal/turn"
)

func TestOnlyASoundSpecThatAsksForANewFormIsFitted(t *testing.T) {
	data := testkit.Must(datasets.Load("motorcycle"))(t)
	for _, c := range []struct {
		model            string
		needed, mistaken bool
	}{
		{`"kernel": "matern32", "lengthscale": 2`, false, false},
		{`"kernel": "se+linear"`, true, false},
		{`"kernel": "se+linear", "period": 7`, true, true},
	} {
		spec := testkit.Must(plan.ParseSpec([]byte(`{"model": {` + c.model + `}, "samplers": [{"name": "pcn"}]}`)))(t)
		fitted := false
		draft, err := fit.Check(spec, data, func(guess *datasets.Dataset, _ *plan.Draft) (*datasets.Dataset, error) {
			fitted = true
			return choice.Choose(guess, turn.Budget{})
		})
		if fit.Needed(spec, data) != c.needed || (err != nil) != c.mistaken || fitted != (c.needed && !c.mistaken) {
			t.Errorf("{%s}: fitted is %v, with the error %v", c.model, fitted, err)
		}
		if err == nil && (draft.Data.Provisional || draft.Problem.Covariance.Sum() != spec.Model.Kernel) {
			t.Errorf("{%s} gave %+v", c.model, draft.Data.Model)
		}
	}
}
