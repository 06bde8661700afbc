package plan

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"maps"
	"slices"
	"strings"

	"gradlab/internal/datasets"
	"gradlab/internal/engine/model"
	"gradlab/internal/phrase"
)

// ErrNoSource is the mistake of a spec whose likelihood is a script that it does not give.
var ErrNoSource = Mistake("model.source", "the likelihood is a script, so give its text, which defines log_likelihood(x, y)")

// MistakeInSource returns a FieldError for a likelihood's script.
func MistakeInSource(cause error) error {
	return &FieldError{Field: "model.source", Reason: cause.Error(), Cause: cause}
}

// ScriptParameterSD is that of the normal prior on the logarithm of a script's parameter.
const ScriptParameterSD = 2.5

// rowsFor returns a data set as the model's likelihood reads it.
func (m ModelSpec) rowsFor(data *datasets.Dataset) (*datasets.Dataset, error) {
	likelihood, source := cmp.Or(m.Likelihood, data.Likelihood), cmp.Or(m.Source, data.Source)
	switch {
	case likelihood != model.ScriptName && m.Source != "":
		return nil, Mistake("model.source", "goes with the likelihood %q, and not with %.40s", model.ScriptName, likelihood)
	case likelihood != model.ScriptName:
		return data, nil
	case source == "":
		return nil, ErrNoSource
	}
	read, err := data.ReadBy(source)
	if err != nil {
		return nil, MistakeInSource(err)
	}
	return read, nil
}

// family checks the model's likelihood on what rowsFor returned, and fills it in.
func (c *checker) family(m *ModelSpec, data *datasets.Dataset) model.Family {
	name := cmp.Or(m.Likelihood, data.Likelihood)
	if data.Chosen {
		m.Likelihood = name
	}
	if name == model.ScriptName {
		m.Likelihood, m.Source = name, data.Source
		return data.Family()
	}
	family := choose(c, "model.likelihood", name, append(slices.Clip(model.Families), model.Family{Name: model.ScriptName}), func(f model.Family) string { return f.Name })
	if family.Response != data.Response() {
		c.fail("model.likelihood", "the response of %s was read for %s, so it cannot take %s", data.Name, data.Likelihood, family.Name)
	}
	return family
}

// tryScript refuses a script that cannot serve the rows.
func (c *checker) tryScript(p model.Problem, data *datasets.Dataset) {
	if c.err != nil || p.Family.Check == nil {
		return
	}
	if err := p.Family.Check(p.Observations, data.RowName); err != nil {
		c.err = MistakeInSource(err)
	}
}

// isBuiltInParameter says whether a built-in likelihood takes a parameter of this name, which then has a field of its own.
func isBuiltInParameter(name string) bool {
	return slices.ContainsFunc(model.AllParameters(), func(p model.Parameter) bool { return p.Name == name })
}

func parameterField(family model.Family, name string) string {
	if family.IsScript() || !isBuiltInParameter(name) {
		return fmt.Sprintf("model.parameters.%.40s", name)
	}
	return "model." + name
}

// noSuchParameter says why a script does not take a parameter.
func noSuchParameter(family model.Family) string {
	var names []string
	for _, p := range family.Parameters {
		names = append(names, p.Name)
	}
	if names == nil {
		return "the script has no parameters; an argument of log_likelihood with a default value is one"
	}
	return "the script has no such parameter; it has " + phrase.And(names)
}

// family is the likelihood of a checked model on a data set.
func (m ModelSpec) family(data *datasets.Dataset) model.Family {
	own := datasets.Model{Likelihood: cmp.Or(m.Likelihood, data.Likelihood)}
	if own.Likelihood == model.ScriptName {
		own.Source = cmp.Or(m.Source, data.Source)
	}
	return own.Family()
}

// LikelihoodName is a built-in likelihood's name. A script's has a digest of its text, which tells it from another.
func LikelihoodName(m datasets.Model) string {
	if m.Source == "" {
		return m.Likelihood
	}
	return fmt.Sprintf("%s %.3x", m.Likelihood, sha256.Sum256([]byte(m.Source)))
}

// scriptParameters is one setting for them all, since every run must list the same settings.
func scriptParameters(m ModelSpec) Setting {
	var values []string
	for _, p := range (datasets.Model{Source: m.Source}).Family().Parameters {
		values = append(values, p.Name+" "+phrase.Number(6, m.Parameters[p.Name]))
	}
	return inWords("parameters", strings.Join(values, ", "))
}

// ScriptLimits says what cannot be predicted or checked under a script. It is empty if all can.
func ScriptLimits(f model.Family) string {
	const unchecked = "the fit is not checked against the rows."
	switch columns := f.UnpredictedColumns(); {
	case f.NoExpect && f.NoDraw:
		return "The script has no expected(x) or draw(x), so predictions are on the latent scale only, and " + unchecked
	case f.NoExpect:
		return "The script has no expected(x), so means and plots are on the latent scale only, and " + unchecked
	case f.NoDraw:
		return "The script has no draw(x), so there are no intervals for new observations, and " + unchecked
	case len(columns) > 0:
		return fmt.Sprintf("Only log_likelihood reads %s, so predictions may be of something else than was observed, as under censoring, and %s", phrase.Quoted(columns), unchecked)
	}
	return ""
}

// HasScript says that a model has a script, or parameters that only a script can take.
func (m ModelSpec) HasScript() bool {
	return m.Source != "" || slices.ContainsFunc(slices.Collect(maps.Keys(m.Parameters)), func(name string) bool { return !isBuiltInParameter(name) })
}

// ScriptFacts says what the likelihood's script reads, what values its parameters have, and what it leaves undone.
func (p *Plan) ScriptFacts() []string {
	data, family := p.Data, p.Model.Family
	facts := []string{fmt.Sprintf("y is “%s”, with its numbers as they are.", shortName(data.ResponseName))}
	if data.Classes != nil && !slices.Equal(data.Classes, []string{"0", "1"}) {
		facts[0] = fmt.Sprintf("y is 1 where “%s” is “%s”, and 0 where it is “%s”.", shortName(data.ResponseName), shortName(data.Classes[1]), shortName(data.Classes[0]))
	}
	if family.Columns != nil {
		facts = append(facts, "From the table it reads "+phrase.And(family.Columns)+".")
	}
	for _, parameter := range family.Parameters {
		value, how := parameter.Of(p.Model.Observations), "fitted by marginal likelihood"
		if p.Given.Model.Parameters[parameter.Name] != 0 || data.Asked.Parameters[parameter.Name] != 0 {
			how = "as you set it"
		}
		facts = append(facts, fmt.Sprintf("%s is %s.", parameter.Name, p.Spec.unlessLearnt(phrase.Number(6, value)+", "+how, "learnt", SamplerSpec.learnsParameters)))
	}
	if limits := ScriptLimits(family); limits != "" {
		facts = append(facts, limits)
	}
	return facts
}
