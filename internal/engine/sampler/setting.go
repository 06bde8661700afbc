package sampler

import (
	"slices"

	"gradlab/internal/engine/model"
)

// Setting is a field of a spec that only some samplers take: a number in a range, or one of some choices.
// The spec, the form and its links follow this description.
type Setting struct {
	// Name is its field. Label is shown in the form, and Title where runs are compared.
	Name, Label, Title string
	// Meaning says in an error what it takes. A Whole number needs none.
	Meaning            string
	Whole              bool
	Default, Low, High float64
	// Choices, if there are any, begin with the default.
	Choices []Choice
}

// Choice is one value of a setting, with its label in the form.
type Choice struct{ Value, Label string }

// AllSettings lists the settings of every sampler, each once.
func AllSettings() (all []Setting) {
	for _, d := range All {
		for _, s := range d.Settings {
			if !slices.ContainsFunc(all, func(seen Setting) bool { return seen.Name == s.Name }) {
				all = append(all, s)
			}
		}
	}
	return all
}

// Options are all that a sampler is told beside δ.
type Options struct {
	// Values has a float64 or a string for each setting that was given, by name.
	Values map[string]any
	// Points are the pairs (γ, v) of a drawn curve: positive, and in order of γ.
	Points [][2]float64
	// Lambda is the likelihood's typical curvature, and MarginalDelta is where mgrad's tuning starts.
	Lambda, MarginalDelta float64
	// These are for learning θ, and hold for each field.
	ThetaPrior ThetaPrior
	ThetaStart model.Theta
}

// On fills in what depends on the model.
func (o Options) On(m *model.Model) Options {
	o.Lambda, o.MarginalDelta = m.Lambda, mgrad.FirstDelta(m, o)
	return o
}

// Number returns a setting's value, or its default.
func (o Options) Number(s Setting) float64 {
	if v, given := o.Values[s.Name].(float64); given {
		return v
	}
	return s.Default
}

// Choice is Number for a setting that has Choices.
func (o Options) Choice(s Setting) string {
	if v, given := o.Values[s.Name].(string); given {
		return v
	}
	return s.Choices[0].Value
}
