package density_test

import (
	"fmt"
	"maps"
	"slices"
	"testing"
	"time"

	"gradlab/internal/engine"
	"gradlab/internal/engine/model"
	"gradlab/internal/script/density"
	"gradlab/internal/testkit"
	"gradlab/internal/testkit/fixture"
)

// BenchmarkScriptedLogistic times each form of the logistic likelihood against the built-in one. The chains take short
// turns, and the figure is the ratio of their quickest, so that other work on the machine hardly moves it.
func BenchmarkScriptedLogistic(b *testing.B) {
	for _, data := range []string{"pima", "ripley", "heart"} {
		for _, name := range []string{"mgrad", "split-hmc"} {
			b.Run(data+"/"+name, func(b *testing.B) {
				builtIn := fixture.Plan(b, fmt.Sprintf(`{"dataset": %q, "samplers": [{"name": %q}], "burn_in": 1000}`, data, name)).Entries[0]
				turns, times := map[string]func() float64{"built-in": turnsOf(builtIn)}, map[string][]float64{}
				for form, source := range density.LogisticScripts() {
					problem := builtIn.Model.Problem
					problem.Family = testkit.Must(density.Likelihood(source))(b)
					m := testkit.Must(model.New(problem, model.Decompose))(b)
					turns[form] = turnsOf(testkit.Must(engine.NewEntry(m, builtIn.Sampler, builtIn.Settings))(b))
				}
				for b.Loop() {
					for _, form := range slices.Sorted(maps.Keys(turns)) {
						times[form] = append(times[form], turns[form]())
					}
				}
				for form := range density.LogisticScripts() {
					b.ReportMetric(slices.Min(times[form])/slices.Min(times["built-in"]), "×"+form)
				}
			})
		}
	}
}

// turnsOf tunes a chain, and returns a function that times its next few iterations.
func turnsOf(e *engine.Entry) func() float64 {
	const iterations = 25
	stepper := e.NewStepper()
	tuned, _ := stepper.Advance(e.NewChain(0), e.BurnIn)
	return func() float64 {
		start := time.Now()
		stepper.Advance(tuned, iterations)
		return time.Since(start).Seconds()
	}
}
