package sampler

import (
	"math"
	"slices"

	"gradlab/internal/engine/model"
	"gradlab/internal/linalg"
)

// learns completes the definition of one of the paper's samplers of θ.
func learns(d Definition, moveX moveX, moveTheta moveTheta) Definition {
	d.Group, d.Idea = groupLearning, ideaLearning
	d.MovesTheta, d.Refuse = true, cannotLearn
	d.Settings, d.Statistics = append([]Setting{latentSteps}, d.Settings...), []Statistic{kappa}
	// Each field and the proposal have the factors of C and K. The distances and a gradient's inverse come on top.
	d.Memory = func(m *model.Model) Memory {
		return Memory{Scratch: 2 * (m.Fields + 2) * linalg.CholeskyBytes(m.Inputs.Rows)}
	}
	d.New = func(ev *model.Evaluator, o Options) Transition {
		newFactors := func() *model.Factors { return ev.Model.NewFactors(ev.Yield) }
		return &learner{newThetaTransition(ev.Model, o, ev.Yield, newFactors), moveX, moveTheta, make([]float64, ev.Model.N())}
	}
	return d
}

type (
	// moveX makes one step in x at the walker's θ.
	moveX func(l *learner, w *Walker)
	// moveTheta makes one step in a field's θ, and returns its probability of acceptance.
	moveTheta func(l *learner, w *Walker, field int) (alpha float64)
)

// learner alternates steps in x with a step in each field's θ.
type learner struct {
	thetaTransition[*model.Factors]
	moveX     moveX
	moveTheta moveTheta
	// z is the auxiliary variable of a step in x.
	z []float64
}

func (l *learner) Start(w *Walker) {
	w.Position = positionInX(l.N())
	w.Theta = slices.Repeat(l.ThetaStart, l.Fields)
	if w.FromPrior {
		l.startFromPrior(w)
	}
	w.F = l.evaluate(w, &w.Point)
	w.Report.Factorisations += l.Fields
}

// startFromPrior draws θ and then x from their priors. A field whose θ has no factor keeps the default one.
func (l *learner) startFromPrior(w *Walker) {
	for k := range l.Fields {
		theta := l.FieldTheta(w.Theta, k)
		l.ThetaPrior.draw(theta, w.Noise)
		if _, ok := l.current(w, k).Prior(); !ok {
			copy(theta, l.ThetaStart)
		}
	}
	l.drawPrior(w.X, w)
}

func (l *learner) Resume(w *Walker) {
	for field := range l.Fields {
		factors := l.current(w, field)
		if !w.hasFactorised(field) {
			factors.Prior()
		} else if _, _, ok := factors.Both(); ok && l.followsGradient() {
			factors.Gradient(l.FieldPart(w.X, field)) // which caches the traces of K⁻¹∂K
		}
	}
}

func (l *learner) Step(w *Walker) {
	w.Report.Work = Work{}
	steps, alpha, alphas := l.Number(latentSteps), 0.0, make([]float64, l.Fields)
	for range int(steps) {
		l.moveX(l, w)
		alpha += w.Report.Alpha / steps
	}
	accepted := w.Report.Accepted
	for field := range alphas {
		alphas[field] = l.moveTheta(l, w, field)
	}
	w.Report.Accepted, w.Report.Alpha = accepted, alpha
	w.Report.Set(thetaAlpha, alphas...)
}

// evaluate returns f at a point, sets its D, and counts that as the walker's work.
func (l *learner) evaluate(w *Walker, at *model.Point) float64 {
	w.Report.Evaluations++
	return l.Likelihood.Evaluate(0, at.X, at.D)
}

// current returns a field's factors at the walker's θ and δ.
func (l *learner) current(w *Walker, field int) *model.Factors {
	return l.fields[field].At(l.FieldTheta(w.Theta, field), w.Delta/2)
}

// adopt makes the proposal's θ, and its factors, the field's own.
func (l *learner) adopt(w *Walker, field int, theta model.Theta) {
	copy(l.FieldTheta(w.Theta, field), theta)
	l.adoptSpare(field)
}

// drawPrior sets x to a draw from the prior of every field. Without a factor it is NaN, which is rejected.
func (l *learner) drawPrior(x []float64, w *Walker) {
	eta := make([]float64, l.Inputs.Rows)
	for k := range l.Fields {
		w.Noise.Normals(eta)
		if c, ok := l.current(w, k).Prior(); ok {
			c.MulT(l.FieldPart(x, k), eta)
		} else {
			l.FieldPart(x, k)[0] = math.NaN()
		}
	}
}

// around draws from N(centre, variance·I).
func around(centre model.Theta, variance float64, noise Noise) model.Theta {
	theta := like(centre)
	noise.Normals(theta)
	for j := range theta {
		theta[j] = centre[j] + math.Sqrt(variance)*theta[j]
	}
	return theta
}
