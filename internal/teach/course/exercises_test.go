package course

import (
	"fmt"
	"math"
	"net/url"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"gradlab/internal/engine"
	"gradlab/internal/engine/model"
	"gradlab/internal/engine/random"
	"gradlab/internal/engine/sampler"
	"gradlab/internal/host"
	"gradlab/internal/plan"
	"gradlab/internal/race"
	"gradlab/internal/teach/demos"
	"gradlab/internal/teach/prose"
	"gradlab/internal/testkit"
)

// A solution finds an exercise's results by simulation or from the engine, and not by the lesson's own arithmetic.
type solution func(t *testing.T, seed int64) []float64

// Each result must be within its own rounding of the mean over some seeds, give or take four standard errors.
func TestEveryExercisesAnswerIsRight(t *testing.T) {
	const repeats = 10
	for _, l := range Ours() {
		for i, exercise := range l.Exercises {
			if exercise.Field.Dataset != "" { // homework_test.go runs these
				continue
			}
			t.Run(fmt.Sprint(l.Name, "/", i+1), func(t *testing.T) {
				printed := prose.Bold(exercise.Answer.Source)
				found := make([][]float64, len(printed))
				for repeat := range int64(repeats) {
					results := solutions[l.Name][i](t, repeats**seeds+repeat)
					if len(results) != len(printed) || len(printed) == 0 {
						t.Fatalf("the answer has %q, and the solution %v", printed, results)
					}
					for j, result := range results {
						found[j] = append(found[j], result)
					}
				}
				for j, text := range printed {
					stated, rounding := readResult(t, text)
					mean, sd := stat.MeanStdDev(found[j], nil)
					t.Logf("%s: %.4g ± %.2g", text, mean, sd/math.Sqrt(repeats))
					if !(math.Abs(mean-stated) <= rounding+4*sd/math.Sqrt(repeats)) {
						t.Errorf("the answer says %s, and it is %.4g", text, mean)
					}
				}
			})
		}
	}
}

// readResult takes a result to have at least two digits, whether or not they are written.
func readResult(t *testing.T, text string) (value, rounding float64) {
	value = testkit.Must(strconv.ParseFloat(strings.NewReplacer(",", "", "−", "-").Replace(text), 64))(t)
	_, decimals, _ := strings.Cut(text, ".")
	rounding = 0.5 * math.Pow10(-len(decimals))
	if value == 0 {
		return 0, 0.005
	}
	return value, min(rounding, 0.05*math.Pow10(int(math.Floor(math.Log10(math.Abs(value))))))
}

func normals(seed int64, count int) []float64 {
	values, source := make([]float64, count), random.New(seed, "exercise", 0)
	source.Normals(values)
	return values
}

// remembering is a chain with the variance 1, and the autocorrelation ρᵏ.
func remembering(seed int64, rho float64, count int) []float64 {
	chain := normals(seed, count)
	for i := 1; i < count; i++ {
		chain[i] = rho*chain[i-1] + math.Sqrt(1-rho*rho)*chain[i]
	}
	return chain
}

// independent has so many latent values that have nothing to do with each other, each measured as 2.
func independent(n int, variance, noise float64) demos.Process {
	p := demos.Process{Lengthscale: 0.01, Variance: variance, Noise: noise}
	for i := range n {
		p.Places, p.Seen, p.Y = append(p.Places, float64(i)), append(p.Seen, i), append(p.Y, 2)
	}
	return p
}

// noData is a noise variance at which the data say nothing.
const noData = 1e12

func posteriorVariance(gamma, noise float64) float64 {
	_, sd := independent(1, gamma, noise).Posterior()
	return sd[0] * sd[0]
}

// solve finds where a falling function passes a level.
func solve(f func(float64) float64, level, low, high float64) float64 {
	for range 16 {
		if middle := (low + high) / 2; f(middle) > level {
			low = middle
		} else {
			high = middle
		}
	}
	return low
}

// eigenvaluesAt are those of two latent values so far apart, with the lengthscale 2.
func eigenvaluesAt(distance float64) (large, small float64) {
	p := independent(2, 1, 1)
	p.Places[1], p.Lengthscale = distance, 2
	gamma := p.Model().Gamma
	return slices.Max(gamma), slices.Min(gamma)
}

func correlationAt(distance float64) float64 {
	large, small := eigenvaluesAt(distance)
	return (large - small) / 2
}

func shrinkageOf(name string, gamma, delta float64) float64 {
	d, _ := sampler.Find(name)
	return d.Shrinkage.Variance(gamma, delta, sampler.Options{})
}

// stepsToCross is how many steps of one variance it takes a walk to spread to another.
func stepsToCross(seed int64, step, width float64) float64 {
	const steps = 50
	var ends []float64
	for walk := range slices.Chunk(normals(seed, 2000*steps), steps) {
		ends = append(ends, math.Sqrt(step)*floats.Sum(walk))
	}
	return steps * width / stat.Variance(ends, nil)
}

