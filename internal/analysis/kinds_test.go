package analysis

import (
	"testing"

	"gradlab/internal/engine/model"
	"gradlab/internal/plan"
	"gradlab/internal/record"
	"gradlab/internal/testkit"
)

func motorcyclePlan(t *testing.T, modelFields, samplers string) *plan.Plan {
	t.Helper()
	spec := testkit.Must(plan.ParseSpec([]byte(`{"dataset": "motorcycle", "model": {` + modelFields + `}, "samplers": [` + samplers + `]}`)))(t)
	return testkit.Must(testkit.Must(plan.Check(spec, nil))(t).Build(model.Decompose))(t)
}

func TestPosteriorsAreEqualJustWhenWhatTheyDependOnIs(t *testing.T) {
	const gibbs, site, siteWithNoise = `{"name": "pcnl-gibbs"}`, `{"name": "site-joint"}`, `{"name": "site-joint", "parameters": "learnt"}`
	keyOfFirst := func(spec [2]string) string {
		p := motorcyclePlan(t, spec[0], spec[1])
		return record.PosteriorKey(p, p.Entries[0].Posterior)
	}
	for _, c := range []struct {
		one, other [2]string
		equal      bool
	}{
		{[2]string{``, gibbs}, [2]string{`"lengthscale": 2`, gibbs + "," + site}, true},
		{[2]string{``, gibbs}, [2]string{``, site}, false},
		{[2]string{`"noise": 9`, gibbs}, [2]string{`"noise": 9`, site}, true},
		{[2]string{`"noise": 9`, site}, [2]string{`"noise": 8`, site}, false},
		{[2]string{``, site}, [2]string{`"noise": 8`, siteWithNoise}, true},
		{[2]string{``, site}, [2]string{`"theta_prior": {"sd": [1, 1, 0.1]}`, site}, false},
		{[2]string{`"lengthscales": "each"`, gibbs}, [2]string{`"lengthscales": [3]`, gibbs}, true},
		{[2]string{`"lengthscales": [2]`, `{"name": "pcn"}`}, [2]string{`"lengthscales": [3]`, `{"name": "pcn"}`}, false},
	} {
		if one, other := keyOfFirst(c.one), keyOfFirst(c.other); (one == other) != c.equal {
			t.Errorf("%q has the key %s, and %q has %s", c.one, one, c.other, other)
		}
	}
}
