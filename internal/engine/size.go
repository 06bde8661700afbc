package engine

import (
	"gradlab/internal/engine/sampler"
	"gradlab/internal/linalg"
)

// Sizes are the bytes that one chain of an entry takes.
type Sizes struct {
	// Draw is a stored draw.
	Draw int
	// Position is a chain's position, with what it learns where that is large. That is most of a Chain.
	Position int
	// Stepper is the most that a stepper keeps for the chain. While it advances the chain, it also has a Segment and a
	// second Position.
	Stepper int

	width, columns int
}

// Segment is the size of a Segment of so many iterations.
func (s Sizes) Segment(iterations int) int {
	return linalg.DenseBytes(iterations, s.width) + linalg.DenseBytes(iterations, s.columns) + linalg.DenseBytes(3, iterations)
}

// Sizes needs only the model's dimensions, so it serves a sketch of the prior too.
func (e *Entry) Sizes() Sizes {
	var own sampler.Memory
	if e.Sampler.Memory != nil {
		own = e.Sampler.Memory(e.Model)
	}
	x, w := 8*e.Model.N(), 8*e.Model.Rank()
	// Beside a proposal, a stepper has an auxiliary x, and so many vectors for a transition's terms and the products' buffers.
	const vectorsOfW = 10
	point, auxiliary := 2*x+3*w, x
	if e.LearnsTheta() {
		point = 2 * x
	} else if e.Model.Quadratic() { // x is rotated, and as long as w
		point, auxiliary = 5*w, 0
	}
	s := Sizes{Draw: 8 * e.Width(), Position: point + own.State, width: e.Width(), columns: len(e.Columns)}
	s.Stepper = s.Position + auxiliary + vectorsOfW*w + own.Scratch
	if e.IsOutside() {
		s.Position, s.Stepper = x, 0
	}
	if e.Single() {
		s.Draw /= 2
	}
	return s
}
