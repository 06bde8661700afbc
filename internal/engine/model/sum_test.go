package model_test

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"

	"gradlab/internal/engine/model"
	"gradlab/internal/linalg"
	"gradlab/internal/testkit"
)

func points(rows ...[]float64) linalg.Dense {
	m := linalg.NewDense(len(rows), len(rows[0]))
	for i, row := range rows {
		copy(m.Row(i), row)
	}
	return m
}

func TestKernelsHaveTheirTextbookValues(t *testing.T) {
	inputs, degree := points([]float64{179, 60}, []float64{-179, 58}), math.Pi/180
	// The chord between the two, in degrees, by the haversine formula.
	chord := 2 * math.Sqrt(math.Pow(math.Sin(degree), 2)*(1+math.Cos(60*degree)*math.Cos(58*degree))) / degree
	globe := model.Space{Globe: &model.Globe{Longitude: model.Angle{Input: 0, PerUnit: degree}, Latitude: model.Angle{Input: 1, PerUnit: degree}}}
	linear := model.Term{Kernel: model.Linear, Lengthscales: []float64{100, 4}, Variance: 3, Space: model.Space{Centre: []float64{9, 50}}}
	periodic := model.Term{Kernel: model.Periodic, Lengthscale: 0.8, Variance: 2, Period: 7, Along: 1}
	ofLinear, ofPeriodic := 3*(1+1.7*-1.88+2.5*2), 2*math.Exp(-2*math.Pow(math.Sin(math.Pi*2/7), 2)/0.64)
	for _, c := range []struct {
		model.Terms
		want float64
	}{
		{model.Terms{linear}, ofLinear},
		{model.Terms{periodic}, ofPeriodic},
		{model.Terms{periodic, linear}, ofPeriodic + ofLinear},
		{model.Terms{{Kernel: model.Exponential, Lengthscale: 5, Variance: 1, Space: globe}}, math.Exp(-chord / 5)},
		{model.Terms{{Kernel: model.SquaredExponential, Lengthscales: []float64{model.Idle, 2}, Variance: 1}}, math.Exp(-0.5)},
	} {
		quick, row := 0.0, make([]float64, 2)
		for _, term := range c.Terms {
			term.On(inputs).Row(row, 0)
			quick += row[1]
		}
		if got := model.NewCovariance(c.Terms...).Matrix(inputs, nil).Row(0)[1]; !testkit.Near(got, c.want, 1e-10) || !testkit.Near(quick, c.want, 1e-10) {
			t.Errorf("%s gives %v, and for a fit %v; want %v", c.Sum(), got, quick, c.want)
		}
	}
}

func TestASumIsReadAndAWrongOneRefused(t *testing.T) {
	for sum, want := range map[string]string{"se+linear": "se+linear", "se linear": "se+linear", " periodic + se": "periodic+se", "se+": "", "rbf": "", "se+se+se+se+se": ""} {
		if kernels, err := model.KernelsOf(sum); model.SumOf(kernels) != want || (err != nil) != (want == "") {
			t.Errorf("%q gives %q and %v", sum, model.SumOf(kernels), err)
		}
	}
}

// That holds in the factors, their gradient and predictions, wherever in the sum θ's term is.
func TestThetaLeavesTheOtherTermsAsTheyAre(t *testing.T) {
	all, x := scattered(8, 2, 3), []float64{0.3, -1, 0.6, 0.1, 0.9, 2, -0.4}
	for place, theta := range []model.Theta{{-1, 0.4}, {-1, -2, 0.4}, {-1, 0.4}} {
		term := model.Term{Kernel: model.Matern32, Lengthscale: 9, Variance: 9}
		if len(theta) > 2 {
			term.Lengthscales = []float64{9, 9}
		}
		fixed := model.Terms{{Kernel: model.Linear, Lengthscale: 0.5, Variance: 2}, {Kernel: model.Periodic, Lengthscale: 1, Variance: 1, Period: 0.3}}
		c := model.Covariance{Terms: slices.Insert(fixed, place, term), ThetaTerm: place}
		m := regressionWith(t, c, all.RowRange(0, 7))
		density := func(theta model.Theta) float64 {
			_, k, _ := m.NewFactors(nil).At(theta, 0.7).Both()
			return model.LogDensity(k, x)
		}
		factors := m.NewFactors(nil).At(theta, 0.7)
		factors.Both()
		for j, got := range factors.Gradient(x) {
			moved := slices.Clone(theta)
			moved[j] += 1e-6
			if want := (density(moved) - density(theta)) / 1e-6; !testkit.Near(got, want, 1e-4) {
				t.Errorf("at %v, element %d of the gradient is %v, want %v", theta, j, got, want)
			}
		}

		term.Lengthscales, term.Variance = []float64{math.Exp(theta[0] / 2), math.Exp(theta[len(theta)-2] / 2)}, math.Exp(0.4)
		plain := testkit.Mat(model.NewCovariance(append(c.Fixed(), term)...).Matrix(all, nil))
		var weights mat.VecDense
		testkit.Must(0, weights.SolveVec(plain.Slice(0, 7, 0, 7), mat.NewVecDense(7, mat.Row(nil, 7, plain)[:7])))(t)
		means, _ := m.Conditional([][]float64{x}, false, [][]float64{theta}, nil)(all.RowRange(7, 8))
		if want := mat.Dot(&weights, mat.NewVecDense(7, x)); !testkit.Near(means.Row(0)[0], want, 1e-5) {
			t.Errorf("at %v it predicts %v, want %v", theta, means.Row(0)[0], want)
		}
	}
}
