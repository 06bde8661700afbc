package exactness

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"reflect"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"gonum.org/v1/gonum/integrate"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"gradlab/internal/engine/model"
	"gradlab/internal/engine/random"
	"gradlab/internal/engine/sampler"
	"gradlab/internal/script"
	"gradlab/internal/script/examples"
	"gradlab/internal/script/syntax"
	"gradlab/internal/testkit"
	"gradlab/internal/turn"
)

func check(t *testing.T, source string, seed int) Result {
	t.Helper()
	r := Check(testkit.Must(script.Compile(source))(t), Options{Seed: int64(seed)})
	if r.Failure != nil {
		t.Fatal(r.Failure)
	}
	return r
}

// stepOf is a script whose step has these lines.
func stepOf(lines ...string) string {
	return "def step(here, delta):\n    " + strings.Join(lines, "\n    ") + "\n"
}

// In a study each seed has another TARGET in turn.
func TestEachMistakeIsCaughtWithItsCause(t *testing.T) {
	testkit.Long(t)
	seeds, targets := testkit.Size(1, 20), []string{"", "0.234", "0.95", "0.6", "None"}
	for _, m := range mistakes {
		t.Run(m.name, func(t *testing.T) {
			testkit.SkipUnlessChosen(t, m.name, "MALA with no q", "MALA with q upside down", "MALA with 2δ in q", "MALA that always accepts",
				"pCN with the prior twice", "pCN with too much noise", "plain HMC with a whole first kick",
				"MALA with both q added", "MALA with q thrice", "MALA whose step follows w", "walk with its sign flipped", "walk with no logarithm", "walk without the prior")
			t.Parallel()
			caught, explained := 0, 0
			for seed := range seeds {
				source := m.source
				if target := targets[seed%len(targets)]; target != "" {
					source = withTarget(source, target)
				}
				r := check(t, source, seed)
				if r.Wrong() {
					caught++
				}
				if r.Cause == m.cause {
					explained++
				} else if r.Cause != "" {
					t.Errorf("seed %d blames the wrong thing: %s", seed, r.Message)
				}
			}
			if t.Logf("caught in %d of %d, and explained in %d", caught, seeds, explained); 20*min(caught, explained) < 19*seeds {
				t.Fail()
			}
		})
	}
}

func TestRightScriptsPass(t *testing.T) {
	testkit.Long(t)
	var checks, failed atomic.Int32
	t.Cleanup(func() {
		if t.Logf("%d of %d did not pass", failed.Load(), checks.Load()); failed.Load() > 0 && 200*failed.Load() >= checks.Load() {
			t.Fail()
		}
	})
	scripts, seeds := rightScripts(), testkit.Size(1, 16)
	for i, name := range slices.Sorted(maps.Keys(scripts)) {
		t.Run(name, func(t *testing.T) {
			testkit.SkipUnlessChosen(t, name, "coordinate slice", "MALA that nearly always accepts")
			t.Parallel()
			for seed := i * seeds; seed < (i+1)*seeds; seed++ {
				checks.Add(1)
				if r := check(t, scripts[name], seed); !r.Passed() {
					failed.Add(1)
					t.Logf("seed %d: %s", seed, r.Message)
				}
			}
		})
	}
}

func TestOurOwnSamplersPass(t *testing.T) {
	testkit.Long(t)
	for _, d := range sampler.All {
		if d.MovesTheta {
			continue
		}
		t.Run(d.Name, func(t *testing.T) {
			testkit.SkipUnlessChosen(t, d.Name, "mgrad")
			t.Parallel()
			if r := Check(d, Options{}); !r.Passed() {
				t.Error(r.Message)
			}
		})
	}
}

func TestTheExamplesAreWhatTheySay(t *testing.T) {
	for _, example := range slices.Concat(examples.Samplers, examples.Broken) {
		t.Run(example.Name, func(t *testing.T) {
			testkit.SkipUnlessChosen(t, example.Name, "runaway_walk")
			t.Parallel()
			r, broken := testkit.Must(OfScript(example.Source, nil))(t), slices.Contains(examples.Broken, example)
			if r.Exact == nil || *r.Exact == broken || r.Weaker {
				t.Error(r.Message)
			}
		})
	}
}

