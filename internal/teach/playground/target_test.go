package playground

import (
	"errors"
	"math"
	"net/url"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"

	"gradlab/internal/engine/random"
	"gradlab/internal/script/syntax"
	"gradlab/internal/testkit"
	"gradlab/internal/viz"
)

func typed(formula string) string {
	return "target=typed&density=" + url.QueryEscape("def log_density(a, b):\n    return "+formula+"\n")
}

// exactDraws make a draw of each target without its density, from two normal numbers and a source of more.
var exactDraws = map[string]func(viz.Point, *random.Source) viz.Point{
	"target=banana": func(z viz.Point, _ *random.Source) viz.Point {
		return viz.Point{1.5 * z[0], 0.75*z[0]*z[0] - 1 + 0.4*z[1]}
	},
	"target=funnel": func(z viz.Point, _ *random.Source) viz.Point { return viz.Point{z[0] * math.Exp(1.5*z[1]), 3 * z[1]} },
	"target=ring": func(z viz.Point, source *random.Source) viz.Point {
		for 4*source.Uniform() > 2.5+0.2*z[0] { // a circle has mass in proportion to its radius
			source.Normals(z[:])
		}
		sin, cos := math.Sincos(2 * math.Pi * source.Uniform())
		return viz.Point{cos, sin}.Times(2.5 + 0.2*z[0])
	},
	"target=two-modes": func(z viz.Point, source *random.Source) viz.Point {
		return viz.Point{2.5, 1.2}.Times(math.Copysign(1, source.Uniform()-0.5)).Plus(z.Times(0.5))
	},
	// This one is NaN at the origin, and has an edge.
	typed("log(a-2) - a - (b-a)**2/2"): func(z viz.Point, source *random.Source) viz.Point {
		a := 2 - math.Log(source.Uniform()*source.Uniform())
		return viz.Point{a, a + z[0]}
	},
}

// Chains that start at exact draws must still have the quadrature's mass in each part of the plane, and no drift in
// their log density. They are independent, so the errors are known.
func TestEverySamplerKeepsEachTarget(t *testing.T) {
	const steps, sigmas = 6, 4.8
	chains, samplers := testkit.Size(250, 1000), []string{withScript(example("hmc")), withScript(example("barker"))}
	for _, name := range ourSamplers() {
		samplers = append(samplers, "&left="+name)
	}
	for target, draw := range exactDraws {
		t.Run(target[:min(len(target), 16)], func(t *testing.T) {
			if testing.Short() && target != "target=banana" {
				t.Skip("one target is enough for the race detector")
			}
			for _, sampler := range samplers {
				g := groundOf(t, target+sampler+"&log_delta_left=-0.7")
				if sampler == "&left=mgrad2" || sampler == "&left=agrad-u2" {
					if f := g.Figure("left"); !strings.Contains(f.Empty, "cannot run on this target") {
						t.Errorf("%s is not refused: %s", sampler, f.Note)
					}
					continue
				}
				p := playerOf(t, g)
				r, source, moved := p.begin(), random.New(1, "starts", 0), 0
				var ends []viz.Point
				var rises []float64
				for range chains {
					var z viz.Point
					source.Normals(z[:])
					start := draw(z, &source)
					r.moveTo(start)
					before := r.logDensity(start, r.walker.F)
					r.work = 0
					end := r.run(steps).Path[steps]
					ends, rises = append(ends, end), append(rises, r.logDensity(end, r.walker.F)-before)
					if end != start {
						moved++
					}
				}
				if rise, sd := stat.MeanStdDev(rises, nil); !(math.Abs(rise) < sigmas*sd/math.Sqrt(float64(chains))) || moved < chains/4 {
					t.Errorf("%s: %d chains moved, and the log density rose by %v", p.sampler.Name, moved, rise)
				}
				for _, part := range []viz.Point{{0.3, 1}, {0.55, 1}, {1, 0.3}, {1, 0.6}, {0.6, 0.45}} {
					size := g.target.High.Minus(g.target.Low)
					corner, got := g.target.Low.Plus(viz.Point{part[0] * size[0], part[1] * size[1]}), 0.0
					for _, end := range ends {
						if end[0] < corner[0] && end[1] < corner[1] {
							got += 1 / float64(chains)
						}
					}
					want := g.target.Within(viz.Point{-1e6, -1e6}, corner)
					if !testkit.Near(got, want, sigmas*math.Sqrt(want*(1-want)/float64(chains))+2/float64(chains)) {
						t.Errorf("%s has %v below %v, not %v", p.sampler.Name, got, corner, want)
					}
				}
			}
		})
	}
}

func TestATargetIsTheFixedModel(t *testing.T) {
	const source = `
def step(here, delta):
    a, b = here.w[0], here.w[1]
    off = abs(here.log_density + a**4 + (b - a)**2) + abs(here.f - here.log_density - sum(here.w**2) / 2)
    off += abs(here.x[0] - a) + abs(here.x[1] - b) + sum(abs(gamma - 1)) + abs(here.gradient[1] + 2 * (b - a))
    return at(here.w + normal()), 0 if off < 1e-6 else -inf
`
	if s := testkit.Must(groundOf(t, typed("-a**4 - (b-a)**2")+"&step=20"+withScript(source)).Scene("left"))(t); s.Acceptances != 20 {
		t.Errorf("only %d of its points are as a script is told: %v", s.Acceptances, s.Failure)
	}
}

