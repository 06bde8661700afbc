package sampler

import (
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"pgregory.net/rapid"

	"gradlab/internal/engine/adapt"
	"gradlab/internal/engine/random"
	"gradlab/internal/testkit"
)

func TestCurveIsMgradAndPcnlOnTheirCurves(t *testing.T) {
	testkit.Property(t, func(t *rapid.T) {
		m, delta := smallModel(t), logUniform(t, "delta", 0.01, 1)
		for _, twin := range []Definition{mgrad, pcnl} {
			var points [][2]float64
			for _, gamma := range slices.Compact(slices.Sorted(slices.Values(m.Gamma))) {
				points = append(points, [2]float64{gamma, twin.Shrinkage.Variance(gamma, delta, Options{})})
			}
			transition := curve.New(m.NewEvaluator(nil), Options{Points: points})
			w := &Walker{State: adapt.State{}, Noise: new(random.New(1, "", 0))}
			transition.Start(w)
			for step, want := range proposals(twin, m, delta, 0) {
				transition.Step(w)
				if got := append(slices.Clone(w.Report.Proposal), w.Report.LogRatio); !floats.EqualApprox(got, want, 1e-9) {
					t.Fatalf("at step %d it proposes %v, and %s %v", step, got, twin.Name, want)
				}
			}
		}
	})
}

func TestACurveIsStraightOnLogAxesLevelBeyondItsEndsAndCapped(t *testing.T) {
	o := Options{Points: [][2]float64{{1, 0.1}, {100, 0.4}}}
	for _, c := range []struct{ gamma, delta, want float64 }{
		{10, 0, 0.2}, {1, 0, 0.1}, {100, 0, 0.4}, {1e6, 0, 0.4}, {0.5, 0, 0.1}, {0.01, 0, 0.01}, {10, 3, 0.6}, {10, 100, 10},
	} {
		if got := curve.Shrinkage.Variance(c.gamma, c.delta, o); !testkit.Near(got, c.want, 1e-12) {
			t.Errorf("at γ = %v and δ = %v, v = %v, want %v", c.gamma, c.delta, got, c.want)
		}
	}
}