// accepts is how often a move is taken whose ratio is one of some, with equal chances.
func accepts(seed int64, ratios ...float64) (share float64) {
	const tries = 20_000
	source := random.New(seed, "exercise", 0)
	for i := range tries {
		if source.Uniform() < ratios[i%len(ratios)] {
			share += 1.0 / tries
		}
	}
	return share
}

func workedAlpha(t *testing.T, from, to string) float64 {
	working := demos.Ratio.Show(url.Values{"from_x": {from}, "to_x": {to}}).Working
	return min(1, testkit.Must(strconv.ParseFloat(working[4][3], 64))(t))
}

func drawnCurve(seed int64, variance func(gamma float64) float64) (percent, ess float64) {
	m, options := demos.Small().Model(), sampler.Options{}
	for _, gamma := range []float64{0.002, 0.03, 0.4, 6} { // where the picture's points start
		options.Points = append(options.Points, [2]float64{gamma, variance(gamma)})
	}
	chain := demos.Sample(m, "curve", engine.Settings{Seed: seed, BurnIn: 500, Draws: 3000, Options: options})
	return 100 * stat.Mean(chain.Alpha[500:], nil), slices.Min(demos.DirectionESS(m, chain, 500))
}

func coxDelta(t *testing.T, manager *host.Manager, seed int64, grid int) float64 {
	spec := fmt.Sprintf(`{"dataset": "cox-32", "grid": %d, "samplers": [{"name": "mgrad"}], "draws": 1, "seed": %d}`, grid, seed)
	draft := testkit.Must(plan.Check(testkit.Must(plan.ParseSpec([]byte(spec)))(t), nil))(t)
	run := testkit.Must(manager.Start(t.Context(), draft, host.Options{Depth: race.NoAnalysis}))(t)
	defer run.Discard()
	return float64(testkit.Must(run.Wait(t.Context()))(t).Samplers[0].Delta)
}

var (
	sharedRuns = sync.OnceValue(func() *host.Manager { return host.NewManager(host.Config{}) })
	flatModels = sync.OnceValue(func() [2]*model.Model {
		return [2]*model.Model{independent(100, 1, noData).Model(), independent(400, 1, noData).Model()}
	})
)

