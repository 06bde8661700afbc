package sampler

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"gradlab/internal/engine/adapt"
	"gradlab/internal/engine/model"
)

// tree is one path of the no-U-turn sampler. It doubles forwards or backwards in time, a leap at a time, until its
// ends begin to close in. The next draw is one of its points, chosen by their weights exp(−energy).
//
// It works on v = w/√γ. Momenta are scaled by the metric, so that the kinetic energy is ⟨p,p⟩/2.
type tree struct {
	walker *Walker
	root   []float64
	// scale is the square root of the inverse metric, and step is δ with the sign of time at the tip.
	scale []float64
	step  float64
	// tip is the end that grows, and back is the other.
	tip, back *treeEnd
	// spans begins with the whole tree so far, from back to tip. Then come the finished parts of the new half, largest first.
	spans, spare []*span

	depth, leaps, inHalf int
	// candidate is the point chosen so far from the new half.
	candidate                                  Position
	firstEnergy, candidateEnergy, chosenEnergy float64
	logWeight, halfLogWeight, sumOfAlphas      float64
	moved, diverged                            bool
}

type treeEnd struct {
	Position
	momentum []float64
}

// span is a stretch of the path: the momenta at its ends, and their sum over all its points.
type span struct {
	first, last, sum []float64
	points           int
}

func newTree(ev *model.Evaluator) *tree {
	p, root := placement{whitened: true}.origin(ev), roots(ev.Gamma)
	return &tree{root: root, tip: &treeEnd{p.Clone(), like(root)}, back: &treeEnd{p.Clone(), like(root)}, candidate: p}
}

// reset begins a tree at a walker, with a fresh momentum.
func (t *tree) reset(w *Walker) {
	t.walker, t.scale, t.step = w, adapt.Scales(w.State), w.Delta
	w.Noise.Normals(t.tip.momentum)
	copy(t.back.momentum, t.tip.momentum)
	for _, end := range []*treeEnd{t.tip, t.back} {
		copy(end.V, w.V)
		copy(end.E, w.E)
	}
	t.spare, t.spans = append(t.spare, t.spans...), t.spans[:0]
	t.pushTip()
	t.depth, t.leaps, t.inHalf, w.Report.Backwards = 0, 0, 0, 0
	t.logWeight, t.sumOfAlphas, t.moved, t.diverged = 0, 0, false, false
	t.firstEnergy = (floats.Dot(w.V, w.V)+floats.Dot(t.tip.momentum, t.tip.momentum))/2 - w.F
	t.chosenEnergy = t.firstEnergy
}

func (t *tree) pushTip() {
	var s *span
	if last := len(t.spare) - 1; last >= 0 {
		s, t.spare = t.spare[last], t.spare[:last]
	} else {
		s = &span{first: like(t.root), last: like(t.root), sum: like(t.root)}
	}
	copy(s.first, t.tip.momentum)
	copy(s.last, t.tip.momentum)
	copy(s.sum, t.tip.momentum)
	s.points, t.spans = 1, append(t.spans, s)
}

// beginLeap makes half a kick and the drift, and returns the point whose gradient is needed.
func (t *tree) beginLeap() *model.Point {
	if t.inHalf == 0 {
		t.halfLogWeight = math.Inf(-1)
		if t.walker.Noise.Uniform() < 0.5 {
			whole := t.spans[0]
			t.tip, t.back, t.step = t.back, t.tip, -t.step
			whole.first, whole.last = whole.last, whole.first
		}
		if t.step < 0 {
			t.walker.Report.Backwards |= 1 << t.depth
		}
	}
	n, size := len(t.root), t.step
	v, w, e, p, scale := t.tip.V[:n], t.tip.W[:n], t.tip.E[:n], t.tip.momentum[:n], t.scale[:n]
	for j, root := range t.root {
		step := size * scale[j]
		momentum := p[j] + step/2*(root*e[j]-v[j])
		position := v[j] + step*momentum
		p[j], v[j], w[j] = momentum, position, root*position
	}
	return &t.tip.Point
}

// endLeap makes the other half kick, and returns the energy.
func (t *tree) endLeap() float64 {
	n, half := len(t.root), t.step/2
	v, e, p, scale := t.tip.V[:n], t.tip.E[:n], t.tip.momentum[:n], t.scale[:n]
	for j, root := range t.root {
		p[j] += half * scale[j] * (root*e[j] - v[j])
	}
	return (floats.Dot(v, v)+floats.Dot(p, p))/2 - t.tip.F
}

// finishLeap adds the new point to the tree, and says whether that may grow on. A half that diverges or turns
// within itself is thrown away whole.
func (t *tree) finishLeap() (grows bool) {
	energy, noise := t.endLeap(), t.walker.Noise
	logWeight := t.firstEnergy - energy
	t.leaps, t.inHalf, t.sumOfAlphas = t.leaps+1, t.inHalf+1, t.sumOfAlphas+acceptance(logWeight)
	t.diverged = Diverges(-logWeight)
	if t.diverged {
		return false
	}
	t.halfLogWeight = logSumExp(t.halfLogWeight, logWeight)
	if noise.Uniform() < math.Exp(logWeight-t.halfLogWeight) {
		t.candidate.copyFrom(&t.tip.Position)
		t.candidateEnergy = energy
	}
	t.pushTip()
	for count := t.inHalf; count%2 == 0; count /= 2 {
		if t.mergeSpans() {
			return false
		}
	}
	if t.inHalf < 1<<t.depth {
		return true
	}
	// The new half is favoured over the old, which moves a chain further and keeps it exact.
	if noise.Uniform() < math.Exp(t.halfLogWeight-t.logWeight) {
		t.walker.Position, t.candidate = t.candidate, t.walker.Position
		t.chosenEnergy, t.moved = t.candidateEnergy, true
	}
	t.logWeight, t.depth, t.inHalf = logSumExp(t.logWeight, t.halfLogWeight), t.depth+1, 0
	return !t.mergeSpans()
}

// mergeSpans makes one span of the last two, and says whether it makes a U-turn: as a whole, or either part with the
// nearest point of the other. For two single points those three checks are one.
func (t *tree) mergeSpans() (uTurn bool) {
	last := len(t.spans) - 1
	a, b := t.spans[last-1], t.spans[last]
	t.spans, t.spare = t.spans[:last], append(t.spare, b)
	turns := func(first, last, sum, more []float64) bool {
		return floats.Dot(first, sum)+floats.Dot(first, more) <= 0 || floats.Dot(last, sum)+floats.Dot(last, more) <= 0
	}
	if turns(a.first, b.last, a.sum, b.sum) {
		return true
	}
	if b.points > 1 && (turns(a.first, b.first, a.sum, b.first) || turns(a.last, b.last, b.sum, a.last)) {
		return true
	}
	floats.Add(a.sum, b.sum)
	a.last, b.last, a.points = b.last, a.last, a.points+b.points
	return false
}

func logSumExp(a, b float64) float64 { return max(a, b) + math.Log1p(math.Exp(-math.Abs(a-b))) }
