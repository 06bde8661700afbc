package sampler

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"gradlab/internal/engine/adapt"
	"gradlab/internal/engine/model"
	"gradlab/internal/engine/random"
	"gradlab/internal/testkit"
)

// Draw θ and x from the prior and y given x, and then x is an exact draw from the posterior given y. An exact sampler
// leaves it one, so after some steps θ, x and y still have their joint distribution (Geweke, 2004).
func TestEverySamplerKeepsTheJointDistribution(t *testing.T) {
	testkit.Long(t)
	for _, d := range All {
		t.Run(d.Name, func(t *testing.T) {
			repeats := testkit.Size(1000, 4000)
			if proofs[d.Name] == byInvariance {
				repeats *= testkit.Size(6, 10)
			}
			source, samples, moved := random.New(1, d.Name, 0), map[string][]float64{}, 0
			for range repeats {
				normals, hasMoved := stepFromTheJoint(t, d, &source)
				for name, z := range normals {
					samples[name] = append(samples[name], z)
				}
				if hasMoved {
					moved++
				}
			}
			if moved < repeats/2 {
				t.Errorf("only %d of %d chains moved, which proves little", moved, repeats)
			}
			standardError := 1 / math.Sqrt(float64(repeats))
			for name, values := range samples {
				mean, variance := stat.MeanVariance(values, nil)
				if !testkit.Near(mean, 0.0, 4.5*standardError) || !testkit.Near(variance, 1.0, 4.5*math.Sqrt2*standardError) {
					t.Errorf("%s has mean %.4f and variance %.4f, and should be standard normal", name, mean, variance)
				}
			}
		})
	}
}

// stepFromTheJoint returns values that are standard normal under the joint distribution.
func stepFromTheJoint(t *testing.T, d Definition, source *random.Source) (normals map[string]float64, moved bool) {
	const noiseSD, steps = 0.8, 5
	problem := model.Problem{
		Inputs: testkit.Line(0, 1.1, 2), Covariance: model.NewCovariance(model.Term{Kernel: model.Kernels[0], Lengthscale: 1, Variance: 1}), Family: model.Families[0],
		Observations: model.Observations{Y: make([]float64, 3), Parameters: map[string]float64{"noise": noiseSD * noiseSD}},
	}
	m := testkit.Must(model.New(problem, model.Decompose))(t)
	options := Options{Lambda: m.Lambda, ThetaStart: model.Theta{0, 0}, ThetaPrior: ThetaPrior{Mean: model.Theta{0, 0}, SD: model.Theta{1, 1}}}
	w := &Walker{State: adapt.State{Delta: 0.4}, Noise: source, FromPrior: true}
	for _, adapter := range d.WarmUp(m, 0, options) {
		adapter.Start(&w.State)
	}
	d.New(m.NewUnrotatedEvaluator(nil), options).Start(w)

	y := problem.Observations.Y
	source.Normals(y)
	floats.AddScaledTo(y, w.X, noiseSD, y)
	m = testkit.Must(model.New(problem, model.Decompose))(t)
	evaluator, before := m.NewUnrotatedEvaluator(nil), w.X[1]
	if d.MovesTheta {
		w.F = evaluator.Evaluate(0, w.X, w.D)
	} else {
		evaluator.Gradients(&w.Point)
	}
	transition := d.New(evaluator, options)
	for range steps {
		transition.Step(w)
	}

	normals = map[string]float64{"x₂": w.X[1], "the second residual": (y[1] - w.X[1]) / noiseSD}
	if d.MovesTheta {
		normals["x₂"] /= math.Exp(w.Theta[1] / 2)
		normals["log ℓ²"], normals["log σ²ₓ"] = w.Theta[0], w.Theta[1]
	}
	return normals, w.X[1] != before
}
