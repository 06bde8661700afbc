package form

import (
	"maps"
	"net/url"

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

// WithStageDefaults fills in the fields that the stage's address left out.
func WithStageDefaults(address url.Values) url.Values {
	values := StageDefault()
	maps.Copy(values, address)
	return values
}

// StagePath opens a spec on the stage.
func StagePath(spec plan.Spec) string {
	values := url.Values{"chains": {"1"}, "start": {plan.StartDefault}} // a spec's defaults, which are not the stage's
	maps.Copy(values, Values(spec))
	values.Del("pace")
	return "/?" + StageMarker + "&" + values.Encode()
}

// Slider holds the power of ten that a dial is turned by.
func Slider(dial plan.Dial) viz.Control {
	reach := 2.0
	if dial.Name == plan.LengthscaleDial.Name {
		reach = 1
	}
	return viz.Control{Name: "log_" + dial.Name, Label: dial.Title, Kind: viz.Slider, Default: "0", Min: -reach, Max: reach}
}
