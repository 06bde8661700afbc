package viz

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"

	"gradlab/internal/script/exactness"
	"gradlab/internal/testkit"
)

// shiftedDraws has a standard normal for its exact density.
func shiftedDraws(shift float64, exact bool) exactness.Result {
	d := exactness.Drift{Quantity: "w[0]", Direction: "too high", Steps: 10, Grid: floats.Span(make([]float64, 121), -6, 6)}
	d.Density = mapped(d.Grid, distuv.UnitNormal.Prob)
	for i := range 1000 {
		d.Draws = append(d.Draws, shift+distuv.UnitNormal.Quantile((float64(i)+0.5)/1000))
	}
	return exactness.Result{Exact: &exact, Drift: d}
}

func TestTheDriftsBarsAreADensity(t *testing.T) {
	f := Drift(shiftedDraws(0, true))
	bars := f.Marks[0]
	for i := 0; i < len(bars.X); i += 2 {
		if middle := (bars.X[i] + bars.X[i+1]) / 2; !testkit.Near(bars.Y[i+1], distuv.UnitNormal.Prob(middle), 0.01) {
			t.Errorf("the bar at %.2f is %.3f high", middle, bars.Y[i+1])
		}
	}
	testkit.ExpectText(t, "a pass", f.Note, "Nothing drifts", "1,000 chains after 10 steps")
}

func TestTheDriftSaysWhatCannotBeSeen(t *testing.T) {
	flown := shiftedDraws(4, false)
	copy(flown.Drift.Draws, slices.Repeat([]float64{math.NaN(), math.Inf(1), 1e200, -1e200}, 100))
	f := Drift(flown)
	if testkit.ExpectText(t, "chains that flew off", f.Note, "too high", "off the scale"); !(f.X.Min < -3 && f.X.Max > 6 && f.X.Max < 8) {
		t.Errorf("the axis is %+v", f.X)
	}
	testkit.ExpectText(t, "a slight drift", Drift(shiftedDraws(0.02, false)).Note, "too slight to see")
	if Drift(exactness.Result{}).Empty == "" {
		t.Error("a sampler that was not checked has a figure")
	}
}
