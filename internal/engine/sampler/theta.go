package sampler

import (
	"fmt"

	"gradlab/internal/engine/model"
	"gradlab/internal/linalg"
)

// ThetaPrior is a product of normals on each field's θ. After those it may have one for each of the likelihood's parameters.
type ThetaPrior struct{ Mean, SD model.Theta }

func (p ThetaPrior) logDensity(theta model.Theta) (sum float64) {
	for j, v := range theta {
		sum -= (v - p.Mean[j]) * (v - p.Mean[j]) / (2 * p.SD[j] * p.SD[j])
	}
	return sum
}

// gradient is that of the log density in element j, whose value is v.
func (p ThetaPrior) gradient(j int, v float64) float64 { return -(v - p.Mean[j]) / (p.SD[j] * p.SD[j]) }

func (p ThetaPrior) draw(theta model.Theta, noise Noise) {
	noise.Normals(theta)
	for j, eta := range theta {
		theta[j] = p.Mean[j] + p.SD[j]*eta
	}
}

var latentSteps = Setting{Name: "latent_steps", Label: "Steps in x", Title: "steps in x", Whole: true, Default: 1, Low: 1, High: 100}

// cannotLearn is the Refuse of every sampler of θ.
func cannotLearn(m *model.Model) string {
	const mostRows, mostLengthscales = 2000, 100
	if m.Covariance.Learnable().Kernel.Is(model.Given) {
		return "your own covariance has no lengthscale to learn; use a sampler with θ fixed"
	}
	if n := m.Inputs.Rows; n > mostRows {
		return fmt.Sprintf("it would factorise a %d × %[1]d matrix at every iteration; learning θ takes up to %d rows, so use fewer rows or a sampler with θ fixed", n, mostRows)
	}
	if count := len(m.Covariance.Learnable().Lengthscales); count > mostLengthscales {
		return fmt.Sprintf("it would learn a lengthscale for each of %d inputs, and so many would not mix; it learns up to %d, so use fewer inputs or one lengthscale for all", count, mostLengthscales)
	}
	return ""
}

// thetaTransition is what the samplers of θ have in common. C changes with θ, so they work on x with Cholesky factors,
// and drop no direction. They keep a Cache of factors for each field.
type thetaTransition[Cache any] struct {
	*model.Model
	Options
	yield linalg.Yield
	// next is the proposed position.
	next Position

	// fields has each field's cache. spare is for a proposed θ.
	fields []Cache
	spare  Cache
}

func newThetaTransition[Cache any](m *model.Model, o Options, yield linalg.Yield, newCache func() Cache) thetaTransition[Cache] {
	t := thetaTransition[Cache]{Model: m, Options: o, yield: yield, next: positionInX(m.N()), spare: newCache()}
	for range m.Fields {
		t.fields = append(t.fields, newCache())
	}
	return t
}

// positionInX has no w.
func positionInX(n int) Position {
	return Position{Point: model.Point{X: make([]float64, n), D: make([]float64, n)}}
}

// adoptSpare makes the cache of an accepted θ the field's own.
func (t *thetaTransition[Cache]) adoptSpare(field int) {
	t.fields[field], t.spare = t.spare, t.fields[field]
}
