package form

import (
	"maps"
	"net/url"
	"slices"
	"strings"

	"gradlab/internal/engine/sampler"
	"gradlab/internal/plan"
	"gradlab/internal/script"
	"gradlab/internal/script/packed"
)

// Editable is a script's field as an editor shows it. One that cannot be read stays as it came, so that it is not lost.
func Editable(field string) string {
	if text, err := packed.Text(field); err == nil {
		return text
	}
	return field
}

// ScriptKeys lists the entries of scripts: those that race, in their order, and then those that are not ticked.
func ScriptKeys(values url.Values) (keys []string) {
	candidates := slices.Clone(values["sampler"])
	for _, field := range slices.Sorted(maps.Keys(values)) {
		if key, isSource := strings.CutPrefix(field, "source."); isSource && values.Get(field) != "" {
			candidates = append(candidates, key)
		}
	}
	for _, key := range candidates {
		if SamplerName(key) == script.Name && !slices.Contains(keys, key) {
			keys = append(keys, key)
		}
	}
	return keys
}

// ScriptFields picks out the source and the label of each script.
func ScriptFields(values url.Values) url.Values {
	fields := url.Values{}
	for _, key := range ScriptKeys(values) {
		for _, name := range []string{"source." + key, "label." + key} {
			fields.Set(name, values.Get(name))
		}
	}
	return fields
}

// Definition is that of an entry. It is empty if the entry has a mistake.
func Definition(values url.Values, key string) sampler.Definition {
	d, _ := plan.SamplerSpec{Name: SamplerName(key), Source: Editable(values.Get("source." + key))}.Definition()
	return d
}
