package model

import (
	"maps"
	"math"
	"strconv"
)

// Hyperparameter names one element of θ. Traces, results, files and plots follow these names.
type Hyperparameter struct {
	// Name is its name in results and files, Plot names its plots, and Symbol is what people see.
	Name, Plot, Symbol string
	// It is the logarithm of the model's Setting, raised to Power.
	Setting string
	Power   float64
	// Field is the latent field that it belongs to, from 0. A likelihood's parameter has 0.
	Field int
	// Input names the input that it belongs to, where each has a lengthscale of its own. Otherwise it is empty.
	Input string
}

// The hyperparameters of a covariance.
var (
	LogLengthscale2 = Hyperparameter{Name: "log_lengthscale2", Plot: "lengthscale", Symbol: "log ℓ²", Setting: "lengthscale", Power: 2}
	LogVariance     = Hyperparameter{Name: "log_variance", Plot: "variance", Symbol: "log σ²ₓ", Setting: "variance", Power: 1}
)

// Theta is one field's θ: the learnable term's log ℓ², or one for each input, and then its log σ²ₓ.
type Theta []float64

func (t Theta) logLengthscales2() []float64 { return t[:len(t)-1] }
func (t Theta) logVariance() float64        { return t[len(t)-1] }

// ThetaLength is the length of one field's θ.
func (p Problem) ThetaLength() int { return max(1, len(p.Covariance.Learnable().Lengthscales)) + 1 }

// FieldHyperparameters names the elements of one field's θ.
func (p Problem) FieldHyperparameters(field int) (all []Hyperparameter) {
	for input := range p.ThetaLength() - 1 {
		h := LogLengthscale2
		h.Field = field
		if p.Covariance.Learnable().Lengthscales != nil {
			h.Input = p.inputName(input)
		}
		all = append(all, h)
	}
	variance := LogVariance
	variance.Field = field
	return append(all, variance)
}

func (p Problem) inputName(input int) string {
	if input < len(p.InputNames) && p.InputNames[input] != "" {
		return p.InputNames[input]
	}
	return strconv.Itoa(input + 1)
}

// Hyperparameters lists those of every field's covariance, field by field. The θ of a sampler that learns C begins
// with these, and may go on with the likelihood's.
func (m *Model) Hyperparameters() (all []Hyperparameter) {
	for field := range m.Fields {
		all = append(all, m.FieldHyperparameters(field)...)
	}
	return all
}

// FieldTheta is one field's part of a sampler's θ. It shares its memory.
func (m *Model) FieldTheta(theta []float64, field int) Theta {
	return theta[field*m.ThetaLength():][:m.ThetaLength()]
}

// LogParameters is the likelihood's part of a sampler's θ, which is empty unless it learns them. It shares its memory.
func (m *Model) LogParameters(theta []float64) []float64 { return theta[m.Fields*m.ThetaLength():] }

// ObservationsAt returns the observations with the likelihood's parameters that a sampler's θ holds, if it holds any.
func (m *Model) ObservationsAt(theta []float64) Observations {
	o := m.Observations
	o.Parameters = maps.Clone(o.Parameters)
	for j, logValue := range m.LogParameters(theta) {
		o.Parameters[m.Family.Parameters[j].Name] = math.Exp(logValue)
	}
	return o
}

// LikelihoodAt is the likelihood with the parameters that a sampler's θ holds, if it holds any.
func (m *Model) LikelihoodAt(theta []float64) Likelihood {
	if len(m.LogParameters(theta)) == 0 {
		return m.Likelihood
	}
	return m.Family.New(m.ObservationsAt(theta))
}

// Theta is the learnable term as a field's θ.
func (c Covariance) Theta() (theta Theta) {
	t := c.Learnable()
	if t.Lengthscales == nil {
		theta = append(theta, 2*math.Log(t.Lengthscale))
	}
	for _, lengthscale := range t.Lengthscales {
		theta = append(theta, 2*math.Log(lengthscale))
	}
	return append(theta, math.Log(t.Variance))
}

// termAt is the inverse of Theta.
func (m *Model) termAt(theta Theta) Term {
	t := m.Covariance.Learnable()
	t.Variance = math.Exp(theta.logVariance())
	if t.Lengthscales == nil {
		t.Lengthscale = math.Exp(theta[0] / 2)
		return t
	}
	t.Lengthscales = nil
	for _, v := range theta.logLengthscales2() {
		t.Lengthscales = append(t.Lengthscales, math.Exp(v/2))
	}
	return t
}