func TestDivergencesAreInTheFunnelsNeck(t *testing.T) {
	for _, sampler := range []string{"&left=nuts", "&left=rmhmc", withScript(example("hmc"))} {
		g := groundOf(t, "target=funnel&step=2000&log_delta_left=-0.3"+sampler)
		s, heights := testkit.Must(g.Scene("left"))(t), []float64{}
		for _, p := range s.Divergences {
			heights = append(heights, p[1])
		}
		// Leaps of 0.5 are unstable where a has an sd below 0.25, which is below b = −2.8.
		if slices.Sort(heights); len(heights) < 10 || !(heights[len(heights)/2] < -2) || !strings.Contains(g.Figure("left").Note, "of 2,000 paths diverged") {
			t.Errorf("%s diverges at %.1f: %s", s.Sampler, heights, g.Figure("left").Note)
		}
	}
	for _, query := range []string{"left=nuts", "left=rmhmc", "target=funnel&log_delta_left=2&left=mala", "target=funnel&log_delta_left=2" + withScript(example("mala"))} {
		if s := testkit.Must(groundOf(t, "step=300&"+query).Scene("left"))(t); s.Divergences != nil {
			t.Errorf("%s has %d divergences", query, len(s.Divergences))
		}
	}
}

func TestEveryTargetHasAPictureAtTheEndsOfTheSliders(t *testing.T) {
	queries := []string{typed("a"), typed("0 if 7 < a < 7.1 and 0 < b < 900 else -inf")}
	for _, target := range Targets {
		queries = append(queries, "target="+target.Name)
	}
	for _, target := range queries {
		for _, sampler := range []string{"&left=agrad-u", "&left=ellipt", "&left=nuts", "&left=split-hmc", withScript(example("hmc"))} {
			for _, end := range []string{"-99", "99"} {
				f := groundOf(t, target+sampler+"&step=8&log_delta_left="+end+"&log_zoom="+end+"&shape="+end).Figure("left")
				if text := f.Note + f.Alt; f.Empty != "" || len(f.JSON()) < 1000 || !(f.X.Min < f.X.Max && f.Y.Min < f.Y.Max) || strings.Contains(text, "NaN") || strings.Contains(text, "Inf") {
					t.Errorf("%s%.20s at %s: %s %s", target, sampler, end, f.Empty, text)
				}
			}
		}
	}
}

func TestAFarAndNarrowDensityIsFramedAndTuned(t *testing.T) {
	g := groundOf(t, typed("-((a-5000)**2 + (b+20)**2) / 2e-6")+"&left=mala&step=2000&log_delta_left=tuned")
	s, f := testkit.Must(g.Scene("left"))(t), g.Figure("left")
	if !(s.ESS() > 300 && f.X.Min > 4999.99 && f.X.Max < 5000.01) || strings.Contains(f.Note, "out") {
		t.Errorf("the ESS is %v, and it shows %v: %s", s.ESS(), f.X, f.Note)
	}
	if note := groundOf(t, "target=two-modes&x1=7&x2=1&log_zoom=0").Figure("left").Note; !strings.Contains(note, "About 50% of the target is outside") {
		t.Errorf("with one mode in sight: %s", note)
	}
	if note := groundOf(t, typed("a")+"&left=mala&step=500").Figure("left").Note; !strings.Contains(note, "x is out of sight") || !strings.Contains(note, "cannot be normalised") {
		t.Errorf("on a slope without end: %s", note)
	}
}

func TestSplitHMCFitsItsGaussianWhereverTheMassIs(t *testing.T) {
	g := groundOf(t, typed("-((a-300)/20)**2/2 - (b - a/10)**2/2")+"&left=split-hmc&step=500&log_delta_left=0")
	if s := testkit.Must(g.Scene("left"))(t); !(s.MeanAlpha > 0.95 && s.ESS() > 300) {
		t.Errorf("it accepts %v, and has the ESS %v", s.MeanAlpha, s.ESS())
	}
}

func TestADensitysFaultIsNotTheSamplers(t *testing.T) {
	for _, formula := range []string{"c", "log(-1 - a**2)"} {
		g := groundOf(t, typed(formula))
		fault, placed := errors.AsType[*syntax.Error](g.Fault)
		picture := g.Picture("left")
		if _, blamed := errors.AsType[*syntax.Error](picture.Failure); !placed || fault.Line != 2 || blamed || !strings.Contains(picture.Empty, "line 2") {
			t.Errorf("%s gives %v, and shows %q", formula, g.Fault, picture.Empty)
		}
	}
}

func TestADensityThatIsTooLongIsRefused(t *testing.T) {
	source := "def log_density(a, b):\n    total = 0\n    for i in range(1000):\n        total -= (a * sin(i) + b * cos(i)) ** 4\n    return total\n"
	if f := groundOf(t, "target=typed&density="+url.QueryEscape(source)).Figure("left"); !strings.Contains(f.Empty, "allows 6,000") {
		t.Errorf("it shows %q", f.Empty+f.Note)
	}
}

func TestOurSamplersAreNeverCutShortOnOurTargets(t *testing.T) {
	const mostLeaps = 256 // split-hmc's
	for _, target := range Targets {
		if work := int(Step.Max) * mostLeaps * (visitWork + groundOf(t, "target="+target.Name).target.work); work > mostWork {
			t.Errorf("%s may take %d", target.Name, work)
		}
	}
}
