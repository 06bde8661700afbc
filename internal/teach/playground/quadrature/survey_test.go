package quadrature

import (
	"errors"
	"math"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"gradlab/internal/script/density"
	"gradlab/internal/testkit"
	"gradlab/internal/viz"
)

func survey(t testing.TB, formula string, hints ...float64) (*Survey, error) {
	return Of(testkit.Must(density.Target("def log_density(a, b):\n    return "+formula+"\n"))(t), Options{Hints: hints})
}

func normal(mean, sd float64) func(float64) float64 { return distuv.Normal{Mu: mean, Sigma: sd}.CDF }

func uniform(low, high float64) func(float64) float64 { return distuv.Uniform{Min: low, Max: high}.CDF }

// funnelCDF is that of a, by a sum over b.
func funnelCDF(a float64) (sum float64) {
	const step = 0.01
	for b := -24.0; b < 24; b += step {
		sum += step * distuv.Normal{Sigma: 3}.Prob(b) * normal(0, math.Exp(b/2))(a)
	}
	return sum
}

const funnel = "-b**2/18 - a**2*exp(-b)/2 - b/2"

func TestMarginalsAreTheKnownOnes(t *testing.T) {
	cauchy := func(x float64) float64 { return 0.5 + math.Atan(x)/math.Pi }
	arcsine := func(x float64) float64 { return 0.5 + math.Asin(max(-1, min(1, x/3)))/math.Pi }
	semicircle := func(x float64) float64 { return distuv.Beta{Alpha: 1.5, Beta: 1.5}.CDF((x + 1) / 2) }
	for _, c := range []struct {
		name, formula string
		a, b          func(float64) float64
		hints         []float64
		// most is the largest error in a distribution function. A tenth of a percent cannot be seen.
		most   float64
		caveat string
	}{
		{name: "funnel", formula: funnel, a: funnelCDF, b: normal(0, 3), most: 1e-3},
		{name: "far and narrow", formula: "-((a-31415.9)/0.002)**2/2 - ((b+777)/40)**2/2", a: normal(31415.9, 0.002), b: normal(-777, 40), most: 1e-3},
		{name: "wide", formula: "-(a**2 + b**2)/2e8 - 5000", a: normal(0, 1e4), b: normal(0, 1e4), most: 1e-3},
		{name: "correlated", formula: "-(a-20)**2/2 - (b-a)**2/0.02", a: normal(20, 1), b: normal(20, math.Sqrt(1.01)), most: 1e-3},
		{name: "heavy tails", formula: "-log(1+a**2) - log(1+b**2)", a: cauchy, b: cauchy, most: 2e-3},
		{name: "NaN below zero", formula: "2*log(a) - a - abs(b)", a: distuv.Gamma{Alpha: 3, Beta: 1}.CDF, b: distuv.Laplace{Scale: 1}.CDF, most: 1e-3, caveat: "NaN"},
		{name: "a pole", formula: "-log(a)/2 - a - b**2/2 if a > 0 else -inf", a: distuv.Gamma{Alpha: 0.5, Beta: 1}.CDF, b: normal(0, 1), most: 2e-3},
		{name: "a far box", formula: "0 if 100 < a < 101 and -41 < b < -40.5 else -inf", a: uniform(100, 101), b: uniform(-41, -40.5), hints: []float64{100, 101, 41, 40.5}, most: 2e-3},
		{name: "a disc", formula: "0 if a**2 + b**2 < 1 else -inf", a: semicircle, b: semicircle, most: 2e-3},
		{name: "a thin ring", formula: "-(sqrt(a**2 + b**2) - 3)**2/2/0.03**2", a: arcsine, b: arcsine, most: 0.02}, // the arcsine is only its limit
		{
			name: "a far and narrow second mode", formula: "logaddexp(-(a**2 + b**2)/2, -((a-70)**2 + (b-13)**2)/2e-4 + log(1e4))", hints: []float64{70, 13}, most: 1e-3,
			a: func(x float64) float64 { return (normal(0, 1)(x) + normal(70, 0.01)(x)) / 2 },
			b: func(x float64) float64 { return (normal(0, 1)(x) + normal(13, 0.01)(x)) / 2 },
		},
	} {
		t.Run(c.name, func(t *testing.T) {
			testkit.SkipUnlessChosen(t, c.name, "funnel", "far and narrow", "a far box", "NaN below zero", "a far and narrow second mode")
			s, worst := testkit.Must(survey(t, c.formula, c.hints...))(t), 0.0
			for axis, cdf := range []func(float64) float64{c.a, c.b} {
				m := s.Marginals[axis]
				below := cdf(m.At[0])
				for i := 1; i < len(m.At); i++ {
					if below += (m.At[i] - m.At[i-1]) * (m.Height[i-1] + m.Height[i]) / 2; i%5 == 0 {
						worst = max(worst, math.Abs(below-cdf(m.At[i])))
					}
				}
				if held := cdf(s.High[axis]) - cdf(s.Low[axis]); !(held > 0.9) {
					t.Errorf("its box holds %v along axis %d", held, axis)
				}
			}
			t.Logf("%.2g with %d by %d lines", worst, len(s.grid.lines[0]), len(s.grid.lines[1]))
			if said := strings.Join(s.Caveats, " "); !(worst < c.most) || (said == "") != (c.caveat == "") || !strings.Contains(said, c.caveat) {
				t.Errorf("it is off by %v, and says %q", worst, said)
			}
			if math.IsInf(s.grid.logAt(s.Start), -1) {
				t.Errorf("it starts at %v, where there is no mass", s.Start)
			}
		})
	}
}

