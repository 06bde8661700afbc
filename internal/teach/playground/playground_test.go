package playground

import (
	"math"
	"net/url"
	"reflect"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"gradlab/internal/engine/diag"
	"gradlab/internal/engine/sampler"
	"gradlab/internal/linalg"
	"gradlab/internal/script"
	"gradlab/internal/testkit"
	"gradlab/internal/viz"
)

func groundOf(t *testing.T, query string) *Ground {
	return New(testkit.Must(url.ParseQuery(query))(t), nil)
}

func ourSamplers() []string {
	return slices.DeleteFunc(SideControls("left")[0].Options, func(name string) bool { return name == script.Name })
}

func playerOf(t *testing.T, g *Ground) player { return testkit.Must(g.player("left"))(t) }

func TestAProposalsEllipseIsItsShrinkageCurves(t *testing.T) {
	for _, name := range []string{"mgrad", "pcn", "cnl", "mmala", "rwm"} {
		g := groundOf(t, "step=7&left="+name)
		p, scene := playerOf(t, g), testkit.Must(g.Scene("left"))(t)
		for k, gamma := range g.model.Gamma {
			axis := scene.Proposal.Axes[k]
			if got, want := linalg.Dot(axis[:], axis[:]), p.sampler.Shrinkage.Variance(gamma, p.delta, p.options); !testkit.Near(got, want, 1e-12) {
				t.Errorf("%s proposes with variance %v, and its curve says %v", name, got, want)
			}
		}
	}
}

func TestARegressionsTruthIsTheClosedForm(t *testing.T) {
	g := groundOf(t, "y1=1&y2=-2&log_noise=-0.5&correlation=0.8")
	mean, variance := testkit.ExactRegression(t, g.model.Problem, 1)
	for axis, m := range g.truth.Marginals {
		gotMean, gotVariance := stat.PopMeanVariance(m.At, m.Height)
		reach := 0.0
		for _, point := range g.truth.Contours[1][0] {
			reach = max(reach, point[axis]-mean[axis])
		}
		if !testkit.Near(gotMean, mean[axis], 1e-5) || !testkit.Near(gotVariance, variance[axis], 1e-5) || !testkit.Near(reach, 2*math.Sqrt(variance[axis]), 2e-3) {
			t.Errorf("x%d has the mean %v and the variance %v, and its outer contour reaches %v", axis+1, gotMean, gotVariance, reach)
		}
		if area := floats.Sum(m.Height) * (m.At[1] - m.At[0]); !testkit.Near(area, 1.0, 1e-12) {
			t.Errorf("its density has the area %v", area)
		}
	}
}

func TestChainsAgreeWithTheSkewedPosteriors(t *testing.T) {
	for _, query := range []string{"likelihood=logistic", "likelihood=poisson", "likelihood=poisson&count1=20&count2=0&correlation=0.99"} {
		for _, name := range []string{"rwm", "nuts", "split-hmc"} {
			g := groundOf(t, query+"&left="+name)
			p := playerOf(t, g)
			p.delta = math.Pow(10, g.Tuned("left"))
			scene := p.play(20000)
			if miss := scene.MeanAlpha - p.sampler.Target; !(math.Abs(miss) < 0.12) && name != "split-hmc" {
				t.Errorf("%s on %s is tuned to accept %v", name, query, scene.MeanAlpha)
			}
			for power := 1.0; power <= 3; power++ {
				var draws, exact []float64
				for _, point := range scene.Path[500:] {
					draws = append(draws, math.Pow(point[0]-g.truth.Mean[0], power))
				}
				for _, x := range g.truth.Marginals[0].At {
					exact = append(exact, math.Pow(x-g.truth.Mean[0], power))
				}
				got, sd := stat.MeanStdDev(draws, nil)
				if want := stat.Mean(exact, g.truth.Marginals[0].Height); !testkit.Near(got, want, 4.5*sd/math.Sqrt(new(diag.Workspace).Geyer(draws))) {
					t.Errorf("%s on %s: moment %v is %v, not %v", name, query, power, got, want)
				}
			}
		}
	}
}

