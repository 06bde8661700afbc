package form

import (
	"bytes"
	"encoding/json"
	"fmt"
	"maps"
	"net/url"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"gradlab/internal/datasets"
	"gradlab/internal/phrase"
	"gradlab/internal/plan"
	"gradlab/internal/script/packed"
)

func put[T int | int64 | float64](values url.Values, field string, v *T) {
	if v != nil {
		values.Set(field, fmt.Sprint(*v))
	}
}

// Values fills the form from a spec.
func Values(spec plan.Spec) url.Values {
	values, m := url.Values{"dataset": {spec.Dataset}, "kernel": {spec.Model.Kernel}, "pace": {FullSpeed}}, spec.Model
	if spec.Pace > 0 {
		put(values, "pace", &spec.Pace)
	}
	put(values, "chains", spec.Chains)
	put(values, "burn_in", spec.BurnIn)
	put(values, "draws", spec.Draws)
	put(values, "seed", spec.Seed)
	values.Set("start", spec.Start)
	put(values, "until_ess", spec.UntilESS)
	put(values, "max_seconds", spec.MaxSeconds)
	put(values, "max_draws", spec.MaxDraws)
	put(values, "grid", spec.Grid)
	putLikelihood(values, m)
	values.Set("along", m.Along)
	put(values, "period", m.Period)
	put(values, "lengthscale", m.Lengthscale)
	if m.Lengthscales != nil {
		values.Set("lengthscales", m.Lengthscales.String())
	}
	put(values, "variance", m.Variance)
	if m.Further != nil {
		terms, _ := json.Marshal(m.Further) // a checked spec has only finite numbers
		values.Set("further", string(terms))
	}
	put(values, "prior_mean", m.PriorMean)
	if m.ThetaPrior != nil {
		values.Set("theta_mean", strings.Trim(fmt.Sprint(m.ThetaPrior.Mean), "[]"))
		values.Set("theta_sd", strings.Trim(fmt.Sprint(m.ThetaPrior.SD), "[]"))
	}
	seen := map[string]int{}
	for _, s := range spec.Samplers {
		key := s.Name
		seen[s.Name]++
		if seen[s.Name] > 1 {
			key += "~" + strconv.Itoa(seen[s.Name])
		}
		values.Add("sampler", key)
		values.Set("label."+key, s.Label)
		if s.Source != "" {
			values.Set("source."+key, packed.Pack(s.Source))
		}
		put(values, "target."+key, s.Target)
		put(values, "delta."+key, s.Delta)
		put(values, "burn_in."+key, s.BurnIn)
		put(values, "draws."+key, s.Draws)
		put(values, "chains."+key, s.Chains)
		values.Set("points."+key, s.Points.String())
		for name, value := range s.Settings {
			values.Set(name+"."+key, fmt.Sprint(value))
		}
	}
	maps.DeleteFunc(values, func(_ string, given []string) bool { return given[0] == "" })
	return values
}

// Command is a shell command that repeats a spec, at full speed: with flags where they can say it, and as JSON otherwise.
func Command(spec plan.Spec) string {
	spec.Pace, spec.Model.Kernel = 0, strings.Join(strings.Fields(strings.ReplaceAll(spec.Model.Kernel, "+", " ")), "+")
	var names []string
	plain := spec.Grid == nil && spec.Model.ThetaPrior == nil && spec.Model.Further == nil && spec.Model.Likelihood == "" && spec.Model.Along == "" && !spec.Model.HasScript() && !spec.HasOutside()
	for _, s := range spec.Samplers {
		names, plain = append(names, s.Name), plain && reflect.DeepEqual(s, plan.SamplerSpec{Name: s.Name})
	}
	if !plain {
		text, _ := json.Marshal(spec) // a checked spec has only finite numbers
		printer := "echo "
		if bytes.ContainsRune(text, '\\') { // which some shells' echo would act on
			printer = "printf %s "
		}
		return printer + phrase.ShellWord(string(text)) + " | gradlab run --spec -"
	}
	command, values := "gradlab run --samplers "+strings.Join(names, ","), Values(spec)
	put(values, "equal_seconds", spec.EqualSeconds) // which the form lacks
	for _, field := range slices.Sorted(maps.Keys(values)) {
		if field != "sampler" && field != "pace" && (field != "dataset" || !datasets.IsOwn(spec.Dataset)) {
			command += fmt.Sprintf(" --%s %s", strings.ReplaceAll(field, "_", "-"), values.Get(field))
		}
	}
	return command
}
