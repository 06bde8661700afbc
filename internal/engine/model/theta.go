package model

import "math"

// Hyperparameter names one element of θ. Traces, results, files and plots follow these names.
type Hyperparameter struct {
	// Name is its name in results and files, Plot names its plots, and Symbol is what people see.
	Name, Plot, Symbol string
	// Field is the latent field that it belongs to, from 0.
	Field int
}

// FieldHyperparameters are those of one field's covariance, in the order of a Theta.
var FieldHyperparameters = []Hyperparameter{
	{Name: "log_lengthscale2", Plot: "lengthscale", Symbol: "log ℓ²"},
	{Name: "log_variance", Plot: "variance", Symbol: "log σ²ₓ"},
}

// Theta has a value for each of FieldHyperparameters.
type Theta []float64

// The places in a Theta.
const (
	logLengthscale2 = iota
	logVariance
)

// Hyperparameters lists those of every field's covariance, field by field. The θ of a sampler that learns C begins
// with these, and may go on with others of its own.
func (m *Model) Hyperparameters() (all []Hyperparameter) {
	for field := range m.Fields {
		for _, h := range FieldHyperparameters {
			h.Field = field
			all = append(all, h)
		}
	}
	return all
}

// FieldTheta is one field's part of a sampler's θ. It shares its memory.
func FieldTheta(theta []float64, field int) Theta {
	return theta[field*len(FieldHyperparameters):][:len(FieldHyperparameters)]
}

func (m *Model) covarianceAt(theta Theta) Covariance {
	return Covariance{Kernel: m.Covariance.Kernel, Lengthscale: math.Exp(theta[logLengthscale2] / 2), Variance: math.Exp(theta[logVariance])}
}
