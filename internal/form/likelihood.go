package form

import (
	"errors"
	"fmt"
	"maps"
	"net/url"
	"slices"
	"strconv"
	"strings"

	"gradlab/internal/engine/model"
	"gradlab/internal/plan"
	"gradlab/internal/script/packed"
)

// The fields of a likelihood's script. Its parameters share one, since their names may be those of other fields.
const (
	SourceField     = "source"
	ParametersField = "parameters"
)

// likelihoodScript reads the source only where it is chosen, since its editor stays in the form.
func (r *reader) likelihoodScript(m *plan.ModelSpec) {
	if m.Likelihood == model.ScriptName {
		m.Source = r.source(SourceField)
	}
	if given := read(r, ParametersField, "names with their values, such as sigma=0.5, df=4", parseParameters); given != nil {
		for name, value := range *given {
			m.SetParameter(name, &value)
		}
	}
}

func parseParameters(text string) (map[string]float64, error) {
	values := map[string]float64{}
	for pair := range strings.SplitSeq(strings.TrimSuffix(text, ","), ",") {
		name, number, _ := strings.Cut(pair, "=")
		value, err := strconv.ParseFloat(strings.TrimSpace(number), 64)
		if name = strings.TrimSpace(name); err != nil || name == "" {
			return nil, errors.New("not a name with a number")
		}
		values[name] = value
	}
	return values, nil
}

// FormatParameters writes them as their field takes them.
func FormatParameters(values map[string]float64) string {
	var pairs []string
	for _, name := range slices.Sorted(maps.Keys(values)) {
		pairs = append(pairs, fmt.Sprintf("%s=%v", name, values[name]))
	}
	return strings.Join(pairs, ", ")
}

// putLikelihood fills in the likelihood, with its script and its parameters.
func putLikelihood(values url.Values, m plan.ModelSpec) {
	values.Set("likelihood", m.Likelihood)
	if m.Source != "" {
		values.Set("likelihood", model.ScriptName)
		values.Set(SourceField, packed.Pack(m.Source))
	}
	if m.HasScript() {
		values.Set(ParametersField, FormatParameters(m.Parameters))
		return
	}
	for name, value := range m.Parameters {
		put(values, name, &value)
	}
}
