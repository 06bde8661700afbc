package course

import (
	"math"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"

	"gradlab/internal/engine/adapt"
	"gradlab/internal/engine/random"
	"gradlab/internal/engine/sampler"
	"gradlab/internal/script"
	"gradlab/internal/testkit"
)

// malaOnNormal starts the task's own solution on a standard normal posterior, with some of its text replaced.
func malaOnNormal(t *testing.T, delta float64, seed int64, pairs ...string) (sampler.Transition, *sampler.Walker) {
	write, _, _ := Ours().Find("write")
	d, m := testkit.Must(script.Compile(strings.NewReplacer(pairs...).Replace(write.After[1].Script.Solution)))(t), independent(1, 1, noData).Model()
	transition, walker := d.New(m.NewEvaluator(nil), sampler.Options{}), &sampler.Walker{State: adapt.State{Delta: delta}, Noise: new(random.New(seed, "exercise", 0))}
	transition.Start(walker)
	return transition, walker
}

func malaAcceptance(t *testing.T, seed int64) (alphas []float64) {
	for _, q := range []string{"return -sum", "return 0 * sum"} {
		transition, walker := malaOnNormal(t, 1, seed, "return -sum", q,
			"there = at(mean(here, delta) + sqrt(delta) * normal())", "here, there = at(0 * gamma + 0.5), at(0 * gamma + 1.5)")
		transition.Step(walker)
		alphas = append(alphas, math.Exp(walker.Report.LogRatio))
	}
	return alphas
}

func unadjustedVariances(t *testing.T, seed int64) (variances []float64) {
	for _, delta := range []float64{1, 0.2} {
		transition, walker := malaOnNormal(t, delta, seed, "return there, log_ratio", "return there, 0")
		draws := make([]float64, 20_000)
		for i := range draws {
			transition.Step(walker)
			draws[i] = walker.W[0]
		}
		variances = append(variances, stat.Variance(draws, nil))
	}
	return variances
}
