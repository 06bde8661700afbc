package plan

import (
	"cmp"
	"fmt"
	"strings"

	"gradlab/internal/datasets"
	"gradlab/internal/engine/model"
	"gradlab/internal/phrase"
)

// Describe puts a data set's model in words, with whatever a spec overrides.
func Describe(s datasets.Settings, m ModelSpec) string {
	likelihood, sum := cmp.Or(m.Likelihood, s.Likelihood), cmp.Or(m.Kernel, s.Kernel)
	kernels, _ := model.KernelsOf(sum) // a checked one has no error
	text := fmt.Sprintf("The model: %s likelihood; ", likelihood)
	if len(kernels) > 0 && kernels[0].Is(model.Given) {
		text += "your own covariance"
	} else {
		text += fmt.Sprintf("%s kernel with %s", sum, describeTerm(TermSpec{m.Lengthscale, m.Lengthscales, nil}, s.Terms()[0]))
		if s.Standardise {
			text += " on standardised inputs"
		}
	}
	text += fmt.Sprintf("; prior mean %.6g and variance %.6g", *or(m.PriorMean, s.PriorMean), phrase.RoundedTo(3, *or(m.Variance, s.Variance)))
	for i := 1; i < len(kernels); i++ {
		given, fallback := furtherTerm(m, s, sum, i)
		text += fmt.Sprintf("; the %s term has variance %.6g and %s", kernels[i].Name, phrase.RoundedTo(3, *or(given.Variance, fallback.Variance)), describeTerm(given, fallback))
	}
	if period := *or(m.Period, s.Period); period != 0 && strings.Contains(sum, model.Periodic.Name) {
		text += fmt.Sprintf("; period %.6g", period)
	}
	for _, p := range model.FamilyNamed(likelihood).Parameters {
		text += fmt.Sprintf("; %s %.6g", p.Title, phrase.RoundedTo(3, cmp.Or(m.Parameters[p.Name], DefaultOf(p, s))))
	}
	return text + "."
}

func describeTerm(given TermSpec, fallback datasets.Term) string {
	lengthscales := fallback.Lengthscales
	switch {
	case given.Lengthscales != nil && given.Lengthscales.Each:
		return "a lengthscale for each input"
	case given.Lengthscales != nil:
		lengthscales = given.Lengthscales.Values
	case given.Lengthscale != nil || lengthscales == nil:
		return "lengthscale " + LengthscalesInWords(*or(given.Lengthscale, fallback.Lengthscale))
	}
	return "lengthscales " + LengthscalesInWords(lengthscales...)
}

// LengthscalesInWords writes the first of them to three digits, and an idle input's as ∞.
func LengthscalesInWords(lengthscales ...float64) string {
	const most = 30
	var words []string
	for _, lengthscale := range lengthscales[:min(len(lengthscales), most)] {
		if lengthscale >= model.Idle {
			words = append(words, "∞")
		} else {
			words = append(words, fmt.Sprintf("%.6g", phrase.RoundedTo(3, lengthscale)))
		}
	}
	if len(lengthscales) > most {
		words = append(words, "…")
	}
	return strings.Join(words, ", ")
}
