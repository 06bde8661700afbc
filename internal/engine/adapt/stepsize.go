package adapt

import (
	"cmp"
	"math"
)

// StepSize tunes δ, from the value that the State has, to an acceptance rate.
type StepSize struct {
	Target float64
	// Every, if set, is how many iterations pass between changes of δ, for samplers to which a change is costly.
	Every int
	// Most, if set, is the largest that δ may be.
	Most float64
}

const deltaTuner = "delta_tuner"

// Start implements Adapter.
func (a StepSize) Start(s *State) { s.Set(deltaTuner, NewTuner(s.Delta)) }

// Learn implements Adapter.
func (a StepSize) Learn(s *State, step Step) {
	delta, every := Tuner(s.Vectors[deltaTuner]).Next(step.Alpha-a.Target, cmp.Or(a.Most, math.Inf(1)), step), max(1, a.Every)
	// The first changes are large, so they are not held back.
	if step.Iteration < 2*every || (step.BurnIn-step.Iteration)%every == 0 {
		s.Delta = delta
	}
}
