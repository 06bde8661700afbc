package sampler

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"pgregory.net/rapid"

	"gradlab/internal/engine/adapt"
	"gradlab/internal/engine/model"
	"gradlab/internal/engine/random"
	"gradlab/internal/linalg"
	"gradlab/internal/testkit"
)

func logUniform(t *rapid.T, name string, low, high float64) float64 {
	return math.Exp(rapid.Float64Range(math.Log(low), math.Log(high)).Draw(t, name))
}

// smallModel has enough jitter for the oracle's inverses to be accurate.
func smallModel(t *rapid.T) *model.Model {
	n := rapid.IntRange(1, 9).Draw(t, "n")
	p := model.Problem{
		Inputs: linalg.NewDense(n, 2), Family: rapid.SampledFrom(model.Families).Draw(t, "family"),
		Covariance: model.Covariance{Terms: model.Terms{{
			Kernel: rapid.SampledFrom(model.Kernels).Draw(t, "kernel"), Lengthscale: logUniform(t, "lengthscale", 0.2, 3), Variance: logUniform(t, "variance", 0.2, 3),
		}}, Jitter: 0.05},
		Observations: model.Observations{
			Parameters: map[string]float64{}, Mean: rapid.Float64Range(-1, 1).Draw(t, "mean"), Offset: -0.5,
		},
	}
	if p.Family.Response == model.ManyClasses {
		p.Observations.Classes = 3
	}
	for _, parameter := range model.AllParameters() {
		p.Observations.Parameters[parameter.Name] = parameter.Default * logUniform(t, parameter.Name, 0.1, 3)
	}
	for i := range n {
		copy(p.Inputs.Row(i), rapid.SliceOfN(rapid.Float64Range(-2, 2), 2, 2).Draw(t, "input"))
		p.Observations.Y = append(p.Observations.Y, float64(rapid.IntRange(0, 1).Draw(t, "y")))
		p.Observations.Exposure = append(p.Observations.Exposure, logUniform(t, "exposure", 0.2, 2))
	}
	m, err := model.New(p, model.Decompose)
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func toX(m *model.Model, w []float64) *mat.Dense {
	x := make([]float64, m.N())
	m.NewUnrotatedEvaluator(nil).LiftOne(x, w)
	return mat.NewDense(len(x), 1, x)
}

// recorder keeps the latest normal draws.
type recorder struct {
	random.Source
	latest []float64
}

func (r *recorder) Normals(dst []float64) {
	r.Source.Normals(dst)
	r.latest = slices.Clone(dst)
}

func TestLogRatiosMatchPlainDensities(t *testing.T) {
	for _, definition := range All {
		if o, written := oracles[definition.Name]; written {
			t.Run(definition.Name, func(t *testing.T) {
				testkit.Property(t, func(t *rapid.T) { checkRatios(t, definition, o) })
			})
		}
	}
}

func checkRatios(t *rapid.T, definition Definition, o oracle) {
	m := smallModel(t)
	if definition.Refuse != nil && definition.Refuse(m) != "" {
		t.Skip("the sampler refuses the model")
	}
	options := Options{Lambda: m.Lambda, Values: map[string]any{"p": rapid.Float64Range(0, 1).Draw(t, "p")}}
	evaluator, rotated := m.NewUnrotatedEvaluator(nil), m.Quadratic() && rapid.Bool().Draw(t, "rotated")
	if rotated {
		evaluator = m.NewEvaluator(nil)
	}
	noise := &recorder{Source: random.New(rapid.Int64().Draw(t, "seed"), "", 0)}
	transition, w := definition.New(evaluator, options), &Walker{Noise: noise}
	transition.Start(w)

	for step := range 6 {
		if step%2 == 0 { // so that a change of δ, and its absence, are both tested
			w.Delta = logUniform(t, "delta", 0.01, 3)
			if o.trajectory != nil {
				w.Delta /= 8 // an unstable trajectory amplifies rounding
			}
		}
		d, x := newDense(m.Problem, w.Delta, options), toX(m, w.W)
		transition.Step(w)
		y := toX(m, w.Report.Proposal)
		if mat.Norm(y, math.Inf(1)) > 15 {
			continue // exp y has taken the oracle's digits
		}
		if o.trajectory != nil {
			end, want := o.trajectory(d, x, toX(m, floats.DivTo(like(w.W), w.Report.Auxiliary, roots(m.Gamma))), w.Report.Evaluations)
			if !mat.EqualApprox(end, y, 1e-9) || !testkit.Near(w.Report.LogRatio, want, 1e-9*max(1, math.Abs(want))) {
				t.Fatalf("step %d: L = %v, and a plain leapfrog gives %v", step, w.Report.LogRatio, want)
			}
			continue
		}
		var auxiliary *mat.Dense
		if o.auxiliary != nil {
			auxiliary = mat.NewDense(m.N(), 1, w.Report.Auxiliary)
			if rotated || !o.inX {
				auxiliary = toX(m, w.Report.Auxiliary)
			}
		}

		want := o.logJoint(d, y, auxiliary, x) - o.logJoint(d, x, auxiliary, y)
		if !testkit.Near(w.Report.LogRatio, want, 1e-9*max(1, math.Abs(want))) {
			t.Fatalf("step %d: L = %v, and plain densities give %v", step, w.Report.LogRatio, want)
		}
		// The proposal must also be drawn from that density: its distance from the mean is the length of η.
		q := o.proposal(d, x, auxiliary)
		if distance := 2 * (q.logDensity(q.mean) - q.logDensity(y)); !testkit.Near(distance, floats.Dot(noise.latest, noise.latest), 1e-7) {
			t.Fatalf("step %d: the proposal is at squared distance %v for η = %v", step, distance, noise.latest)
		}
		if f, _, _ := d.likelihood(toX(m, w.W)); !testkit.Near(w.F, f, 1e-9*max(1, math.Abs(f))) {
			t.Fatalf("step %d: carries f = %v, and f is %v", step, w.F, f)
		}
	}
}

func TestARatioThatIsNotFiniteIsARejection(t *testing.T) {
	for _, logRatio := range []float64{math.NaN(), math.Inf(1), math.Inf(-1)} {
		w := &Walker{Noise: &recorder{Source: random.New(1, "", 0)}}
		w.Decide(&Position{}, logRatio)
		if w.Report.Accepted || w.Report.Alpha != 0 {
			t.Errorf("L = %v gave %+v", logRatio, w.Report)
		}
	}
}

// proposals runs a sampler with a fixed stream, and returns what it proposed with each ratio.
func proposals(d Definition, m *model.Model, delta, p float64) (steps [][]float64) {
	transition, w := d.New(m.NewEvaluator(nil), Options{Values: map[string]any{"p": p}}), &Walker{State: adapt.State{Delta: delta}, Noise: &recorder{Source: random.New(1, "", 0)}}
	transition.Start(w)
	for range 5 {
		transition.Step(w)
		steps = append(steps, append(slices.Clone(w.Report.Proposal), w.Report.LogRatio))
	}
	return steps
}

func TestPrecondRunsFromMgradToPcnl(t *testing.T) {
	testkit.Property(t, func(t *rapid.T) {
		m, delta := smallModel(t), logUniform(t, "delta", 0.01, 1)
		for p, twin := range []Definition{mgrad, pcnl} {
			got, want := slices.Concat(proposals(precond, m, delta, float64(p))...), slices.Concat(proposals(twin, m, delta, 0)...)
			if !floats.EqualApprox(got, want, 1e-9) {
				t.Fatalf("at p = %d it proposes %v, and %s %v", p, got, twin.Name, want)
			}
		}
	})
}

func TestSecondOrderSamplersAcceptEverythingOnARegression(t *testing.T) {
	testkit.Property(t, func(t *rapid.T) {
		problem := smallModel(t).Problem
		problem.Family, problem.Observations.Classes, problem.Plain = model.Families[0], 0, rapid.Bool().Draw(t, "plain")
		m, _ := model.New(problem, model.Decompose)
		for _, d := range []Definition{mgrad2, agradU2} {
			for _, step := range proposals(d, m, logUniform(t, "delta", 0.01, 100), 0) {
				if logRatio := step[len(step)-1]; !testkit.Near(logRatio, 0.0, 1e-9) {
					t.Fatalf("%s has L = %v", d.Name, logRatio)
				}
			}
		}
	})
}
