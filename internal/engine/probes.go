package engine

import (
	"slices"

	"gonum.org/v1/gonum/floats"
)

const maxProbes = 32

// chooseProbes picks eigen-directions spread evenly over log γ, smallest first.
func chooseProbes(gamma []float64) []int {
	sorted, order := slices.Clone(gamma), make([]int, len(gamma))
	floats.Argsort(sorted, order)
	if len(gamma) <= maxProbes {
		return order
	}
	var probes []int
	for _, wanted := range floats.LogSpan(make([]float64, maxProbes), sorted[0], sorted[len(sorted)-1]) {
		at, _ := slices.BinarySearch(sorted, wanted)
		probes = append(probes, order[min(at, len(order)-1)])
	}
	return slices.Compact(probes)
}
