package plan_test

import (
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"gradlab/internal/datasets"
	"gradlab/internal/plan"
	"gradlab/internal/testkit"
)

func TestADialTurnsOneNumberAndLeavesTheRest(t *testing.T) {
	spec := testkit.Must(plan.ParseSpec([]byte(`{"dataset": "ripley", "model": {"lengthscales": [2, 1e30]}, "samplers": [{"name": "pcn"}]}`)))(t)
	base := testkit.Must(plan.Check(spec, nil))(t)
	m := testkit.Must(base.Turned(map[string]float64{"lengthscale": 1.0 / 3, "noise": 10}))(t).Spec.Model
	if !slices.Equal(m.Lengthscales.Values, []float64{0.667, 1e30}) || *m.Variance != *base.Spec.Model.Variance || len(m.Parameters) > 0 || plan.LengthscaleDial.Of(base.Spec.Model) != 2 {
		t.Errorf("got %+v, with %v", m, m.Lengthscales)
	}
}

func TestAMergedGridIsTheDataSetOfThatSide(t *testing.T) {
	merged, coarse := resolve(t, `{"dataset": "cox-64", "grid": 32, "samplers": [{"name": "pcn"}]}`).Data, testkit.Must(datasets.Load("cox-32"))(t)
	if !slices.Equal(merged.Y, coarse.Y) || !floats.EqualApprox(merged.Exposure, coarse.Exposure, 1e-15) || !slices.Equal(merged.Scaled.Data, coarse.Scaled.Data) {
		t.Error("cox-64 on a grid of 32 is not cox-32")
	}
	for spec, cause := range map[string]string{`"dataset": "cox-32", "grid": 12`: "and 32, not 12", `"dataset": "cox-32", "grid": 0`: "divides", `"dataset": "pima", "grid": 2`: "point pattern"} {
		_, err := planText(`{` + spec + `, "samplers": [{"name": "pcn"}]}`)
		testkit.ExpectError(t, spec, err, cause)
	}
}