func TestASamplerThatHardlyMovesIsToldApart(t *testing.T) {
	testkit.Long(t)
	walk := func(step string) string { return stepOf("there = at(here.w + "+step+")", "return there, "+densities) }
	for _, c := range []struct{ name, source, want string }{
		{"never accepts", stepOf("return at(here.w + normal()), -inf"), "accepts almost nothing"},
		{"always NaN", stepOf("return at(here.w + normal()), log(-delta)"), "Every ratio was NaN"},
		{"returns here", stepOf("return here, 0"), "the one that it started from"},
		{"one element", walk("sqrt(delta) * normal() * where(gamma == gamma[0], 1, 0)"), "in some directions and not in others"},
		{"one draw for all", walk("sqrt(delta) * normal(1)"), "normal(1) only one"},
		{"a hair", walk("1e-4 * normal()"), "steps are tiny"},
		{"a hair, unchecked", stepOf("return at(here.w + 1e-7 * normal()), 0"), "steps are tiny"},
		{"flips signs", walk("where(uniform() < 0.3, -2 * here.w, 0)"), "It never changes"},
		{"decides by itself", stepOf("there = at(here.w + sqrt(delta) * normal())", "return at(there.w if log(uniform(1)) < "+densities+" else here.w), 0"), "set TARGET = None"},
		{"misses its target", withTarget(edited("random_walk", densities, "minimum(0, "+densities+") - 2"), "0.8"), "Tuning shrank delta"},
	} {
		t.Run(c.name, func(t *testing.T) {
			testkit.SkipUnlessChosen(t, c.name, "always NaN", "one element")
			t.Parallel()
			r := check(t, c.source, 0)
			if testkit.ExpectText(t, c.name, r.Message, "hardly moves", c.want); r.Exact != nil || r.Drift.Draws != nil {
				t.Errorf("it has a verdict: %s", r.Message)
			}
		})
	}
}

func TestASlowSamplerThatIsWrongIsShownWrong(t *testing.T) {
	r := check(t, stepOf("return at(here.w + 0.003 * normal() * where(gamma == gamma[0], 1, 0) + 0.003), 0"), 0)
	if !r.Wrong() || r.Drift.Direction != "too high" || !strings.HasPrefix(r.Drift.Symbol, "w[") {
		t.Error(r.Message)
	}
}

func TestNaNRatiosAreReportedBesideTheVerdict(t *testing.T) {
	r := check(t, edited("timid_pcn", densities, densities+" + 0 * log(uniform(1) - 0.3)"), 0)
	if !r.Wrong() || !testkit.Near(r.NaNShare, 0.3, 0.05) || !strings.Contains(r.Message, fmt.Sprintf("%.0f%% of its ratios were NaN", 100*r.NaNShare)) {
		t.Errorf("%v: %s", r.NaNShare, r.Message)
	}
}

func TestTheDriftHasItsDirectionAndTheExactDensity(t *testing.T) {
	d := check(t, edited("timid_pcn"), 0).Drift
	if d.Symbol != "sum(w**2 / gamma)" || d.Direction != "too small" || !(stat.Mean(d.Draws, nil) < Rank-1) {
		t.Fatalf("%s is %s, with mean %v", d.Symbol, d.Direction, stat.Mean(d.Draws, nil))
	}
	for i, x := range d.Grid {
		want := 0.0
		if x > 0 {
			want = distuv.ChiSquared{K: Rank}.Prob(x)
		}
		if !testkit.Near(d.Density[i], want, 0.01) { // four standard errors, and the smoothing
			t.Errorf("the density at %.2f is %.4f, and that of χ² is %.4f", x, d.Density[i], want)
		}
	}
	if total := integrate.Trapezoidal(d.Grid, d.Density); !testkit.Near(total, 1.0, 0.005) {
		t.Errorf("the density adds up to %v", total)
	}
}

// costed is a sampler that says that each step took so much, and counts them.
func costed(d sampler.Definition, evaluations, operations int, steps *int) sampler.Definition {
	plain := d.New
	d.New = func(ev *model.Evaluator, o sampler.Options) sampler.Transition {
		return costly{plain(ev, o), evaluations, operations, steps}
	}
	return d
}

type costly struct {
	sampler.Transition
	evaluations, operations int
	steps                   *int
}

func (c costly) Step(w *sampler.Walker) {
	c.Transition.Step(w)
	w.Report.Evaluations, w.Report.Operations = c.evaluations, c.operations
	*c.steps++
}

