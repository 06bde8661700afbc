package engine

import (
	"gradlab/internal/engine/sampler"
	"gradlab/internal/linalg"
)

// DrawBytes is the size of a stored draw.
func (e *Entry) DrawBytes() int {
	if e.Single() {
		return 4 * e.Width()
	}
	return 8 * e.Width()
}

// PositionBytes is the size of a chain's position, with what it learns where that is large. That is most of a Chain.
func (e *Entry) PositionBytes() int {
	if e.Sampler.LearntBytes != nil {
		return e.pointBytes() + e.Sampler.LearntBytes(e.Model)
	}
	return e.pointBytes()
}

func (e *Entry) pointBytes() int {
	switch m := e.Model; {
	case e.Sampler.Learns():
		return 2 * 8 * m.N()
	case m.Quadratic():
		return 5 * 8 * m.Rank()
	default:
		return 8 * (2*m.N() + 3*m.Rank())
	}
}

// SegmentBytes is the size of one chain's Segment.
func (e *Entry) SegmentBytes(iterations int) int {
	return linalg.DenseBytes(iterations, e.Width()) + linalg.DenseBytes(iterations, len(e.Columns)) + linalg.DenseBytes(3, iterations)
}

// StepperBytes is the most that a stepper keeps for each of its chains. While it advances them, each also has a segment
// and a second position.
func (e *Entry) StepperBytes() int {
	// Beside a proposal, there are an auxiliary x, a transition's terms and the products' buffers.
	const vectorsOfW = 10
	bytes := e.PositionBytes() + 8*vectorsOfW*e.Model.Rank()
	if !e.Model.Quadratic() || e.Sampler.Learns() {
		bytes += 8 * e.Model.N()
	}
	own := e.Sampler.Vectors
	if e.Model.Quadratic() { // x is rotated, and as long as w
		own = sampler.VectorCount{OfW: own.OfW + own.OfX}
	}
	bytes += 8 * (own.OfX*e.Model.N() + own.OfW*e.Model.Rank())
	if e.Sampler.CacheBytes != nil {
		bytes += e.Sampler.CacheBytes(e.Model)
	}
	return bytes
}
