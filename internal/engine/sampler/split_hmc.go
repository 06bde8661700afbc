package sampler

import (
	"math"

	"gradlab/internal/engine/model"
	"gradlab/internal/engine/random"
	"gradlab/internal/linalg"
)

var splitHMC = Definition{
	Name: "split-hmc", Target: 0.8, Memory: splitMemory,
	Statistics: []Statistic{Leaps, Divergences},
	Tuning:     Tuning{BurnIn: 300, StartDelta: 0.5, MostDelta: quarterTurn},
	Traits:     Traits{Hamiltonian: true},
	Description: Description{
		Group: groupBeyond, Idea: ideaPath, Featured: true,
		Summary: "Hamiltonian Monte Carlo that turns a Gaussian at the mode exactly, and takes steps only for what is left.",
		Cost:    "one product with U, and a few with its leading columns",
		Credit:  "Split HMC is from Shahbaba, Lan, Johnson and Neal, and its preconditioning at the mode from Casas, Sanz-Serna and Shaw.",
	},
	New: func(ev *model.Evaluator, _ Options) Transition { return &splitTransition{ev: ev} },
}

// splitMemory allows for the largest head: its columns, its Cholesky factor, and T as it is made and as it is kept.
func splitMemory(m *model.Model) Memory {
	bytes := vectorBytes(m, 24+3*pathsAhead, 16+4*pathsAhead)
	if !m.Quadratic() {
		bytes += m.ColumnsBytes(mostPerField(m)) + 3*linalg.CholeskyBytes(mostPerField(m)*m.Fields)
	}
	return Memory{Scratch: bytes}
}

// splitTransition follows a split path in the coordinates of a reference, and accepts on the change in log π − ⟨p,p⟩/2.
type splitTransition struct {
	ev    *model.Evaluator
	orbit *orbit
	// tailMatters says that every path kicks the tail.
	tailMatters bool
	// ahead has an element for each walker.
	ahead []*lookahead
}

// prepare finds the reference when it is first needed, so that its time is a chain's.
func (k *splitTransition) prepare() *orbit {
	if k.orbit == nil {
		k.orbit = newOrbit(k.ev, newReference(k.ev))
		if k.orbit.hasTail() && !k.ev.Model.Quadratic() {
			force, work := k.orbit.measureTailForce()
			k.tailMatters = force > bearableTailForce || math.IsNaN(force)
			k.orbit.findingWork.Add(work)
		}
	}
	return k.orbit
}

func (k *splitTransition) Resume(walkers []*Walker) {
	k.prepare()
	for i, w := range walkers {
		if source, foreseeable := w.Noise.(*random.Source); foreseeable {
			k.lookaheadOf(i).foresee(*source)
		}
	}
}

func (k *splitTransition) lookaheadOf(walker int) *lookahead {
	for len(k.ahead) <= walker {
		k.ahead = append(k.ahead, newLookahead(k.orbit))
	}
	return k.ahead[walker]
}

// Start puts chains at the centre, which one accepted step forgets.
func (k *splitTransition) Start(walkers []*Walker) {
	r := k.prepare().reference
	for _, w := range walkers {
		w.Position, w.Report.Work = Position{Point: r.centre.Clone()}, r.findingWork
		if w.FromPrior {
			k.ev.Gradients(placement{}.place(k.ev, []*Walker{w}))
			w.Report.Add(gradientWork)
		}
	}
}

func (k *splitTransition) Step(walkers []*Walker) {
	o := k.prepare()
	for i, w := range walkers {
		drawn, push := k.lookaheadOf(i).take(w.Noise)
		copy(o.momentum, drawn.momentum)
		before := o.energy(&w.Point)
		path := k.choosePath(w.Delta, drawn)
		if k.kicksTail(w.Delta, drawn) && o.hasTail() {
			o.followKickingTail(&w.Position, path)
		} else {
			o.follow(&w.Position, path, push)
		}
		after := o.energy(&o.end.Point)
		w.decideBy(drawn.accepts, &o.end, before-after)
		w.Report.Work, w.Report.Angle = o.work, float64(path.leaps)*path.size
		w.Report.Set(Leaps.Name, float64(o.work.Evaluations))
		w.Report.Set(Divergences.Name, indicator(diverges(after-before)))
	}
}

const (
	// Past a quarter turn, draws fall on alternate sides of the mean, as those of nuts do. That helps means and harms
	// variances, and beyond this angle it harms quantiles too.
	pathAngle = 2.2
	// Leaving the tail to turn by itself puts a ceiling on acceptance, which beyond this force is well below the default target.
	bearableTailForce = 0.3
	// For a higher target, or a force that the first paths did not show: as δ falls from the first of these to the
	// second, more and more paths kick the tail too, and tuning can reach any target.
	kicksNoTail, kicksEveryTail = 0.35, 0.2
)

// choosePath cuts the path into leaps of about δ. It takes three at least, since a leap costs less than a path's beginning.
func (k *splitTransition) choosePath(delta float64, drawn *pathDraws) (path splitPath) {
	angle, fewest := pathAngle, 3
	if k.ev.Model.Quadratic() { // the reference is the posterior, so nothing is rejected
		angle, fewest = quarterTurn, 1
	}
	path.leaps = max(fewest, int(min(angle/delta+drawn.leaps, mostLeaps)))
	path.size = angle / float64(path.leaps)
	if path.leaps == mostLeaps {
		path.size = min(path.size, delta)
	}
	path.size *= 0.9 + 0.2*drawn.size
	return path
}

func (k *splitTransition) kicksTail(delta float64, drawn *pathDraws) bool {
	return k.tailMatters || (kicksNoTail-delta)/(kicksNoTail-kicksEveryTail) > drawn.kicksTail
}
