package engine

import "gradlab/internal/linalg"

// DrawBytes is the size of a stored draw.
func (e *Entry) DrawBytes() int {
	if e.Single() {
		return 4 * e.Width()
	}
	return 8 * e.Width()
}

// PositionBytes is the size of a chain's position, which is most of a Chain.
func (e *Entry) PositionBytes() int {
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

// StepperBytes is the most that a stepper holds for each of its chains, apart from their segments.
func (e *Entry) StepperBytes() int {
	// There are the next position and a proposal, and as much again for a transition's terms and the products' buffers.
	bytes := 4 * e.PositionBytes()
	if e.Sampler.CacheBytes != nil {
		bytes += e.Sampler.CacheBytes(e.Model)
	}
	return bytes
}
