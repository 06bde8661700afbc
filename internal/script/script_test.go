package script_test

import (
	"math"
	"testing"

	"gradlab/internal/engine"
	"gradlab/internal/engine/model"
	"gradlab/internal/engine/sampler"
	"gradlab/internal/script"
	"gradlab/internal/script/examples"
	"gradlab/internal/testkit"
)

// smallModel has more rows than directions, so that x and w differ in length.
func smallModel(t testing.TB, family string) *model.Model {
	observations := model.Observations{Y: []float64{1, 0, 0, 1, 1}, Mean: 0.3, Parameters: map[string]float64{"noise": 0.5}}
	covariance := model.NewCovariance(model.Term{Kernel: model.SquaredExponential, Lengthscale: 1, Variance: 2})
	problem := model.Problem{Inputs: testkit.Line(0, 1, 1, 2, 3.5), Covariance: covariance, Family: model.FamilyNamed(family), Observations: observations}
	return testkit.Must(model.New(problem, model.Decompose))(t)
}

func TestExamplesRun(t *testing.T) {
	for _, example := range examples.Samplers {
		d := testkit.Must(script.Compile(example.Source))(t)
		e := testkit.Must(engine.NewEntry(smallModel(t, "logistic"), d, engine.Settings{Target: d.Target, BurnIn: 1000, Draws: 20000}))(t)
		c, s := e.NewStepper().Advance(e.NewChain(0), 21000)
		mean := 0.0
		for _, f := range s.F[1000:] {
			mean += f / 20000
		}
		t.Log(example.Name, e.Model.Rank(), c.Accepted, c.Learnt.Delta, c.Work, mean, c.Seconds/21000*1e6, math.Pi, sampler.Work{})
	}
}
