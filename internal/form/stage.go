package form

import (
	"maps"
	"math"
	"net/url"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"gradlab/internal/plan"
	"gradlab/internal/viz"
)

// StageMarker is the field that tells the stage's address from the form's. Both have the form's fields.
const StageMarker = "stage"

// SlowPace is a pace at which single iterations can be followed.
const SlowPace = "20"

// StageDefault is the race that the bare stage runs. Its chains are scattered, so that R-hat can fail.
func StageDefault() url.Values {
	return url.Values{
		"dataset": {"motorcycle"}, "sampler": plan.DefaultSamplers(false), "chains": {"2"}, "start": {plan.StartPrior}, "pace": {Watch},
	}
}

// WithStageDefaults fills in the fields that the stage's address left out, or that its form sent empty.
func WithStageDefaults(address url.Values) url.Values {
	values := StageDefault()
	for name, given := range address {
		if strings.Join(given, "") != "" {
			values[name] = given
		}
	}
	return values
}

// Fields is Values as a person would fill the form in: a δ-target or a δ that all samplers share is given once.
func Fields(spec plan.Spec) url.Values {
	values := Values(spec)
	shareStepSize(values, values["sampler"])
	return values
}

// shareStepSize moves the step size of some entries to the field for all, if those that take one have the same.
func shareStepSize(values url.Values, keys []string) {
	keys = slices.DeleteFunc(slices.Clone(keys), func(key string) bool {
		return !Definition(values, key).HasDelta()
	})
	if len(keys) == 0 {
		return
	}
	for _, field := range []string{"target", "delta"} {
		shared := values.Get(field + "." + keys[0])
		if shared == "" || slices.ContainsFunc(keys, func(key string) bool { return values.Get(field+"."+key) != shared }) {
			continue
		}
		values.Set(field, shared)
		for _, key := range keys {
			values.Del(field + "." + key)
		}
	}
}

// StagePath opens a spec on the stage, with its controls where they would give that race. Outside entries are left out.
func StagePath(spec plan.Spec) string {
	spec.Samplers = spec.Ours()
	values := url.Values{"chains": {"1"}, "start": {plan.StartDefault}} // a spec's defaults, which are not the stage's
	atRest, powers := turnedBack(spec)
	maps.Copy(values, Values(atRest))
	maps.Copy(values, powers)
	values.Del("pace")
	// The stage's own δ-target leaves a curve as it is drawn.
	shareStepSize(values, slices.DeleteFunc(slices.Clone(values["sampler"]), func(key string) bool { return values.Has("points." + key) }))
	return "/?" + StageMarker + "&" + values.Encode()
}

// SliderStep is the least move of a Slider.
const SliderStep = 0.02

// turnedBack takes out of a spec the numbers that the sliders give exactly on a built-in data set, and returns their fields.
func turnedBack(spec plan.Spec) (atRest plan.Spec, powers url.Values) {
	atRest, powers = spec, url.Values{}
	atRest.Model.Lengthscale, atRest.Model.Variance, atRest.Model.Parameters = nil, nil, maps.Clone(spec.Model.Parameters)
	delete(atRest.Model.Parameters, plan.NoiseDial.Name)
	given, badGiven := plan.Check(spec, nil)
	base, badBase := plan.Check(atRest, nil)
	if badGiven != nil || badBase != nil {
		return spec, nil
	}
	factors := map[string]float64{}
	for _, dial := range plan.Dials {
		slider := Slider(dial)
		power := math.Round(math.Log10(dial.Of(given.Spec.Model)/dial.Of(base.Spec.Model))/SliderStep) * SliderStep
		if power != 0 && math.Abs(power) <= slider.Max { // it is NaN where the model has no such number
			powers.Set(slider.Name, strconv.FormatFloat(power, 'f', 2, 64))
			factors[dial.Name] = Factor(dial, powers)
		}
	}
	if turned, err := base.Turned(factors); err != nil || !reflect.DeepEqual(Values(turned.Given), Values(spec)) {
		return spec, nil
	}
	return atRest, powers
}

// Factor is what a dial's Slider multiplies its number by.
func Factor(dial plan.Dial, values url.Values) float64 {
	power, _ := strconv.ParseFloat(Slider(dial).Value(values), 64) // a control's value is valid
	return math.Pow(10, power)
}

// Slider holds the power of ten that a dial is turned by.
func Slider(dial plan.Dial) viz.Control {
	reach := 2.0
	if dial.Name == plan.LengthscaleDial.Name {
		reach = 1
	}
	return viz.Control{Name: "log_" + dial.Name, Label: dial.Title, Kind: viz.Slider, Default: "0", Min: -reach, Max: reach}
}
