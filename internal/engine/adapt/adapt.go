// Package adapt tunes samplers during burn-in. A sampler chooses its adapters, and what they learn travels with the chain.
package adapt

import (
	"maps"
	"slices"

	"gradlab/internal/engine/model"
)

// Adapter learns from a chain's burn-in. It keeps nothing itself: all that it learns goes into the State, so one
// adapter serves many chains, and a chain can be stored or moved between any two iterations.
type Adapter interface {
	// Start sets the first values, before the chain has a position.
	Start(s *State)
	// Learn follows each iteration of burn-in, and none after it.
	Learn(s *State, step Step)
}

// State is what a chain carries beside its position.
type State struct {
	Delta float64
	// Vectors belong to the sampler and its adapters. Their names are stored with runs, so they must not change.
	Vectors map[string][]float64
}

// Set adds or replaces a vector.
func (s *State) Set(name string, values []float64) {
	if s.Vectors == nil {
		s.Vectors = map[string][]float64{}
	}
	s.Vectors[name] = values
}

// Clone returns a copy that shares no memory.
func (s State) Clone() State {
	s.Vectors = maps.Clone(s.Vectors)
	for name, values := range s.Vectors {
		s.Vectors[name] = slices.Clone(values)
	}
	return s
}

// Step is one iteration of burn-in. An adapter must not keep its slices.
type Step struct {
	// Iteration counts from 1 to BurnIn.
	Iteration, BurnIn int
	// Point is where the chain now is, and Alpha was its probability of acceptance.
	Point *model.Point
	Alpha float64
	// Statistics are all that the sampler reported of the step, by name.
	Statistics map[string][]float64
}
