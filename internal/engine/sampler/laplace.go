package sampler

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"gradlab/internal/engine/model"
	"gradlab/internal/linalg"
)

// The head is the directions that the likelihood matters to: those whose γh̄ passes headThreshold, where h̄ is the mean
// curvature of f. The tail is the others.
const (
	headThreshold = 0.1
	// The head has at most so many directions in all, and its part of U so many elements.
	mostInHead, mostHeadElements = 1000, 8_000_000
)

// mostPerField is the most directions that each field may have in the head. A quadratic f needs none, as it is
// diagonal in w.
func mostPerField(m *model.Model) int {
	if m.Quadratic() {
		return 0
	}
	return min(len(m.Prior.Gamma), mostInHead/m.Fields, mostHeadElements/m.Prior.N)
}

// laplace is the posterior's curvature at a point: in full for the head, and a diagonal for the tail.
type laplace struct {
	ev      *model.Evaluator
	columns *model.Columns
	centre  model.Point
	// bend is v ↦ −Hv at the centre, whose diagonal is curvature. precision is 1/γ + h̄.
	bend                 func(dst, v []float64)
	curvature, precision []float64
	// head lists the head's places in w, perField for each field. factor is that of diag(1/γ) − UᵀHU there.
	perField int
	head     []int
	factor   *linalg.Cholesky
	work     Work
}

// findMode climbs from w = 0 by Newton's method, halving any step that does not climb. It need not arrive, since any
// centre leaves a sampler exact.
func findMode(ev *model.Evaluator) *laplace {
	const mostRounds, closeEnough = 60, 0.01
	l := &laplace{ev: ev, columns: ev.NewColumns(), centre: ev.NewPoint(), precision: like(ev.Gamma)}
	l.evaluate(&l.centre)
	trial, slope := ev.NewPoint(), like(ev.Gamma)
	for round := 0; ; round++ {
		l.expand()
		for j, gamma := range ev.Gamma {
			slope[j] = l.centre.E[j] - l.centre.W[j]/gamma
		}
		step := l.solve(slope)
		if floats.Dot(slope, step) < closeEnough || round == mostRounds || !l.climb(&trial, step) {
			return l
		}
	}
}

func (l *laplace) evaluate(p *model.Point) {
	l.ev.Yield.Now()
	l.ev.Gradients([]*model.Point{p})
	l.work.Add(gradientWork)
}

// logPosterior is log π, without its constant.
func logPosterior(p *model.Point, gamma []float64) float64 {
	sum := 0.0
	for j, w := range p.W {
		sum += w * w / gamma[j]
	}
	return p.F - sum/2
}

func (l *laplace) climb(trial *model.Point, step []float64) bool {
	const mostHalvings = 60
	height := logPosterior(&l.centre, l.ev.Gamma)
	for halvings := range mostHalvings {
		floats.AddScaledTo(trial.W, l.centre.W, math.Ldexp(1, -halvings), step)
		l.evaluate(trial)
		if logPosterior(trial, l.ev.Gamma) > height {
			l.centre, *trial = *trial, l.centre
			return true
		}
	}
	return false
}

// expand finds the curvature at the centre. Where f curves upwards and has no stand-in, it counts as flat.
func (l *laplace) expand() {
	ev, h := l.ev, like(l.centre.X)
	ev.Bowl(h, l.centre.X)
	for i, v := range h {
		h[i] = max(v, 0)
	}
	mean := floats.Sum(h) / float64(len(h))
	for j, gamma := range ev.Gamma {
		l.precision[j] = 1/gamma + mean
	}
	l.curvature, l.bend = h, ev.Bend(l.centre.X, h)

	// A product takes whole vectors, so the directions that fill one up come free.
	wanted := linalg.Pad(floats.Count(func(gamma float64) bool { return gamma*mean > headThreshold }, ev.Model.Prior.Gamma))
	l.setHead(min(wanted, mostPerField(ev.Model)))
	if l.perField == 0 {
		return
	}
	l.columns.Hessian(l.factor.R, l.perField, l.bend)
	for k, j := range l.head {
		l.factor.R.Row(k)[k] += 1 / ev.Gamma[j]
	}
	l.work.Add(Work{Products: len(l.head), Factorisations: 1})
	if !l.factor.Factorise() {
		l.setHead(0)
	}
}

func (l *laplace) setHead(perField int) {
	if perField != l.perField {
		l.perField, l.head = perField, l.columns.Places(perField)
		l.factor = linalg.NewCholesky(len(l.head))
		l.factor.Yield = l.ev.Yield
	}
}

// solve returns Newton's step for a slope.
func (l *laplace) solve(slope []float64) []float64 {
	step := floats.DivTo(like(slope), slope, l.precision)
	if l.perField == 0 {
		return step
	}
	inHead := make([]float64, len(l.head))
	for k, j := range l.head {
		inHead[k] = slope[j]
	}
	l.factor.SolveT(inHead)
	l.factor.Solve(inHead)
	scatter(step, inHead, l.head)
	return step
}
