package plan

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"gradlab/internal/datasets"
	"gradlab/internal/engine/model"
	"gradlab/internal/phrase"
)

// Describe puts a data set's model in words, with whatever a spec overrides.
func Describe(data datasets.Info, m ModelSpec) string {
	likelihood, sum := cmp.Or(m.Likelihood, data.Likelihood), cmp.Or(m.Kernel, data.Terms.Sum())
	kernels, _ := model.KernelsOf(sum) // a checked one has no error
	text := fmt.Sprintf("The model: %s likelihood; ", likelihood)
	for place, given := range m.termsOfSum(len(kernels)) {
		fallback := defaultTerm(data.Terms, sum, place)
		variance, lengthscales := phrase.RoundedTo(3, *or(given.Variance, fallback.Variance)), describeLengthscales(given, fallback)
		if place != datasets.MainTerm {
			text += fmt.Sprintf("; the %s term has variance %.6g and %s", kernels[place].Name, variance, lengthscales)
			continue
		}
		if kernels[place].Is(model.Given) {
			text += "your own covariance"
		} else {
			text += fmt.Sprintf("%s kernel with %s", sum, lengthscales)
			if data.Standardise {
				text += " on standardised inputs"
			}
		}
		text += fmt.Sprintf("; prior mean %.6g and variance %.6g", *or(m.PriorMean, data.PriorMean), variance)
	}
	if period := *or(m.Period, data.Terms.Season().Period); period != 0 && slices.ContainsFunc(kernels, model.Periodic.Is) {
		text += fmt.Sprintf("; period %.6g", period)
	}
	for _, p := range model.FamilyNamed(likelihood).Parameters {
		text += fmt.Sprintf("; %s %.6g", p.Title, phrase.RoundedTo(3, cmp.Or(m.Parameters[p.Name], data.Parameter(p))))
	}
	return text + "."
}

func describeLengthscales(given TermSpec, fallback model.Term) string {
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
