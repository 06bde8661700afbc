package form

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"gradlab/internal/engine/model"
	"gradlab/internal/engine/sampler"
	"gradlab/internal/plan"
)

// Difference is a setting that is not the same in all of some specs. A value is empty where it does not apply.
type Difference struct {
	Setting string
	Values  []string
}

// setting is one of a spec's. sampler is empty for one of the whole run.
type setting struct{ sampler, name, value string }

func show[T int | int64 | float64](v *T) string {
	if v == nil {
		return "none"
	}
	if fraction, ok := any(*v).(float64); ok {
		return fmt.Sprintf("%.6g", fraction)
	}
	return fmt.Sprint(*v)
}

// showIn is show for a number in a map.
func showIn[V any](values map[string]V, name string) string {
	if value, given := values[name]; given {
		return fmt.Sprintf("%.6v", value)
	}
	return "none"
}

func showLengthscales(l *plan.Lengthscales) string {
	if l == nil {
		return "none"
	}
	return strings.ReplaceAll(l.String(), ",", ", ")
}

// Names of the settings that a listing may show by other means.
const (
	DatasetSetting  = "data set"
	SamplersSetting = "samplers"
	ChainsSetting   = "chains"
)

// settingsOf takes a spec with its defaults filled in. It leaves out the pace, which changes no draw.
func settingsOf(spec plan.Spec) []setting {
	m := spec.Model
	var labels []string
	for _, s := range spec.Samplers {
		labels = append(labels, s.Label)
	}
	all := []setting{
		{"", DatasetSetting, spec.Dataset}, {"", SamplersSetting, strings.Join(labels, ", ")},
		{"", "kernel", m.Kernel}, {"", "lengthscale", show(m.Lengthscale)}, {"", "lengthscales", showLengthscales(m.Lengthscales)},
		{"", "variance", show(m.Variance)}, {"", "likelihood", m.Likelihood}, {"", "period", show(m.Period)}, {"", "periodic input", m.Along},
	}
	for i, term := range m.Further {
		numbers := fmt.Sprintf("variance %s, lengthscale %s, lengthscales %s", show(term.Variance), show(term.Lengthscale), showLengthscales(term.Lengthscales))
		all = append(all, setting{"", fmt.Sprint("term ", i+2), numbers})
	}
	for _, p := range model.AllParameters() {
		all = append(all, setting{"", p.Name, showIn(m.Parameters, p.Name)})
	}
	all = append(all, []setting{
		{"", "prior mean", show(cmp.Or(m.PriorMean, new(0.0)))},
		{"", ChainsSetting, show(spec.Chains)}, {"", "burn-in", show(spec.BurnIn)}, {"", "draws", show(spec.Draws)},
		{"", "grid", show(spec.Grid)}, {"", "seed", show(spec.Seed)}, {"", "start", cmp.Or(spec.Start, plan.StartDefault)},
		{"", "until ESS", show(spec.UntilESS)}, {"", "max seconds", show(spec.MaxSeconds)},
	}...)
	if m.ThetaPrior != nil {
		all = append(all, setting{"", "θ's prior", fmt.Sprintf("%.6g ± %.6g", m.ThetaPrior.Mean, m.ThetaPrior.SD)})
	}
	for _, s := range spec.Samplers {
		own := func(v, shared *int) string {
			if show(v) == show(shared) {
				return "the run's"
			}
			return show(v)
		}
		all = append(all, []setting{
			{s.Label, "sampler", s.Name}, {s.Label, "target", show(s.Target)}, {s.Label, "δ", show(s.Delta)},
			{s.Label, "burn-in", own(s.BurnIn, spec.BurnIn)}, {s.Label, "draws", own(s.Draws, spec.Draws)},
			{s.Label, "points", cmp.Or(strings.ReplaceAll(s.Points.String(), ",", ", "), "none")},
		}...)
		for _, declared := range sampler.AllSettings() {
			value, _ := s.Settings[declared.Name].(string)
			if declared.Choices == nil {
				value = showIn(s.Settings, declared.Name)
			}
			all = append(all, setting{s.Label, declared.Title, value})
		}
	}
	return all
}

// Differences lists what differs between specs that have their defaults filled in. A sampler's own settings are
// compared among the specs that have it.
func Differences(specs []plan.Spec) []Difference {
	var all []Difference
	places := map[string]int{}
	for i, spec := range specs {
		for _, s := range settingsOf(spec) {
			if s.sampler != "" {
				s.name = s.sampler + "'s " + s.name
			}
			if _, seen := places[s.name]; !seen {
				places[s.name], all = len(all), append(all, Difference{s.name, make([]string, len(specs))})
			}
			all[places[s.name]].Values[i] = s.value
		}
	}
	return slices.DeleteFunc(all, func(d Difference) bool {
		given := slices.DeleteFunc(slices.Clone(d.Values), func(value string) bool { return value == "" })
		return len(slices.Compact(given)) < 2
	})
}

// Phrase is the setting of one spec in a few words, or empty if there is nothing to say.
func (d Difference) Phrase(spec int) string {
	if slices.Contains([]string{"", "none", "the run's"}, d.Values[spec]) {
		return ""
	}
	return d.Setting + " " + d.Values[spec]
}
