package sampler

import (
	"fmt"
	"math"
	"slices"

	"gradlab/internal/engine/model"
	"gradlab/internal/linalg"
	"gradlab/internal/turn"
)

// ThetaPrior is a product of normals on each field's θ. After those it may have one for each of the likelihood's parameters.
type ThetaPrior struct{ Mean, SD model.Theta }

func (p ThetaPrior) logDensity(theta model.Theta) (sum float64) {
	for j, v := range theta {
		sum -= (v - p.Mean[j]) * (v - p.Mean[j]) / (2 * p.SD[j] * p.SD[j])
	}
	return sum
}

var latentSteps = Setting{Name: "latent_steps", Label: "Steps in x", Title: "steps in x", Whole: true, Default: 1, Low: 1, High: 100}

// cannotLearn is the Refuse of every sampler of θ.
func cannotLearn(m *model.Model) string {
	const mostRows, mostLengthscales = 2000, 100
	if m.Covariance.Kernel.Is(model.Given) {
		return "your own covariance has no lengthscale to learn; use a sampler with θ fixed"
	}
	if n := m.Inputs.Rows; n > mostRows {
		return fmt.Sprintf("it would factorise a %d × %[1]d matrix at every iteration; learning θ takes up to %d rows, so use fewer rows or a sampler with θ fixed", n, mostRows)
	}
	if count := len(m.Covariance.Lengthscales); count > mostLengthscales {
		return fmt.Sprintf("it would learn a lengthscale for each of %d inputs, and so many would not mix; it learns up to %d, so use fewer inputs or one lengthscale for all", count, mostLengthscales)
	}
	return ""
}

// learns fills in what the samplers of θ have in common.
func learns(d Definition, moveX moveX, moveTheta moveTheta) Definition {
	d.Description.Group, d.Idea = groupLearning, ideaLearning
	d.MovesTheta, d.Refuse = true, cannotLearn
	d.Settings, d.Statistics = append([]Setting{latentSteps}, d.Settings...), []Statistic{kappa}
	// Each field and the proposal have the factors of C and K. The distances and a gradient's inverse come on top.
	d.Memory = func(m *model.Model) Memory {
		return Memory{Scratch: 2 * (m.Fields + 2) * linalg.CholeskyBytes(m.Inputs.Rows)}
	}
	d.New = func(ev *model.Evaluator, o Options) Transition {
		n := ev.Model.N()
		return &learner{
			Model: ev.Model, Options: o, moveX: moveX, moveTheta: moveTheta, yield: ev.Yield, spare: ev.Model.NewFactors(ev.Yield),
			next: Position{Point: model.Point{X: make([]float64, n), D: make([]float64, n)}}, z: make([]float64, n),
		}
	}
	return d
}

type (
	// moveX makes one step in x at the walker's θ.
	moveX func(l *learner, w *Walker)
	// moveTheta makes one step in a field's θ, and returns its probability of acceptance.
	moveTheta func(l *learner, w *Walker, field int) (alpha float64)
)

// learner alternates steps in x with a step in each field's θ. C changes, so it works on x with Cholesky factors,
// and drops no direction.
type learner struct {
	*model.Model
	Options
	moveX     moveX
	moveTheta moveTheta
	yield     turn.Yield

	// caches has each walker's factors, field by field; factors is the current walker's. spare holds a proposal's.
	caches  [][]*model.Factors
	factors []*model.Factors
	spare   *model.Factors
	next    Position
	z       []float64
}

func (l *learner) Start(walkers []*Walker) {
	for i, w := range walkers {
		l.turnTo(i, w)
		w.Position = Position{Point: model.Point{X: like(l.z), D: like(l.z)}}
		w.Theta = slices.Repeat(l.ThetaStart, l.Fields)
		if w.FromPrior {
			l.startFromPrior(w)
		}
		w.F = l.evaluate(w, &w.Point)
		w.Report.Factorisations += l.Fields
	}
}

// startFromPrior draws θ and then x from their priors. A field whose θ has no factor keeps the default one.
func (l *learner) startFromPrior(w *Walker) {
	for k := range l.Fields {
		theta := l.FieldTheta(w.Theta, k)
		w.Noise.Normals(theta)
		for j, eta := range theta {
			theta[j] = l.ThetaPrior.Mean[j] + l.ThetaPrior.SD[j]*eta
		}
		if _, ok := l.current(w, k).Prior(); !ok {
			copy(theta, l.ThetaStart)
		}
	}
	l.drawPrior(w.X, w)
}

// turnTo makes a walker the current one, with no work done yet.
func (l *learner) turnTo(i int, w *Walker) {
	if i == len(l.caches) {
		l.caches = append(l.caches, nil)
		for range l.Fields {
			l.caches[i] = append(l.caches[i], l.NewFactors(l.yield))
		}
	}
	l.factors, w.Report.Work = l.caches[i], Work{}
}

func (l *learner) Resume(walkers []*Walker) {
	for i, w := range walkers {
		l.turnTo(i, w)
		for field := range l.Fields {
			factors := l.current(w, field)
			if !w.hasFactorised(field) {
				factors.Prior()
			} else if _, _, ok := factors.Both(); ok && l.followsGradient() {
				factors.Gradient(l.FieldPart(w.X, field)) // for the traces that it keeps
			}
		}
	}
}

func (l *learner) Step(walkers []*Walker) {
	for i, w := range walkers {
		l.turnTo(i, w)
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
}

// evaluate returns f at a point, sets its D, and counts that as the walker's work.
func (l *learner) evaluate(w *Walker, at *model.Point) float64 {
	w.Report.Evaluations++
	return l.Likelihood.Evaluate(0, at.X, at.D)
}

// current returns a field's factors at the walker's θ and δ.
func (l *learner) current(w *Walker, field int) *model.Factors {
	return l.factors[field].At(l.FieldTheta(w.Theta, field), w.Delta/2)
}

// adopt makes the proposal's θ, and its factors, the field's own.
func (l *learner) adopt(w *Walker, field int, theta model.Theta) {
	copy(l.FieldTheta(w.Theta, field), theta)
	l.factors[field], l.spare = l.spare, l.factors[field]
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