func TestACostlySamplerGetsFewerReplicatesAndIsToldSo(t *testing.T) {
	pcn, _ := sampler.Find("pcn")
	for _, c := range []struct {
		evaluations, operations int
		passes                  bool
		want                    string
	}{{200, 0, true, "weaker than usual"}, {1, 1_000_000, true, "weaker than usual"}, {1, script.MaxOperations, false, "too costly to check"}} {
		steps := 0
		r := Check(costed(pcn, c.evaluations, c.operations, &steps), Options{})
		testkit.ExpectText(t, c, r.Message, c.want)
		if work := steps * (c.evaluations + c.operations/operationsPerEvaluation); r.Passed() != c.passes || r.Wrong() || !r.Weaker || work > 25_000_000 {
			t.Errorf("%v took %d steps: %s", c, steps, r.Message)
		}
	}
}

func TestAScriptThatFailsGivesItsLine(t *testing.T) {
	for source, want := range map[string]string{
		stepOf("return her, 0"): "line 2: ",
		stepOf("while True:", "    there = at(here.w)", "return here, 0"):    "line 2: this loop does not seem to end",
		stepOf("there = at(here.w + normal())", "return there, there.w[40]"): "w has 6 elements there",
	} {
		for range 2 { // the second is from the cache
			r, err := OfScript(source, nil)
			testkit.ExpectError(t, source, err, want)
			if failure := new(syntax.Error); !errors.As(err, &failure) || r.Exact != nil {
				t.Errorf("%s gave %T", source, err)
			}
		}
	}
}

func TestAScriptForThePlaneIsToldOfTheRank(t *testing.T) {
	source := edited("random_walk", densities, "there.f - here.f + (here.w[0]**2 + here.w[1]**2 - there.w[0]**2 - there.w[1]**2) / 2")
	r := testkit.Must(OfScript(source, nil))(t)
	if testkit.ExpectText(t, source, r.Message, "w has 6 elements there"); !r.Wrong() {
		t.Error(r.Message)
	}
}

func TestACheckCanBeAbandonedAndIsThenRepeatedExactly(t *testing.T) {
	source, stopped := edited("carefree_walk")+"# not yet cached\n", errors.New("stopped")
	err := turn.Catch(func() error {
		_, err := OfScript(source, func() { turn.Abandon(stopped) })
		return err
	})
	if !errors.Is(err, stopped) {
		t.Fatalf("got %v", err)
	}
	first := testkit.Must(OfScript(source, nil))(t)
	cached := testkit.Must(OfScript(source, func() { t.Error("it was checked again") }))(t)
	if again := check(t, source, 0); !first.Wrong() || !reflect.DeepEqual(first, cached) || !reflect.DeepEqual(first, again) {
		t.Errorf("%s\n%s\n%s", first.Message, cached.Message, again.Message)
	}
}

// Each kind of change has mean 0, and would often give Student's t a large value.
func TestZIsNotFooledByChangesThatAreFarFromNormal(t *testing.T) {
	source := random.New(1, t.Name(), 0)
	either := func(chance, a, b float64) float64 {
		if source.Uniform() < chance {
			return a
		}
		return b
	}
	for name, replicate := range map[string]func(*zTest){
		"rounding": func(z *zTest) { z.add(1e-15, 1) },
		"Cauchy":   func(z *zTest) { z.add(math.Tan(math.Pi*source.Uniform()), 1) },
		"a pair that cancels but for rare rejections": func(z *zTest) {
			z.add(1.001, 1)
			z.add(either(0.001, -2, -1), 1)
		},
		"unlikely moves down, and rare ones up": func(z *zTest) {
			change := either(0.001, 1, -1)
			z.add(change, map[float64]float64{1: 0.999, -1: 0.001}[change])
		},
	} {
		for range 100 {
			var z zTest
			for range 500 {
				replicate(&z)
				z.endReplicate()
			}
			if !(math.Abs(z.z()) < bound) {
				t.Fatalf("%s has z = %.1f", name, z.z())
			}
		}
	}
}

func BenchmarkCheck(b *testing.B) {
	for _, example := range slices.Concat(examples.Samplers, examples.Broken) {
		b.Run(example.Name, func(b *testing.B) {
			d := testkit.Must(script.Compile(example.Source))(b)
			for seed := int64(0); b.Loop(); seed++ {
				Check(d, Options{Seed: seed})
			}
		})
	}
}