var solutions = map[string][2]solution{
	"failures": {whereLeapsExplode, chainsInOneMode},

	"write": {malaAcceptance, unadjustedVariances},

	"model": {func(*testing.T, int64) []float64 {
		mean, sd := independent(1, 1, 0.25).Posterior()
		return []float64{mean[0], sd[0] * sd[0]}
	}, func(*testing.T, int64) []float64 { return []float64{solve(correlationAt, 0.5, 0.1, 5)} }},

	"step": {func(t *testing.T, _ int64) []float64 {
		return []float64{workedAlpha(t, "1.6", "2.2"), workedAlpha(t, "2.2", "1.6")}
	}, func(_ *testing.T, seed int64) []float64 {
		source, weights, at := random.New(seed, "exercise", 0), []float64{1, 3}, 0
		var draws, moves []float64
		for range 20_000 {
			if source.Uniform() < weights[1-at]/weights[at] {
				at = 1 - at
				moves = append(moves, float64(at))
			}
			draws = append(draws, float64(at))
		}
		return []float64{stat.Mean(draws, nil), stat.Mean(moves, nil)}
	}},

	"reading": {func(_ *testing.T, seed int64) []float64 {
		return []float64{demos.ESS(remembering(seed, 0.9, 100_000)) / 20}
	}, func(_ *testing.T, seed int64) []float64 {
		const batch, oneInTwenty = 2000, 19.0 / 21
		chain, means := remembering(seed, oneInTwenty, 120*batch), []float64{}
		for draws := range slices.Chunk(chain, batch) {
			means = append(means, 2*stat.Mean(draws, nil))
		}
		needed := batch * stat.Variance(means, nil) / (0.1 * 0.1)
		return []float64{needed / 20, needed}
	}},

	"convergence": {func(_ *testing.T, seed int64) []float64 {
		chain := normals(seed, 10_000)
		floats.AddConst(math.Sqrt(2*0.21), chain[:5000])
		return []float64{demos.Rhat(chain)}
	}, func(*testing.T, int64) []float64 {
		off := func(draws float64) float64 { return stat.Mean([]float64{6.6, 1.6}, []float64{100, draws - 100}) - 1.6 }
		return []float64{off(2000), math.Round(solve(off, 0.01, 40_000, 60_000))}
	}},

	"target": {func(_ *testing.T, seed int64) []float64 {
		chain := demos.Sample(demos.Small().Model(), "mgrad", engine.Settings{Seed: seed, Target: 0.55, BurnIn: 100, Draws: 1})
		gain := math.Log(chain.Delta[32]/chain.Delta[31]) / (chain.Alpha[31] - 0.55)
		return []float64{math.Exp(gain * (0.95 - 0.55))}
	}, func(_ *testing.T, seed int64) []float64 {
		delta := solve(func(delta float64) float64 {
			return demos.Measured.Walk(1.6, delta, 10_000, random.New(seed, "exercise", 0)).Acceptance()
		}, 0.44, 0.1, 5)
		return []float64{delta, math.Sqrt(delta / posteriorVariance(1, 0.25))}
	}},

	"prior": {func(_ *testing.T, seed int64) []float64 {
		along, across := eigenvaluesAt(solve(correlationAt, 0.98, 0.1, 1))
		return []float64{along, across, stepsToCross(seed, across, along)}
	}, func(_ *testing.T, seed int64) []float64 {
		chain := demos.Sample(independent(1, 1, noData).Model(), "pcn", engine.Settings{Seed: seed, Delta: 2/0.8 - 2, Draws: 20_000})
		return []float64{stat.Variance(chain.Draws.Transposed().Row(0), nil), 100 * stat.Mean(chain.Alpha, nil)}
	}},

	"directions": {func(*testing.T, int64) []float64 {
		return []float64{posteriorVariance(10, 0.1), posteriorVariance(0.001, 0.1)}
	}, func(_ *testing.T, seed int64) []float64 {
		never, _ := drawnCurve(seed, func(gamma float64) float64 { return gamma })
		often, ess := drawnCurve(seed, func(gamma float64) float64 { return demos.PosteriorVariance(gamma, demos.Small().Noise) })
		return []float64{math.Round(never), often, min(ess, 400)} // it says "over"
	}},

	"shrinkage": {func(*testing.T, int64) []float64 {
		return []float64{shrinkageOf("mgrad", 1, 1) / posteriorVariance(1, 1)}
	}, func(*testing.T, int64) []float64 {
		delta := solve(func(delta float64) float64 { return -shrinkageOf("pcnl", 100, delta) }, -posteriorVariance(100, 1), 0, 0.1)
		return []float64{posteriorVariance(0.01, 1) / shrinkageOf("pcnl", 0.01, delta)}
	}},

	"peskun": {
		func(_ *testing.T, seed int64) []float64 {
			return []float64{accepts(seed, 0.5, 1.5), accepts(seed, (0.5+1.5)/2)}
		},
		func(_ *testing.T, seed int64) []float64 {
			return []float64{accepts(seed, 0.2, 0.6), accepts(seed, (0.2+0.6)/2)}
		},
	},

	"grid": {func(t *testing.T, seed int64) []float64 {
		testkit.Long(t)
		return []float64{coxDelta(t, sharedRuns(), seed, 16), coxDelta(t, sharedRuns(), seed, 32)}
	}, func(_ *testing.T, seed int64) []float64 {
		var delta, progress [2]float64
		for i, m := range flatModels() {
			chain := demos.Sample(m, "rwm", engine.Settings{Seed: seed, Target: 0.234, BurnIn: 3000, Draws: 2000})
			delta[i] = chain.Delta[3000]
			progress[i] = delta[i] * stat.Mean(chain.Alpha[3000:], nil)
		}
		return []float64{delta[1], progress[0] / progress[1]}
	}},

	"theta": {func(_ *testing.T, seed int64) []float64 {
		p := independent(1, 1, 0.25)
		p.Y[0] = 1
		var zs []float64
		for i := range int64(2000) { // x is drawn afresh each time, and should make no difference
			_, onZ := p.Conditions(0.5, 2000*seed+i)
			zs = append(zs, onZ.Y[0])
		}
		return []float64{stat.Mean(zs, nil), stat.Variance(zs, nil)}
	}, func(_ *testing.T, seed int64) []float64 {
		var estimates []float64
		for x := range slices.Chunk(normals(seed, 200*1000), 200) {
			estimates = append(estimates, math.Log(floats.Dot(x, x)/200))
		}
		return []float64{stat.StdDev(estimates, nil), stepsToCross(seed, stat.Variance(estimates, nil), 1)}
	}},

	"paths": {func(t *testing.T, seed int64) []float64 {
		draft := testkit.Must(plan.Check(testkit.Must(plan.ParseSpec(fmt.Appendf(nil,
			`{"dataset": "ripley", "samplers": [{"name": "mgrad"}], "burn_in": 0, "draws": 1000, "seed": %d}`, seed)))(t), nil))(t)
		run := testkit.Must(sharedRuns().Start(t.Context(), draft, host.Options{Depth: race.NoAnalysis}))(t)
		defer run.Discard()
		perGradient := float64(testkit.Must(run.Wait(t.Context()))(t).Samplers[0].Work.Products) / 1000
		return []float64{1000 / (15 * perGradient), 1000 / (5 * perGradient)}
	}, func(_ *testing.T, seed int64) (correlations []float64) {
		const leaps = 100
		for _, angle := range []float64{math.Pi / 2, math.Pi} {
			starts, momenta := normals(seed, 5000), normals(-seed, 5000)
			ends := slices.Clone(starts)
			for range leaps {
				floats.AddScaled(momenta, -angle/leaps/2, ends)
				floats.AddScaled(ends, angle/leaps, momenta)
				floats.AddScaled(momenta, -angle/leaps/2, ends)
			}
			correlations = append(correlations, stat.Correlation(starts, ends, nil))
		}
		return correlations
	}},
}
