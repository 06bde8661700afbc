package sampler

import (
	"gradlab/internal/engine/random"
)

// pathsAhead share each pass over U.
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

// lookahead draws the random numbers of several steps from a copy of a chain's stream, and finds their pushes together.
// It is a cache: each step gets what it would have drawn by itself.
type lookahead struct {
	steps   []foreseenStep
	next    int
	momenta [][]float64
	pusher  *pusher
}

type foreseenStep struct {
	pathDraws
	before, after random.Source
}

func newLookahead(o *orbit) *lookahead {
	l := &lookahead{steps: make([]foreseenStep, pathsAhead), next: pathsAhead, pusher: o.newPusher(pathsAhead)}
	for i := range l.steps {
		l.steps[i].momentum = like(o.momentum)
		l.momenta = append(l.momenta, l.steps[i].momentum)
	}
	return l
}

// take moves a chain's stream on by one step, and returns that step's numbers with their push. They last until the next call.
func (l *lookahead) take(noise Noise) (*pathDraws, tailPush) {
	source, foreseeable := noise.(*random.Source)
	if !foreseeable {
		l.steps[0].draw(noise)
		l.pusher.find(l.momenta[0])
		l.next = pathsAhead
		return &l.steps[0].pathDraws, l.pusher.push(0)
	}
	if l.next == pathsAhead || l.steps[l.next].before != *source {
		l.foresee(*source)
	}
	step, push := &l.steps[l.next], l.pusher.push(l.next)
	*source, l.next = step.after, l.next+1
	return &step.pathDraws, push
}

// foresee draws the next steps from a copy of the stream.
func (l *lookahead) foresee(ahead random.Source) {
	for i := range l.steps {
		l.steps[i].before = ahead
		l.steps[i].draw(&ahead)
		l.steps[i].after = ahead
	}
	l.pusher.find(l.momenta...)
	l.next = 0
}
