// Package wasm measures the engine as WebAssembly against the native program.
package wasm

import (
	"fmt"
	"testing"

	"gradlab/internal/plan"
	"gradlab/internal/race"
	"gradlab/internal/record/draws"
	"gradlab/internal/testkit"
	"gradlab/internal/testkit/fixture"
)

func planOf(b *testing.B, dataset, sampler string) *plan.Plan {
	draft := fixture.Draft(b, fmt.Sprintf(`{"dataset": %q, "samplers": [{"name": %q}]}`, dataset, sampler), nil)
	return testkit.Must(race.Builder{}.Plan(b.Context(), draft))(b)
}

func run(b *testing.B, p *plan.Plan, depth race.Depth) {
	testkit.Must(0, race.New(p, draws.InMemory(), race.Options{Depth: depth}).Run(b.Context()))(b)
}

// BenchmarkJobs is what BenchmarkAgainstNative runs in each build. Runs have their default lengths.
func BenchmarkJobs(b *testing.B) {
	for _, dataset := range []string{"motorcycle", "ripley", "heart", "pima"} {
		b.Run("slider,"+dataset, func(b *testing.B) { slide(b, dataset) })
	}
	for _, dataset := range []string{"heart", "pima", "cox-32"} {
		b.Run("set-up,"+dataset, func(b *testing.B) {
			for b.Loop() {
				planOf(b, dataset, "mgrad")
			}
		})
	}
	for _, job := range [][2]string{{"mgrad", "pima"}, {"mgrad", "heart"}, {"mgrad", "regression-1"}, {"mgrad", "cox-32"}, {"split-hmc", "pima"}} {
		b.Run("sampling,"+job[0]+","+job[1], func(b *testing.B) {
			p := planOf(b, job[1], job[0])
			for b.Loop() {
				run(b, p, race.NoAnalysis)
			}
		})
	}
	b.Run("whole-run,mgrad,pima", func(b *testing.B) {
		for b.Loop() {
			run(b, planOf(b, "pima", "mgrad"), race.FullAnalysis)
		}
	})
}
