package model_test

import (
	"math"
	"slices"
	"testing"

	"gradlab/internal/engine/model"
	"gradlab/internal/linalg"
	"gradlab/internal/testkit"
)

// dividedGrid is a square grid, with each axis divided by its own number.
func dividedGrid(side int, across, down float64) linalg.Dense {
	inputs := linalg.NewDense(side*side, 2)
	for i := range inputs.Rows {
		copy(inputs.Row(i), []float64{float64(i/side) / across, float64(i%side) / down})
	}
	return inputs
}

func regressionWith(t *testing.T, c model.Covariance, inputs linalg.Dense) *model.Model {
	return testkit.Must(model.New(model.Problem{
		Inputs: inputs, Covariance: c, Family: model.Families[0],
		Observations: model.Observations{Y: make([]float64, inputs.Rows), Parameters: map[string]float64{"noise": 1}},
	}, model.Decompose))(t)
}

func TestALengthscaleForEachInputDividesThatInput(t *testing.T) {
	const side = 12
	structures := map[string]bool{}
	for _, kernel := range model.KernelsForTests {
		for _, each := range [][]float64{{1, 3}, {2, 2}, {90, 300}} {
			m := regressionWith(t, model.NewCovariance(model.Term{Kernel: kernel, Lengthscales: each, Variance: 1.5}), dividedGrid(side, 1, 1))
			if kernel.Is(model.Periodic) { // whose lengthscale has no units
				continue
			}
			want := model.NewCovariance(model.Term{Kernel: kernel, Lengthscale: 1, Variance: 1.5}).Matrix(dividedGrid(side, each[0], each[1]), nil)
			for i, got := 0, m.Covariance.Matrix(m.Inputs, nil); i < want.Rows; i++ {
				if !slices.EqualFunc(got.Row(i), want.Row(i), func(a, b float64) bool { return testkit.Near(a, b, 1e-11) }) {
					t.Fatalf("%s with %v: row %d of C is wrong", kernel.Name, each, i)
				}
			}
			if worst := priorError(m); !testkit.Near(worst, 0.0, 1e-6) {
				t.Errorf("%s with %v, as %s: C is off by %g", kernel.Name, each, m.Prior.Structure, worst)
			}
			structures[m.Prior.Structure] = true
		}
	}
	if len(structures) != 3 {
		t.Errorf("only these routes were taken: %v", structures)
	}
}

func TestALengthscaleForEachInputPredictsAsDividedInputsDo(t *testing.T) {
	x, theta := []float64{0.3, -1, 0.6, 0.1, 0.9}, []float64{2 * math.Log(0.7), 2 * math.Log(3), math.Log(1.5)}
	for _, kernel := range model.KernelsForTests {
		if kernel.Is(model.Periodic) || kernel.Is(model.Linear) { // x is not in the span of their priors
			continue
		}
		all, divided := dividedGrid(3, 1, 1), dividedGrid(3, 0.7, 3)
		m := regressionWith(t, model.NewCovariance(model.Term{Kernel: kernel, Lengthscales: []float64{0.7, 3}, Variance: 1.5}), all.RowRange(0, 5))
		plain := regressionWith(t, model.NewCovariance(model.Term{Kernel: kernel, Lengthscale: 1, Variance: 1.5}), divided.RowRange(0, 5))
		mean, sd := plain.Conditional([][]float64{x}, false, nil, nil)(divided.RowRange(5, 6))
		for _, thetas := range [][][]float64{nil, {theta}} {
			means, sds := m.Conditional([][]float64{x}, false, thetas, nil)(all.RowRange(5, 6))
			if !testkit.Near(means.Row(0)[0], mean.Row(0)[0], 1e-5) || !testkit.Near(sds.Row(0)[0], sd.Row(0)[0], 1e-5) {
				t.Errorf("%s at θ = %v predicts %v ± %v, want %v ± %v", kernel.Name, thetas, means.Row(0), sds.Row(0), mean.Row(0), sd.Row(0))
			}
		}
	}
}

func TestTheGradientHasAnElementForEachInput(t *testing.T) {
	z, theta := []float64{0.3, -1, 0.6, 0.1, 0.9, 2, -0.4}, model.Theta{-0.3, 1.2, 0.4}
	for _, kernel := range model.KernelsForTests {
		m := regressionWith(t, model.NewCovariance(model.Term{Kernel: kernel, Lengthscales: []float64{1, 1}, Variance: 1}), dividedGrid(3, 1, 1).RowRange(0, len(z)))
		density := func(j int, by float64) float64 {
			moved := slices.Clone(theta)
			moved[j] += by
			_, k, _ := m.NewFactors(nil).At(moved, 0.7).Both()
			return model.LogDensity(k, z)
		}
		factors := m.NewFactors(nil).At(theta, 0.7)
		factors.Both()
		for j, got := range factors.Gradient(z) {
			if want := (density(j, 1e-5) - density(j, -1e-5)) / 2e-5; !testkit.Near(got, want, 1e-6) {
				t.Errorf("%s: element %d is %v, want %v", kernel.Name, j, got, want)
			}
		}
	}
}