func TestATreesTrailIsOneLeapfrogPath(t *testing.T) {
	g := groundOf(t, "left=nuts&log_delta_left=-1.2")
	p, exact := playerOf(t, g), newPosterior(g.model)
	for steps := 1; steps <= 12; steps++ {
		scene := p.play(steps)
		if !slices.Contains(scene.Trail, scene.Path[steps]) || len(scene.Trail) < 4 {
			t.Errorf("step %d is not among its %d points", steps, len(scene.Trail))
		}
		// On whitened coordinates, a leapfrog path's second difference is δ² C ∇log π.
		for i := 1; i+1 < len(scene.Trail); i++ {
			x := scene.Trail[i]
			bend := scene.Trail[i-1].Plus(scene.Trail[i+1]).Minus(x.Times(2)).Times(1 / (p.delta * p.delta))
			const h = 1e-4
			slope := (exact.logDensity(x.Plus(viz.Point{h, 0})) - exact.logDensity(x.Minus(viz.Point{h, 0}))) / (2 * h)
			if got := floats.Dot(exact.precision[0][:], bend[:]); !testkit.Near(got, slope, 1e-5) {
				t.Fatalf("step %d bends by %v at point %d, not %v", steps, got, i, slope)
			}
		}
	}
}

func TestASplitPathsTrailIsAnOrbitOfThePosterior(t *testing.T) {
	// Large counts are nearly Gaussian, so their kicks are small.
	for query, tolerance := range map[string]float64{"likelihood=gaussian": 1e-9, "likelihood=poisson&count1=20&count2=20": 0.3} {
		g := groundOf(t, "left=split-hmc&step=5&log_delta_left=-0.3&"+query)
		scene, mode := testkit.Must(g.Scene("left"))(t), newPosterior(g.model).laplace().Centre
		trail, centre := scene.Trail, scene.Path[0]
		length := func(p viz.Point) float64 { return math.Hypot(p[0], p[1]) }
		if len(trail) < 18 || trail[0] != scene.Path[4] || !(length(trail[len(trail)-1].Minus(scene.Path[5])) < 1e-12) || !(length(centre.Minus(mode)) < tolerance/10) {
			t.Errorf("%s: it turns about %v, not %v, through %v", query, centre, mode, trail)
		}
		// An orbit has no corner: it bends only towards its centre, by the square of a piece's angle.
		for i := 1; i+1 < len(trail); i++ {
			bend, stride := trail[i-1].Plus(trail[i+1]).Minus(trail[i].Times(2)), length(trail[i+1].Minus(trail[i]))
			if excess := length(bend) - 0.08*0.08*length(trail[i].Minus(centre)); !(excess < tolerance*stride) {
				t.Errorf("%s: the trail has a corner at point %d", query, i)
			}
		}
	}
}

func TestOnlyASamplerThatUsesTheGradientIsDrawnWithIt(t *testing.T) {
	for _, name := range ourSamplers() {
		// The data change nothing but f and its gradient, so a blind sampler's first proposal stays where it was.
		here, there := playerOf(t, groundOf(t, "left="+name)).play(1), playerOf(t, groundOf(t, "y1=-2&left="+name)).play(1)
		d, _ := sampler.Find(name)
		if blind := reflect.DeepEqual(here.Visited[0], there.Visited[0]); blind != d.Blind || (here.Gradient != nil) != (!blind && here.Trail == nil) {
			t.Errorf("%s: blind is %v, and it is drawn with %v", name, blind, here.Gradient)
		}
	}
}

func TestEverySamplerHasASceneAtTheEndsOfTheSliders(t *testing.T) {
	for _, l := range Likelihoods {
		for _, name := range ourSamplers() {
			for _, end := range []string{"-99", "99"} {
				query := url.Values{"left": {name}, "log_delta_left": {end}, "likelihood": {l.Family}}
				for _, c := range slices.Concat(l.Controls, Centre, []viz.Control{Correlation, Exponent, Zoom, Seed, Step, shape}) {
					query.Set(c.Name, end)
				}
				if f := New(query, nil).Figure("left"); len(f.Marks) < 8 || f.Note == "" || len(f.JSON()) < 1000 {
					t.Errorf("%s on %s at %s: %s", name, l.Family, end, f.JSON())
				}
			}
		}
	}
}

func TestADeltaAboveItsCapRunsAtTheCapAndNoLower(t *testing.T) {
	for _, likelihood := range LikelihoodControl().Options {
		p := playerOf(t, groundOf(t, "left=split-hmc&likelihood="+likelihood))
		pathAt := func(delta float64) []viz.Point {
			p.delta = delta
			return p.play(50).Path
		}
		largest, exact := p.sampler.LargestDelta(p.model), p.model.Quadratic() // an exact path is the same however it is cut
		if !slices.Equal(pathAt(100), pathAt(largest)) || (!exact && slices.Equal(pathAt(100), pathAt(0.9*largest))) || exact != (largest == math.Pi/2) {
			t.Errorf("with %s, the cap is not %g", likelihood, largest)
		}
	}
}
