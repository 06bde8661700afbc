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
	Tuning:     Tuning{BurnIn: 300, StartDelta: 0.5, MostDelta: quarterTurn, DeltaCap: longestLeap},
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

// splitTransition follows a split path in the Laplace approximation's coordinates, and accepts on the change in log π − ⟨p,p⟩/2.
type splitTransition struct {
	ev         *model.Evaluator
	integrator *integrator
	// alwaysKicksTail is set where the force on the tail is too large to ignore.
	alwaysKicksTail bool
	ahead           *lookahead
}

// prepare finds the approximation when it is first needed, so that its time is counted as a chain's.
func (k *splitTransition) prepare() *integrator {
	if k.integrator == nil {
		k.integrator = newIntegrator(k.ev, newLaplace(k.ev))
		k.ahead = newLookahead(k.integrator)
		if k.integrator.hasTail() && !k.ev.Model.Quadratic() {
			force, work := k.integrator.measureTailForce()
			k.alwaysKicksTail = force > mostIgnoredTailForce || math.IsNaN(force)
			k.integrator.setUpWork.Add(work)
		}
	}
	return k.integrator
}

func (k *splitTransition) Resume(w *Walker) {
	k.prepare()
	if source, copyable := w.Noise.(*random.Source); copyable {
		k.ahead.refill(*source)
	}
}

// Start puts a chain at the mode. One accepted path takes it to a nearly independent point.
func (k *splitTransition) Start(w *Walker) {
	gaussian := k.prepare().laplace
	w.Position, w.Report.Work = Position{Point: gaussian.centre.Clone()}, gaussian.setUpWork
	if w.FromPrior {
		k.ev.Gradients(placement{}.place(k.ev, w))
		w.Report.Add(gradientWork)
	}
}

func (k *splitTransition) Step(w *Walker) {
	in := k.prepare()
	drawn, velocity := k.ahead.take(w.Noise)
	copy(in.momentum, drawn.momentum)
	before := in.energy(&w.Point)
	path := k.choosePath(w.Delta, drawn)
	if k.kicksTail(w.Delta, drawn) && in.hasTail() {
		in.followKickingTail(&w.Position, path)
	} else {
		in.follow(&w.Position, path, velocity)
	}
	after := in.energy(&in.end.Point)
	w.decideBy(drawn.accepts, &in.end, before-after)
	w.Report.Work, w.Report.Angle = in.work, float64(path.leaps)*path.size
	w.Report.Set(Leaps.Name, float64(in.work.Evaluations))
	w.Report.Set(Divergences.Name, indicator(Diverges(after-before)))
}

const (
	// pathAngle is how far a path rotates. Past a quarter turn, draws are antithetic, as those of nuts are. That improves
	// estimates of means and worsens those of variances. Beyond this angle it worsens those of quantiles too.
	pathAngle = 2.2
	// Ignoring the tail's force caps the acceptance rate. Above this mean square, the cap is well below the default target.
	mostIgnoredTailForce = 0.3
	// As δ falls from the first of these to the second, the share of paths that kick the tail rises from none to all.
	// So tuning can reach any target, even a high one, or where the force was measured too low.
	kicksNoTail, kicksEveryTail = 0.35, 0.2
)

// shapeOfPath takes three leaps at least, since a leap costs less than starting a path.
func shapeOfPath(m *model.Model) (angle float64, fewestLeaps int) {
	if m.Quadratic() { // the approximation is exact, so nothing is rejected
		return quarterTurn, 1
	}
	return pathAngle, 3
}

func longestLeap(m *model.Model) float64 {
	angle, fewest := shapeOfPath(m)
	return angle / float64(fewest)
}

// choosePath cuts the path into leaps of about δ.
func (k *splitTransition) choosePath(delta float64, drawn *pathDraws) (path splitPath) {
	angle, fewest := shapeOfPath(k.ev.Model)
	path.leaps = max(fewest, int(min(angle/delta+drawn.leaps, mostLeaps)))
	path.size = angle / float64(path.leaps)
	if path.leaps == mostLeaps {
		path.size = min(path.size, delta)
	}
	path.size *= 0.9 + 0.2*drawn.size
	return path
}

func (k *splitTransition) kicksTail(delta float64, drawn *pathDraws) bool {
	return k.alwaysKicksTail || (kicksNoTail-delta)/(kicksNoTail-kicksEveryTail) > drawn.kicksTail
}