// area is positive within a loop that runs anticlockwise.
func area(contour viz.Contour) (sum float64) {
	for _, loop := range contour {
		for i, p := range loop[1:] {
			sum += (loop[i][0]*p[1] - loop[i][1]*p[0]) / 2
		}
	}
	return sum
}

func TestContoursHoldTheirShares(t *testing.T) {
	gaussian, ring := testkit.Must(survey(t, "-(a**2 + b**2)/2"))(t), testkit.Must(survey(t, "-(sqrt(a**2 + b**2) - 3)**2/2/0.2**2"))(t)
	for k, share := range Shares {
		if held := 1 - math.Exp(-area(gaussian.Contours[k])/(2*math.Pi)); !testkit.Near(held, share, 3e-3) {
			t.Errorf("a Gaussian's contour holds %v, not %v", held, share)
		}
		// The inner loop is a hole, so the area is that of a band.
		halfWidth := area(ring.Contours[k]) / (4 * math.Pi * 3)
		if held := 2*normal(0, 0.2)(halfWidth) - 1; len(ring.Contours[k]) != 2 || !testkit.Near(held, share, 3e-3) {
			t.Errorf("a ring's contour has %d loops and holds %v, not %v", len(ring.Contours[k]), held, share)
		}
	}
}

func TestItSaysWhatItCannotMeasure(t *testing.T) {
	for formula, want := range map[string]string{
		"0": "cannot be normalised", "a": "cannot be normalised", "-a**2": "cannot be normalised", "a**2 + b**2": "cannot be normalised",
		"exp(a) - b**2": "cannot be normalised", "-(a - 2.3*b)**2": "cannot be normalised", "-log(1 + a**2 + b**2)": "cannot be normalised",
		"-(a - 3e6)**2 - b**2": "beyond a million", "0 if a > 50 else -inf": "cannot be normalised",
		"-log(a**2 + b**2) - a**2 - b**2": "no finite total", "-a**2/2 - (b - sin(3*a))**2/1e-7": "too fine",
	} {
		t.Run(formula, func(t *testing.T) {
			testkit.SkipUnlessChosen(t, formula, "0", "-(a - 2.3*b)**2", "-log(a**2 + b**2) - a**2 - b**2")
			s := testkit.Must(survey(t, formula))(t)
			if said := strings.Join(s.Caveats, " "); !strings.Contains(said, want) || math.IsInf(s.grid.logAt(s.Start), -1) || !(s.High[0] > s.Low[0]) {
				t.Errorf("it starts at %v, and says %q", s.Start, said)
			}
		})
	}
	if _, err := survey(t, "log(-1 - a**2)"); !errors.Is(err, ErrNoMass) {
		t.Errorf("a density that is nowhere gives %v", err)
	}
}

func BenchmarkSurvey(b *testing.B) {
	for b.Loop() {
		testkit.Must(survey(b, funnel))(b)
	}
}
