package sampler

import (
	"gonum.org/v1/gonum/floats"

	"gradlab/internal/engine/model"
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

// lookahead draws the random numbers of several steps from a copy of a chain's stream, and lifts their momenta together.
// It is a cache: each step gets what it would have drawn by itself.
type lookahead struct {
	steps []foreseenStep
	next  int
	// scaled has each step's s·p, and nus its ν.
	scaled, nus [][]float64
}

type foreseenStep struct {
	pathDraws
	before, after random.Source
}

func newLookahead(ev *model.Evaluator) *lookahead {
	l := &lookahead{steps: make([]foreseenStep, pathsAhead), next: pathsAhead}
	for i := range l.steps {
		l.steps[i].momentum = like(ev.Gamma)
		l.scaled, l.nus = append(l.scaled, like(ev.Gamma)), append(l.nus, make([]float64, ev.N))
	}
	return l
}

// take moves a chain's stream on by one step, and returns that step's numbers with its ν. They last until the next call.
func (l *lookahead) take(noise Noise, o *orbit) (*pathDraws, []float64) {
	source, foreseeable := noise.(*random.Source)
	if !foreseeable {
		l.steps[0].draw(noise)
		l.lift(1, o)
		l.next = pathsAhead
		return &l.steps[0].pathDraws, l.nus[0]
	}
	if l.next == pathsAhead || l.steps[l.next].before != *source {
		ahead := *source
		for i := range l.steps {
			l.steps[i].before = ahead
			l.steps[i].draw(&ahead)
			l.steps[i].after = ahead
		}
		l.lift(pathsAhead, o)
		l.next = 0
	}
	step, nu := &l.steps[l.next], l.nus[l.next]
	*source, l.next = step.after, l.next+1
	return &step.pathDraws, nu
}

func (l *lookahead) lift(count int, o *orbit) {
	if !o.hasTail() {
		return
	}
	for i, step := range l.steps[:count] {
		floats.MulTo(l.scaled[i], o.spread, step.momentum)
	}
	o.ev.Lift(l.nus[:count], l.scaled[:count])
}
