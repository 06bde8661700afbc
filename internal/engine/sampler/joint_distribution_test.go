package sampler

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"gradlab/internal/engine/adapt"
	"gradlab/internal/engine/model"
	"gradlab/internal/engine/random"
	"gradlab/internal/testkit"
)

// simulateResponses draws y given x, by the family's law or its classes' probabilities.
func simulateResponses(p model.Problem, x []float64, source *random.Source) {
	y := p.Observations.Y
	expected := slices.Collect(slices.Chunk(slices.Clone(x), len(y)))
	p.Family.Expect(p.Observations, expected)
	for i := range y {
		if p.Family.Law != nil {
			y[i] = p.Family.Law(p.Observations).Draw(x[i], p.Observations.Exposure[i], source)
		} else {
			y[i] = 0
			for left := source.Uniform() - expected[0][i]; left > 0 && int(y[i]) < len(expected)-1; left -= expected[int(y[i])][i] {
				y[i]++
			}
		}
	}
}

// With x from the prior and y given x, x is a draw from the posterior. So an exact sampler changes no function of x
// and y on average. A regression cannot show that of these samplers, since a Gaussian is what they turn exactly.
func TestHamiltonianSamplersKeepTheJointDistributionOfEachLikelihood(t *testing.T) {
	testkit.Long(t)
	const repeats, steps = 1500, 6
	for _, family := range model.FamiliesWhere(func(f model.Family) bool { return f.Name != "gaussian" }) {
		for _, c := range []struct {
			Definition
			delta float64
		}{{splitHMC, 1.2}, {splitHMC, 0.3}, {nuts, 0.25}} {
			t.Run(fmt.Sprint(family.Name, "/", c.Name, "/", c.delta), func(t *testing.T) {
				testkit.SkipUnlessChosen(t, family.Name, "poisson")
				t.Parallel()
				problem, source := headedProblem(family), random.New(1, t.Name(), 0)
				prior := testkit.Must(model.New(problem, model.Decompose))(t)
				changes, moved := map[string][]float64{}, 0
				for range repeats {
					w := &Walker{State: adapt.State{Delta: c.delta}, Noise: &source, FromPrior: true}
					point := placement{whitened: true}.place(prior.NewEvaluator(nil), w)
					prior.NewEvaluator(nil).Values(point)
					simulateResponses(problem, w.X, &source)
					m := testkit.Must(model.New(problem, func(model.Request) (*model.Prior, error) { return prior.Prior, nil }))(t)
					ev := m.NewEvaluator(nil)
					ev.Gradients(point)
					for _, adapter := range c.WarmUp(m, 0, Options{}) {
						adapter.Start(&w.State)
					}
					before, transition := summaries(w, m.Gamma), c.New(ev, Options{})
					for range steps {
						transition.Step(w)
					}
					for name, after := range summaries(w, m.Gamma) {
						changes[name] = append(changes[name], after-before[name])
					}
					if w.F != before["f"] {
						moved++
					}
				}
				if moved < repeats*3/4 {
					t.Errorf("only %d of %d chains moved, which proves little", moved, repeats)
				}
				for name, values := range changes {
					if mean, sd := stat.MeanStdDev(values, nil); !testkit.Near(mean, 0.0, 4.5*sd/math.Sqrt(repeats)) {
						t.Errorf("%s changes by %.4f ± %.4f on average", name, mean, sd/math.Sqrt(repeats))
					}
				}
			})
		}
	}
}

func summaries(w *Walker, gamma []float64) map[string]float64 {
	v := floats.DivTo(like(w.W), w.W, roots(gamma))
	last := v[len(v)-8:]
	return map[string]float64{
		"f": w.F, "the sum of x": floats.Sum(w.X), "the sum of d": floats.Sum(w.D), "⟨x,d⟩": floats.Dot(w.X, w.D),
		"⟨v,v⟩": floats.Dot(v, v), "⟨v,v⟩ in the smallest directions": floats.Dot(last, last),
	}
}
