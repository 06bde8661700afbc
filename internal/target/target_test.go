package target_test

import (
	"slices"
	"testing"

	"gradlab/internal/engine/model"
	"gradlab/internal/plan"
	"gradlab/internal/target"
	"gradlab/internal/testkit"
	"gradlab/internal/testkit/fixture"
)

func motorcycle(t *testing.T, fields string) *target.Target {
	return target.Of(fixture.Plan(t, `{"dataset": "motorcycle", `+fields+`}`))
}

func TestTheIDGoesByThePosteriorAlone(t *testing.T) {
	const pcn = `"samplers": [{"name": "pcn"}]`
	ours := motorcycle(t, pcn)
	testkit.Must(0, ours.Accepts(motorcycle(t, `"samplers": [{"name": "mgrad"}], "seed": 3, "draws": 9, "model": {"noise": 500}`).ID(), true))(t)
	for _, change := range []string{`"lengthscale": 0.4001`, `"variance": 2001`, `"noise": 501`, `"prior_mean": 1`, `"kernel": "matern52"`, `"likelihood": "student"`} {
		testkit.ExpectError(t, change, ours.Accepts(motorcycle(t, pcn+`, "model": {`+change+`}`).ID(), false), "another target")
	}
	data := *ours.Data
	data.Y = slices.Clone(data.Y)
	data.Y[70]++
	other := testkit.Must(fixture.Draft(t, "{"+pcn+"}", &data).Build(model.Decompose))(t)
	testkit.ExpectError(t, "one response", ours.Accepts(target.Of(other).ID(), false), "another target")
}

func TestAnotherBasisMattersOnlyToV(t *testing.T) {
	ours := motorcycle(t, `"samplers": [{"name": "pcn"}]`)
	saved := motorcycle(t, `"samplers": [{"name": "pcn"}]`).Model.Prior.Save()
	for i := range saved.N {
		saved.Blocks[0].Double.Row(i)[3] *= -1
	}
	flipped := target.Of(testkit.Must(plan.OnPrior(ours.Given, ours.Data, testkit.Must(saved.Restore())(t)))(t))
	testkit.Must(0, ours.Accepts(flipped.ID(), false))(t)
	testkit.ExpectError(t, "v", ours.Accepts(flipped.ID(), true), "another basis")
}

func TestNumbersThatAllLearnAreNotStated(t *testing.T) {
	learnt := motorcycle(t, `"samplers": [{"name": "site-joint"}]`)
	if m := learnt.Describe(); m.Terms[0].Variance != 0 || len(m.Parameters) != 0 || m.Learning == "" {
		t.Errorf("%+v", m)
	}
	testkit.ExpectError(t, "its target", learnt.Check(), "all learn θ")
	mixed := motorcycle(t, `"samplers": [{"name": "site-joint"}, {"name": "mgrad"}]`)
	if m := mixed.Describe(); m.Terms[0].Variance != 2000 || m.Parameters["noise"] != 500 || mixed.Check() != nil {
		t.Errorf("%+v", m)
	}
}
