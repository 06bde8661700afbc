package density

import (
	"fmt"
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"

	"gradlab/internal/engine/model"
	"gradlab/internal/testkit"
)

func TestLogConcavityIsSeenInAnyUnits(t *testing.T) {
	for body, want := range map[string]bool{
		"-z*z/2": true, "-abs(z)": true, "-z**4": true, "log_ndtr(z)": true, "-z - exp(-z)": true, "-maximum(0.1*z, -0.9*z)": true,
		"-z*z/2 if abs(z) < 1 else 0.5 - abs(z)": true, "-z - 2*log1p(exp(-z))": true, "-maximum(0, z)": true,
		"-log1p(z*z)": false, "-50*log1p(z*z/100)": false, "-sqrt(abs(z))": false, "logaddexp(-z*z/2, -12 - z*z/200)": false,
		"log(0.1 + 0.8*expit(z))": false, "-z*z/2 + 1.2*cos(z)": false, "-z*z/2 + (z > 1)": false, "-minimum(abs(z), 3)": false,
		"-inf if 1 < z < 2 else -z*z/2": false, "logaddexp(-(z - 3)**2, -(z + 3)**2)": false,
	} {
		for _, unit := range []float64{1e-6, 1, 1e7} {
			o := responses(0, -3.3*unit, 1000*unit)
			if body == "-z - exp(-z)" { // which overflows at the start
				o.Y[2] = 100 * unit
			}
			if got := model.LogConcave(bound(t, fmt.Sprintf("z = (y - x)/%g; return %s", unit, body), o)); got != want {
				t.Errorf("%s in units of %g: log-concave is %v", body, unit, got)
			}
		}
	}
}

func TestLogConcavityDependsOnEveryRow(t *testing.T) {
	concave := []string{example("probit"), "y*x - exp(x) - lgamma(y + 1)", "y*x - (y + 3)*logaddexp(x, 1)", "log(1 - exp(-exp(x))) if y else -exp(x)",
		"y*x - maximum(x, 0) - log1p(exp(-abs(x)))", "y*log(x + 5) - x"}
	for _, body := range logisticForms {
		concave = append(concave, body)
	}
	for _, body := range concave {
		if !model.LogConcave(bound(t, body, responses(0, 1))) {
			t.Errorf("%q is not seen to be log-concave", body)
		}
	}
	// A zero-inflated count curves upwards only where it is 0.
	const inflated = "logaddexp(-1, -exp(x)) if y == 0 else y*x - exp(x)"
	o := responses(floats.Span(make([]float64, 300), 1, 1e6)...)
	if !model.LogConcave(bound(t, inflated, o)) {
		t.Error("without a 0, it is not seen to be log-concave")
	}
	o.Y[281] = 0
	if model.LogConcave(bound(t, inflated, o)) {
		t.Error("one 0 was missed")
	}
	if model.LogConcave(bound(t, "-(y - x)**2", responses(floats.Span(make([]float64, 50_000), 0, 1)...))) {
		t.Error("log-concavity is claimed for rows that were not searched")
	}
}

func TestCurvaturesGoByTheLikelihoodsOwnWidth(t *testing.T) {
	o := responses(3, 50, 2e5)
	for body, want := range map[string]struct{ lambda, peak, weight float64 }{
		"-(y - x)**2/(2*0.01**2)": {1e4, 1e4, 1e4},
		"-abs(y - x)/20":          {1.0 / 400, 1.0 / 400, 1.0 / 400},
		"y*x - exp(x)":            {2e5 / 3, 2e5, math.E},
	} {
		l, h := bound(t, body, o).(*likelihood), make([]float64, 3)
		model.WorkingWeights(l, h, []float64{1, 1, 1})
		lambda, peak := l.PriorCurvature(100), l.PeakCurvature()
		if !testkit.Near(lambda/want.lambda, 1.0, 0.02) || !testkit.Near(peak/want.peak, 1.0, 0.02) || !testkit.Near(h[1]/want.weight, 1.0, 0.02) {
			t.Errorf("%s has λ = %v, a peak of %v and a weight of %v, want %v", body, lambda, peak, h[1], want)
		}
	}
}
