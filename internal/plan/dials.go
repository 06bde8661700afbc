package plan

import (
	"slices"

	"gonum.org/v1/gonum/stat"

	"gradlab/internal/engine/model"
	"gradlab/internal/phrase"
)

// Dial is a number of a model that can be turned by a factor, while all the others stay as they are.
type Dial struct {
	Name, Title, Symbol string
	// Of reads it from a checked model. It is 0 if the model has none.
	Of func(ModelSpec) float64
	// turn sets it in one model, to that of a checked one times a factor.
	turn func(m *ModelSpec, checked ModelSpec, factor float64)
}

// The dials.
var (
	NoiseDial = Dial{
		Name: model.Noise.Name, Title: "noise", Symbol: "σ²",
		Of: func(m ModelSpec) float64 { return m.Parameters[model.Noise.Name] },
		turn: func(m *ModelSpec, checked ModelSpec, factor float64) {
			m.SetParameter(model.Noise.Name, new(phrase.RoundedTo(3, checked.Parameters[model.Noise.Name]*factor)))
		},
	}
	LengthscaleDial = Dial{Name: "lengthscale", Title: "lengthscale", Symbol: "ℓ", Of: typicalLengthscale, turn: turnLengthscales}
	VarianceDial    = Dial{
		Name: "variance", Title: "variance", Symbol: "σ²ₓ",
		Of: func(m ModelSpec) float64 { return *m.Variance },
		turn: func(m *ModelSpec, checked ModelSpec, factor float64) {
			m.Variance = new(phrase.RoundedTo(3, *checked.Variance*factor))
		},
	}
)

// Dials lists them.
var Dials = [...]Dial{NoiseDial, LengthscaleDial, VarianceDial}

func isIdle(lengthscale float64) bool { return lengthscale >= model.Idle }

// typicalLengthscale is the geometric mean over the inputs that the main term uses.
func typicalLengthscale(m ModelSpec) float64 {
	var all []float64
	if m.Lengthscales != nil {
		all = slices.Clone(m.Lengthscales.Values)
	} else if m.Lengthscale != nil {
		all = []float64{*m.Lengthscale}
	}
	switch used := slices.DeleteFunc(all, isIdle); len(used) {
	case 0:
		return 0
	case 1:
		return used[0]
	default:
		return stat.GeometricMean(used, nil)
	}
}

func turnLengthscales(m *ModelSpec, checked ModelSpec, factor float64) {
	if checked.Lengthscales == nil {
		m.Lengthscale = new(phrase.RoundedTo(3, *checked.Lengthscale*factor))
		return
	}
	m.Lengthscales = &Lengthscales{Values: slices.Clone(checked.Lengthscales.Values)}
	for i, lengthscale := range m.Lengthscales.Values {
		if !isIdle(lengthscale) {
			m.Lengthscales.Values[i] = phrase.RoundedTo(3, lengthscale*factor)
		}
	}
}

// Turned returns the draft with some dials turned, by their names. It passes over those that the model does not have.
func (d *Draft) Turned(factors map[string]float64) (*Draft, error) {
	turning := slices.DeleteFunc(slices.Clone(Dials[:]), func(dial Dial) bool {
		factor, given := factors[dial.Name]
		return !given || factor == 1 || dial.Of(d.Spec.Model) == 0
	})
	if len(turning) == 0 {
		return d, nil
	}
	spec := d.Given
	if d.Data.Chosen { // every number is written out, since a repeat of the spec would otherwise fit them again
		spec.Model = d.Spec.Model
		spec.Model.ThetaPrior = d.Given.Model.ThetaPrior
	}
	for _, dial := range turning {
		dial.turn(&spec.Model, d.Spec.Model, factors[dial.Name])
	}
	return Check(spec, d.Data)
}
