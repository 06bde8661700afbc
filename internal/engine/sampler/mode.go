package sampler

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"gradlab/internal/engine/model"
	"gradlab/internal/linalg"
)

// The head is the leading eigen-directions, in which the likelihood informs the posterior: those whose γh̄ passes
// headThreshold, where h̄ is the mean curvature of f. In the others, the tail, the posterior is nearly the prior.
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

// modeSearch is Newton's method at its current point, the centre. It has the Hessian in full for the head, and a
// diagonal for the tail.
type modeSearch struct {
	ev      *model.Evaluator
	columns *model.Columns
	centre  model.Point
	// applyJ is the Hessian-vector product with J = −H at the centre, and curvature is J's diagonal. precision is 1/γ + h̄.
	applyJ               func(dst, v []float64)
	curvature, precision []float64
	// head has the head's indices in w, perField for each field. factor is the Cholesky factor of diag(1/γ) + UᵀJU there.
	perField int
	head     []int
	factor   *linalg.Cholesky
	work     Work
}

// findMode starts at the model's NearMode. It need not converge, since the sampler is exact for any centre.
func findMode(ev *model.Evaluator) *modeSearch {
	const mostRounds, closeEnough = 60, 0.01
	s := &modeSearch{ev: ev, columns: ev.NewColumns(), centre: ev.NewPoint(), precision: like(ev.Gamma)}
	copy(s.centre.W, ev.Model.NearMode)
	s.evaluate(&s.centre)
	candidate, gradient := ev.NewPoint(), like(ev.Gamma)
	for round := 0; ; round++ {
		s.factoriseHessian()
		for j, gamma := range ev.Gamma {
			gradient[j] = s.centre.E[j] - s.centre.W[j]/gamma
		}
		step := s.solve(gradient)
		if floats.Dot(gradient, step) < closeEnough || round == mostRounds || !s.lineSearch(&candidate, step) {
			return s
		}
	}
}

func (s *modeSearch) evaluate(p *model.Point) {
	s.ev.Yield.Now()
	s.ev.Gradients(p)
	s.work.Add(gradientWork)
}

// logPosterior is log π, without its constant.
func logPosterior(p *model.Point, gamma []float64) float64 {
	sum := 0.0
	for j, w := range p.W {
		sum += w * w / gamma[j]
	}
	return p.F - sum/2
}

// lineSearch halves a step until it raises log π, and moves the centre there. It says whether it could.
func (s *modeSearch) lineSearch(candidate *model.Point, step []float64) bool {
	const mostHalvings = 60
	current := logPosterior(&s.centre, s.ev.Gamma)
	for halvings := range mostHalvings {
		floats.AddScaledTo(candidate.W, s.centre.W, math.Ldexp(1, -halvings), step)
		s.evaluate(candidate)
		if logPosterior(candidate, s.ev.Gamma) > current {
			s.centre, *candidate = *candidate, s.centre
			return true
		}
	}
	return false
}

// factoriseHessian also chooses the head. It takes a negative curvature as 0, so that the Hessian has a factor.
func (s *modeSearch) factoriseHessian() {
	ev, h := s.ev, like(s.centre.X)
	ev.WorkingWeights(h, s.centre.X)
	for i, v := range h {
		h[i] = max(v, 0)
	}
	mean := floats.Sum(h) / float64(len(h))
	for j, gamma := range ev.Gamma {
		s.precision[j] = 1/gamma + mean
	}
	s.curvature, s.applyJ = h, ev.HessianProduct(s.centre.X, h)

	// Products work on whole SIMD vectors, so rounding the count up to one costs nothing.
	wanted := linalg.Pad(floats.Count(func(gamma float64) bool { return gamma*mean > headThreshold }, ev.Model.Prior.Gamma))
	s.setHead(min(wanted, mostPerField(ev.Model)))
	if s.perField == 0 {
		return
	}
	s.columns.Hessian(s.factor.R, s.perField, s.applyJ)
	for k, j := range s.head {
		s.factor.R.Row(k)[k] += 1 / ev.Gamma[j]
	}
	s.work.Add(Work{Products: len(s.head), Factorisations: 1})
	if !s.factor.Factorise() {
		s.setHead(0)
	}
}

func (s *modeSearch) setHead(perField int) {
	if perField != s.perField {
		s.perField, s.head = perField, s.columns.Places(perField)
		s.factor = linalg.NewCholesky(len(s.head))
		s.factor.Yield = s.ev.Yield
	}
}

// solve returns Newton's step for a gradient.
func (s *modeSearch) solve(gradient []float64) []float64 {
	step := floats.DivTo(like(gradient), gradient, s.precision)
	if s.perField == 0 {
		return step
	}
	inHead := make([]float64, len(s.head))
	for k, j := range s.head {
		inHead[k] = gradient[j]
	}
	s.factor.SolveBoth(inHead)
	scatter(step, inHead, s.head)
	return step
}
