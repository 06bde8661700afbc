package plan

import (
	"maps"
	"slices"
	"strings"

	"gradlab/internal/datasets"
	"gradlab/internal/engine/model"
	"gradlab/internal/jsonobject"
)

// ModelSpec overrides the data set's model.
type ModelSpec struct {
	// Likelihood may be any for the data set's kind of response, or a script, whose text is the Source.
	Likelihood string `json:"likelihood,omitempty"`
	Source     string `json:"source,omitempty"`
	// Kernel may be a sum. The lengthscales and Variance are those of its first term, and Further has the others'.
	Kernel      string   `json:"kernel,omitempty"`
	Lengthscale *float64 `json:"lengthscale,omitempty"`
	// Lengthscales takes the place of Lengthscale.
	Lengthscales *Lengthscales `json:"lengthscales,omitempty"`
	Variance     *float64      `json:"variance,omitempty"`
	Further      []TermSpec    `json:"further,omitempty"`
	// A periodic term repeats after Period, in the units of the input that Along names.
	Period *float64 `json:"period,omitempty"`
	Along  string   `json:"along,omitempty"`
	// Parameters are the likelihood's. In JSON each is a field of the model, in this place. A script's may have any name,
	// so they are the fields of an object there.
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
	if m.HasScript() && len(m.Parameters) > 0 {
		return jsonobject.Join(before, namedParameters{m.Parameters}, after)
	}
	return jsonobject.Join(before, m.Parameters, after)
}

// problem checks a spec's model, and fills it in from the data set's.
func (c *checker) problem(m *ModelSpec, data *datasets.Dataset, learnt bool) model.Problem {
	covariance := c.covariance(m, data, learnt)
	observations := data.Observations()
	observations.Mean = *or(m.PriorMean, data.PriorMean)
	if data.PriorMean != 0 || data.Chosen {
		m.PriorMean = new(observations.Mean)
	}
	c.finite("model.prior_mean", observations.Mean)

	family := c.family(m, data)
	c.parameters(m, family, data)
	observations.Parameters = m.Parameters
	p := model.Problem{
		Inputs: data.Scaled, InputNames: data.InputNames, Covariance: covariance, Family: family, Observations: observations, Unit: data.Unit,
	}
	c.tryScript(p, data)
	return p
}

func (c *checker) parameters(m *ModelSpec, family model.Family, data *datasets.Dataset) {
	for _, p := range family.Parameters {
		value, given := m.Parameters[p.Name]
		if !given {
			value = data.Parameter(p)
		}
		m.SetParameter(p.Name, c.positive(parameterField(family, p.Name), &value, 0))
	}
	for _, name := range slices.Sorted(maps.Keys(m.Parameters)) {
		if family.Takes(name) {
			continue
		}
		if family.IsScript() {
			c.fail(parameterField(family, name), "%s", noSuchParameter(family))
		} else if !isBuiltInParameter(name) {
			c.fail(parameterField(family, name), "the %s likelihood has no such parameter", family.Name)
		}
		var titles []string
		for _, other := range model.FamiliesWhere(func(f model.Family) bool { return f.Takes(name) }) {
			titles = append(titles, other.Title)
		}
		c.fail("model."+name, "only a %s likelihood takes it, and %s has a %s one", strings.Join(titles, " or "), data.Name, family.Name)
	}
}
