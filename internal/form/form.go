// Package form converts between a run's spec and the fields of the form that sets one up.
// The same fields make up a link to that form.
package form

import (
	"maps"
	"math"
	"net/url"
	"reflect"
	"strings"

	"gradlab/internal/datasets"
	"gradlab/internal/engine/model"
	"gradlab/internal/engine/sampler"
	"gradlab/internal/plan"
)

// The pace field holds a number, or one of these.
const (
	Watch     = "watch"
	FullSpeed = "full"
)

// watchSeconds is how long a run lasts at the Watch pace.
const watchSeconds = 10

// Default is what a link to the form starts from.
func Default() url.Values {
	return url.Values{"dataset": {"regression-0.01"}, "sampler": plan.DefaultSamplers(false), "pace": {Watch}}
}

// WithDefaults fills in the fields that a link left out. The bare form has four scattered chains, so that R-hat can
// fail. A link means one chain unless it says otherwise, as a spec does.
func WithDefaults(link url.Values) url.Values {
	values := Default()
	if len(link) == 0 {
		link = url.Values{"chains": {"4"}, "start": {plan.StartPrior}}
	}
	if datasets.IsOwn(link.Get("dataset")) { // where the answer matters more than the race
		values["sampler"], values["pace"] = plan.DefaultSamplers(true), []string{FullSpeed}
	}
	maps.Copy(values, link)
	return values
}

// SamplerName is the sampler of an entry's key. A key is a name, with ~2, ~3, … after it for further entries.
func SamplerName(key string) string {
	name, _, _ := strings.Cut(key, "~")
	return name
}

// Model reads the model's fields alone, which an upload may have too.
func Model(values url.Values) (plan.ModelSpec, error) {
	r := &reader{values: values}
	m := r.model()
	return m, r.err
}

func (r *reader) model() plan.ModelSpec {
	m := plan.ModelSpec{
		Likelihood: r.values.Get("likelihood"), Kernel: strings.TrimSpace(r.values.Get("kernel")),
		Lengthscale: r.number("lengthscale"), Lengthscales: r.lengthscales("lengthscales"), Variance: r.number("variance"),
		Period: r.number("period"), Along: r.values.Get("along"), PriorMean: r.number("prior_mean"),
	}
	if further := read(r, "further", `a list such as [{"variance": 2}]`, parseTerms); further != nil {
		m.Further = *further
	}
	for _, p := range model.AllParameters() {
		m.SetParameter(p.Name, r.number(p.Name))
	}
	r.likelihoodScript(&m)
	return m
}

// Spec reads the form. A pace of Watch comes out as no cap: see Pace.
func Spec(values url.Values) (plan.Spec, error) {
	r := &reader{values: values}
	spec := plan.Spec{
		Dataset: values.Get("dataset"), Chains: r.whole("chains"), BurnIn: r.whole("burn_in"), Draws: r.whole("draws"),
		Seed: r.seed(), Model: r.model(), MaxDraws: r.whole("max_draws"), Grid: r.whole("grid"),
	}
	spec.EqualSeconds, spec.UntilESS, spec.MaxSeconds = r.number("equal_seconds"), r.count("until_ess"), r.number("max_seconds")
	spec.Start = values.Get("start")
	if prior := (plan.ThetaPriorSpec{Mean: r.numbers("theta_mean"), SD: r.numbers("theta_sd")}); prior.Mean != nil || prior.SD != nil {
		spec.Model.ThetaPrior = &prior
	}
	if pace := values.Get("pace"); pace != Watch && pace != FullSpeed && strings.TrimSpace(pace) != "" {
		spec.Pace = *r.number("pace")
	}
	for _, key := range values["sampler"] {
		spec.Samplers = append(spec.Samplers, plan.SamplerSpec{Name: SamplerName(key), Source: r.source("source." + key)})
	}
	target, delta := r.share("target"), r.number("delta")
	spec, err := spec.WithStepSize(target, delta)
	for i, key := range values["sampler"] {
		s := &spec.Samplers[i]
		s.Label, s.BurnIn, s.Draws = strings.TrimSpace(values.Get("label."+key)), r.whole("burn_in."+key), r.whole("draws."+key)
		s.Points, s.Chains = r.points("points."+key), r.whole("chains."+key)
		for _, setting := range sampler.AllSettings() {
			if value := r.setting(setting, setting.Name+"."+key); value != nil {
				s.SetSetting(setting.Name, value)
			}
		}
		if target, delta := r.share("target."+key), r.number("delta."+key); target != nil || delta != nil {
			s.Target, s.Delta = target, delta
		}
	}
	if r.err != nil {
		return spec, r.err
	}
	return spec, err
}

// Pace is the cap that the form asks for.
func Pace(values url.Values, draft *plan.Draft) float64 {
	if values.Get("pace") == Watch {
		return WatchablePace(draft)
	}
	return draft.Spec.Pace
}

// WatchablePace goes by the length of the draft's chains.
func WatchablePace(draft *plan.Draft) float64 {
	// Equal iterations a second would hide the point of an equal-time race, and a run that goes on has no known length.
	if draft.Spec.EqualSeconds != nil || draft.Given.GoesOn() {
		return 0
	}
	longest := 0
	for i, s := range draft.Spec.Samplers {
		if !s.IsOutside() { // which keeps its own pace
			longest = max(longest, draft.Settings[i].Iterations())
		}
	}
	return math.Ceil(float64(longest) / watchSeconds)
}

// IsLink says whether a query sets any of the form's fields.
func IsLink(query url.Values) bool {
	spec, err := Spec(query)
	return err != nil || query.Has("pace") || !reflect.DeepEqual(spec, plan.Spec{})
}
