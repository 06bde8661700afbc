package engine_test

import (
	"fmt"
	"log"

	"gradlab/internal/engine"
	"gradlab/internal/engine/model"
	"gradlab/internal/engine/sampler"
	"gradlab/internal/linalg"
)

// A regression on three rows, sampled by mgrad and held against its closed form.
func Example() {
	m, err := model.New(model.Problem{
		Inputs:       linalg.AsRow([]float64{0, 1, 2}).Transposed(),
		Covariance:   model.NewCovariance(model.Term{Kernel: model.Kernels[0], Lengthscale: 1, Variance: 1}),
		Family:       model.FamilyNamed("gaussian"),
		Observations: model.Observations{Y: []float64{1.5, 0.2, -1}, Parameters: map[string]float64{"noise": 0.25}},
	}, model.Decompose)
	if err != nil {
		log.Fatal(err)
	}
	mgrad, _ := sampler.Find("mgrad")
	entry, err := engine.NewEntry(m, mgrad, engine.Settings{Seed: 1, Target: 0.55, BurnIn: 1000, Draws: 20000})
	if err != nil {
		log.Fatal(err)
	}

	// A chain is a value, and Advance returns a later one. Cutting the iterations up otherwise gives the same draws.
	stepper := entry.NewStepper()
	chain, _ := stepper.Advance(entry.NewChain(0), entry.BurnIn)
	_, segment := stepper.Advance(chain, entry.Draws)

	// This model's draws are kept as w, and x₁ is the first row of U times w.
	mean := 0.0
	for k := range entry.Draws {
		mean += linalg.Dot(m.Row(0), segment.Draws.Row(k)) / float64(entry.Draws)
	}
	exact, _, _ := m.ExactMarginal(0)
	fmt.Printf("x₁ has mean %.1f, and the closed form gives %.1f\n", mean, exact)
	// Output: x₁ has mean 1.2, and the closed form gives 1.2
}
