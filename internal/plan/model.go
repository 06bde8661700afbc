package plan

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"gradlab/internal/datasets"
	"gradlab/internal/engine/model"
)

// ModelSpec overrides the data set's model.
type ModelSpec struct {
	Kernel      string   `json:"kernel,omitempty"`
	Lengthscale *float64 `json:"lengthscale,omitempty"`
	// Lengthscales takes the place of Lengthscale.
	Lengthscales *Lengthscales `json:"lengthscales,omitempty"`
	Variance     *float64      `json:"variance,omitempty"`
	// Parameters are the likelihood's. In JSON each is a field of the model, in this place.
	Parameters map[string]float64 `json:"-"`
	PriorMean  *float64           `json:"prior_mean,omitempty"`
	// ThetaPrior is for the samplers that learn θ.
	ThetaPrior *ThetaPriorSpec `json:"theta_prior,omitempty"`
}

// ThetaPriorSpec is a normal prior on log ℓ² and on log σ²ₓ, in that order. A list may have a number for each
// input's log ℓ² in place of one for all, and may end with one for the logarithm of each of the likelihood's parameters.
// In a checked spec it has one for each input.
type ThetaPriorSpec struct {
	Mean []float64 `json:"mean,omitempty"`
	SD   []float64 `json:"sd,omitempty"`
}

// MarshalJSON implements json.Marshaler.
func (m ModelSpec) MarshalJSON() ([]byte, error) {
	before, after := plainModel(m), plainModel{PriorMean: m.PriorMean, ThetaPrior: m.ThetaPrior}
	before.PriorMean, before.ThetaPrior = nil, nil
	return JoinObjects(before, m.Parameters, after)
}

// problem checks a spec's model, and fills it in from the data set's.
func (c *checker) problem(m *ModelSpec, data *datasets.Dataset) model.Problem {
	m.Kernel = cmp.Or(m.Kernel, data.Kernel)
	kernel := choose(c, "model.kernel", m.Kernel, model.Kernels, func(k model.Kernel) string { return k.Name })
	covariance := model.Covariance{Kernel: kernel, Jitter: data.Jitter}
	if m.Lengthscales != nil {
		covariance.Lengthscales = c.lengthscales(m, data)
	} else {
		m.Lengthscale = c.positive("model.lengthscale", m.Lengthscale, data.Lengthscale)
		covariance.Lengthscale = *m.Lengthscale
	}
	m.Variance = c.positive("model.variance", m.Variance, data.Variance)
	covariance.Variance = *m.Variance
	observations := model.Observations{
		Y: data.Y, Exposure: data.Exposure, Offset: data.Offset, Cox: data.Grid > 0, Mean: *or(m.PriorMean, data.PriorMean),
	}
	if data.PriorMean != 0 {
		m.PriorMean = new(observations.Mean)
	}
	c.finite("model.prior_mean", observations.Mean)

	family := choose(c, "likelihood", data.Likelihood, model.Families, func(f model.Family) string { return f.Name })
	if family.Response == model.ManyClasses {
		observations.Classes = len(data.Classes)
	}
	c.parameters(m, family, data)
	observations.Parameters = m.Parameters
	return model.Problem{
		Inputs: data.Scaled, InputNames: data.InputNames, Covariance: covariance, Family: family, Observations: observations, Unit: data.Unit,
	}
}

func (c *checker) parameters(m *ModelSpec, family model.Family, data *datasets.Dataset) {
	for _, p := range family.Parameters {
		value, given := m.Parameters[p.Name]
		if !given {
			value = DefaultOf(p, data.Settings)
		}
		m.SetParameter(p.Name, c.positive("model."+p.Name, &value, 0))
	}
	for _, name := range slices.Sorted(maps.Keys(m.Parameters)) {
		if family.Takes(name) {
			continue
		}
		var titles []string
		for _, other := range model.FamiliesWhere(func(f model.Family) bool { return f.Takes(name) }) {
			titles = append(titles, other.Title)
		}
		c.fail("model."+name, "only a %s likelihood takes it, and %s has a %s one", strings.Join(titles, " or "), data.Name, data.Likelihood)
	}
}

// DefaultOf is a likelihood's parameter for a data set.
func DefaultOf(p model.Parameter, s datasets.Settings) float64 {
	return cmp.Or(s.Parameters[p.Name], p.Default)
}

// Describe puts a data set's model in words, with whatever a spec overrides.
func Describe(s datasets.Settings, m ModelSpec) string {
	text := fmt.Sprintf("The model: %s likelihood; %s kernel with %s", s.Likelihood, cmp.Or(m.Kernel, s.Kernel), describeLengthscales(s, m))
	if s.Standardise {
		text += " on standardised inputs"
	}
	text += fmt.Sprintf("; prior mean %.6g and variance %.3g", *or(m.PriorMean, s.PriorMean), *or(m.Variance, s.Variance))
	for _, p := range model.FamilyNamed(s.Likelihood).Parameters {
		text += fmt.Sprintf("; %s %.3g", p.Title, cmp.Or(m.Parameters[p.Name], DefaultOf(p, s)))
	}
	return text + "."
}

func describeLengthscales(s datasets.Settings, m ModelSpec) string {
	switch {
	case m.Lengthscales == nil:
		return fmt.Sprintf("lengthscale %.3g", *or(m.Lengthscale, s.Lengthscale))
	case m.Lengthscales.Each:
		return "a lengthscale for each input"
	}
	return "lengthscales " + m.Lengthscales.format(3, ", ")
}
