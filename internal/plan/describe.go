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

// Describe puts a data set's model in words, with whatever a spec overrides, and what its samplers learn.
func Describe(data *datasets.Dataset, spec Spec) string {
	m := spec.Model
	likelihood, sum := cmp.Or(m.Likelihood, data.Likelihood), cmp.Or(m.Kernel, data.Terms.Sum())
	kernels, _ := model.KernelsOf(sum) // a checked one has no error
	text := fmt.Sprintf("The model: %s likelihood%s; ", likelihood, describeExposure(data))
	for place, given := range m.termsOfSum(len(kernels)) {
		fallback := defaultTerm(data.Terms, sum, place)
		variance, lengthscales := rounded(*or(given.Variance, fallback.Variance)), describeLengthscales(data, given, fallback)
		if place != datasets.MainTerm {
			text += fmt.Sprintf("; the %s term has variance %s and %s", kernels[place].Name, variance, lengthscales)
			continue
		}
		if kernels[place].Is(model.Given) {
			text += "your own covariance"
		} else {
			text += fmt.Sprintf("%s kernel with %s", sum, spec.unlessLearnt(lengthscales, learntLengthscales(given), SamplerSpec.learnsTheta))
			if data.Standardise {
				text += " on standardised inputs"
			}
		}
		text += fmt.Sprintf("; prior mean %.6g and variance %s", *or(m.PriorMean, data.PriorMean), spec.unlessLearnt(variance, "learnt", SamplerSpec.learnsTheta))
	}
	if period := *or(m.Period, data.Terms.Season().Period); period != 0 && slices.ContainsFunc(kernels, model.Periodic.Is) {
		text += fmt.Sprintf("; period %.6g", period)
	}
	for _, p := range m.family(data).Parameters {
		value := rounded(cmp.Or(m.Parameters[p.Name], data.Parameter(p)))
		text += fmt.Sprintf("; %s %s", p.Title, spec.unlessLearnt(value, "learnt", SamplerSpec.learnsParameters))
	}
	return text + "."
}

func rounded(v float64) string { return fmt.Sprintf("%.6g", phrase.RoundedTo(3, v)) }

// unlessLearnt gives a value of the model as far as the samplers use it.
func (s Spec) unlessLearnt(value, learnt string, learns func(SamplerSpec) bool) string {
	var learners []string
	for _, entry := range s.Samplers {
		if learns(entry) {
			learners = append(learners, entry.Label)
		}
	}
	switch len(learners) {
	case 0:
		return value
	case len(s.Samplers):
		return learnt
	}
	return fmt.Sprintf("%s, or as learnt by %s", value, phrase.And(learners))
}

const learntByInput = "learnt by input"

func learntLengthscales(t TermSpec) string {
	if t.Lengthscales != nil {
		return "lengthscales " + learntByInput
	}
	return "lengthscale learnt"
}

func describeLengthscales(data *datasets.Dataset, given TermSpec, fallback model.Term) string {
	const most = 30
	lengthscales := fallback.Lengthscales
	switch {
	case given.Lengthscales != nil && given.Lengthscales.Each:
		return "a lengthscale for each input"
	case given.Lengthscales != nil:
		lengthscales = given.Lengthscales.Values
	case given.Lengthscale != nil || lengthscales == nil:
		return "lengthscale " + lengthscaleInWords(3, *or(given.Lengthscale, fallback.Lengthscale))
	}
	return "lengthscales " + strings.Join(phrase.FirstOf(lengthscalesByInput(data, 3, lengthscales), most), ", ")
}

// exposureOf says what each row's count is in proportion to, or else what its successes are out of, if anything.
func exposureOf(data *datasets.Dataset) (exposure, trials string) {
	switch {
	case data.Source != "":
		return "", ""
	case data.Grid > 0:
		return "each cell's share of the area", ""
	case data.ExposureName == "":
		return "", ""
	case data.Response() == model.Successes:
		return "", "“" + shortName(data.ExposureName) + "”"
	}
	return "“" + shortName(data.ExposureName) + "”", ""
}

// describeExposure follows the likelihood's name. It is empty for a model with no exposure, trials or offset.
func describeExposure(data *datasets.Dataset) (text string) {
	exposure, trials := exposureOf(data)
	if exposure != "" {
		text = ", with " + exposure + " as the exposure"
	} else if trials != "" {
		text = ", with " + trials + " as the trials"
	}
	if data.Offset != 0 {
		text += " and the offset " + rounded(data.Offset)
	}
	return text
}

// DescribeExposure is the clause that states the model's exposure, trials or offset. It begins with a comma, or is empty.
func (p *Plan) DescribeExposure() string { return describeExposure(p.Data) }
