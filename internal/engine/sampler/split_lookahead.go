package sampler

import "gradlab/internal/engine/random"

// pathsAhead is how many paths get their tail velocities from one pass over U.
const pathsAhead = 4

// pathDraws are the random numbers of one step of split-hmc. None depends on the chain's state.
type pathDraws struct {
	leaps, size, kicksTail, accepts float64
	momentum                        []float64
}

func (d *pathDraws) draw(noise Noise) {
	d.leaps, d.size, d.kicksTail = noise.Uniform(), noise.Uniform(), noise.Uniform()
	noise.Normals(d.momentum)
	d.accepts = noise.Uniform()
}

// lookahead draws the random numbers of several steps from a copy of a chain's stream, and computes their velocities
// together. It is a cache: each step gets what it would have drawn by itself.
type lookahead struct {
	steps   []drawnStep
	next    int
	momenta [][]float64
	batch   *velocityBatch
}

// drawnStep has the stream's state before and after the step's draws.
type drawnStep struct {
	pathDraws
	before, after random.Source
}

func newLookahead(in *integrator) *lookahead {
	l := &lookahead{steps: make([]drawnStep, pathsAhead), next: pathsAhead, batch: in.newVelocityBatch(pathsAhead)}
	for i := range l.steps {
		l.steps[i].momentum = like(in.momentum)
		l.momenta = append(l.momenta, l.steps[i].momentum)
	}
	return l
}

// take moves a chain's stream on by one step, and returns that step's numbers with their velocity. They last until the next call.
func (l *lookahead) take(noise Noise) (*pathDraws, tailVelocity) {
	source, copyable := noise.(*random.Source)
	if !copyable {
		l.steps[0].draw(noise)
		l.batch.compute(l.momenta[0])
		l.next = pathsAhead
		return &l.steps[0].pathDraws, l.batch.at(0)
	}
	if l.next == pathsAhead || l.steps[l.next].before != *source {
		l.refill(*source)
	}
	step, velocity := &l.steps[l.next], l.batch.at(l.next)
	*source, l.next = step.after, l.next+1
	return &step.pathDraws, velocity
}

// refill draws the next steps from a copy of the stream.
func (l *lookahead) refill(ahead random.Source) {
	for i := range l.steps {
		l.steps[i].before = ahead
		l.steps[i].draw(&ahead)
		l.steps[i].after = ahead
	}
	l.batch.compute(l.momenta...)
	l.next = 0
}
