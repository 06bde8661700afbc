package target

import (
	"gradlab/internal/datasets"
	"gradlab/internal/engine/model"
	"gradlab/internal/num"
)

// Term is one kernel of the sum. Its covariance is Variance times its Formula.
type Term struct {
	Kernel   string  `json:"kernel"`
	Formula  string  `json:"formula"`
	Variance float64 `json:"variance,omitempty"`
	// A term has one Lengthscale, or one for each input. An input that has no effect has an undefined one.
	Lengthscale  float64     `json:"lengthscale,omitempty"`
	Lengthscales []num.Float `json:"lengthscales,omitempty"`
	// Centre is a linear term's, in scaled inputs.
	Centre []float64 `json:"centre,omitempty"`
	// Period is in the file's units of the input that Along names.
	Period float64 `json:"period,omitempty"`
	Along  string  `json:"along,omitempty"`
	// Sphere says what takes the place of a longitude that goes all the way round, and of its latitude.
	Sphere string `json:"sphere,omitempty"`
}

const distance = ", with r = |(a − b)/ℓ|"

// formulas are for two rows whose scaled inputs are a and b.
var formulas = map[string]string{
	model.SquaredExponential.Name: "exp(−r²/2)" + distance,
	model.Exponential.Name:        "exp(−r)" + distance,
	model.Matern32.Name:           "(1 + √3 r) exp(−√3 r)" + distance,
	model.Matern52.Name:           "(1 + √5 r + 5r²/3) exp(−√5 r)" + distance,
	model.Linear.Name:             "1 + ⟨(a − centre)/ℓ, (b − centre)/ℓ⟩",
	model.Periodic.Name:           "exp(−2 sin²(πΔ/period)/ℓ²), with Δ the unscaled difference along one input",
	model.Given.Name:              "the given matrix, at the two rows",
}

const sphere = "in place of longitude λ and latitude φ: cos φ sin λ, cos φ cos λ and sin φ, each times 180/π and divided by the scale of λ, λ and φ, " +
	"whose lengthscales they have"

func termOf(t model.Term, data *datasets.Dataset) Term {
	term := Term{Kernel: t.Kernel.Name, Formula: formulas[t.Kernel.Name], Variance: t.Variance}
	switch {
	case t.Kernel.Is(model.Given):
		return term
	case t.Kernel.Is(model.Periodic):
		term.Lengthscale, term.Period, term.Along = t.LengthscaleOf(t.Along), t.Period*data.Spread[t.Along], data.InputNames[t.Along]
		return term
	}
	if t.Globe != nil {
		term.Sphere = sphere
	}
	if t.Lengthscales == nil {
		term.Lengthscale = t.Lengthscale
	}
	for _, k := range UsedInputs(data) {
		if !t.Kernel.Isotropic() {
			term.Centre = append(term.Centre, t.Centre[k])
		}
		switch {
		case t.Lengthscales == nil:
		case t.Lengthscales[k] >= model.Idle:
			term.Lengthscales = append(term.Lengthscales, num.Undefined())
		default:
			term.Lengthscales = append(term.Lengthscales, num.Float(t.Lengthscales[k]))
		}
	}
	return term
}
