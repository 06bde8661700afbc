package stage

import (
	"context"
	"encoding/json"
	"fmt"
	"maps"
	"math"
	"net/url"
	"strconv"

	"gradlab/internal/datasets"
	"gradlab/internal/plan"
	"gradlab/internal/server/form"
	"gradlab/internal/viz"
)

// Marker is the field that tells a stage's address from the form's. Both have the form's fields.
const Marker = "stage"

// SlowPace is a pace at which single iterations can be followed.
const SlowPace = "20"

// Default is the race that the bare stage runs. Its chains are scattered, so that R-hat can fail.
func Default() url.Values {
	return url.Values{
		"dataset": {"motorcycle"}, "sampler": plan.DefaultSamplers(false), "chains": {"2"}, "start": {plan.StartPrior}, "pace": {form.Watch},
	}
}

// WithDefaults fills in the fields that an address left out.
func WithDefaults(address url.Values) url.Values {
	values := Default()
	maps.Copy(values, address)
	return values
}

// Address opens a spec on the stage.
func Address(spec plan.Spec) string {
	values := url.Values{"chains": {"1"}, "start": {plan.StartDefault}} // a spec's defaults, which are not the stage's
	maps.Copy(values, form.Values(spec))
	values.Del("pace")
	return "/?" + Marker + "&" + values.Encode()
}

// Slider holds the power of ten that a dial is turned by.
func Slider(dial plan.Dial) viz.Control {
	reach := 2.0
	if dial.Name == plan.LengthscaleDial.Name {
		reach = 1
	}
	return viz.Control{Name: "log_" + dial.Name, Label: dial.Title, Kind: viz.Slider, Default: "0", Min: -reach, Max: reach}
}

// Script is what a page asks of its stage.
type Script struct {
	// Spec has no pace. Mistake says what is wrong with the address, if anything.
	Spec    plan.Spec
	Mistake error
	factors map[string]float64
	// The pace is watchable, or else cap, which is 0 for none.
	watchable bool
	cap       float64
	paused    bool
	// hidden says that the page is out of sight, or shows the teacher's stage.
	hidden bool
	// replays and steps count the presses of those buttons.
	replays, steps int
}

// ReadScript takes the view of a stage's page.
func ReadScript(view url.Values) Script {
	values := WithDefaults(view)
	s := Script{watchable: values.Get("pace") == form.Watch, paused: values.Has("paused"), hidden: values.Has("hidden") || values.Has("follow"), factors: map[string]float64{}}
	s.Spec, s.Mistake = form.Spec(values)
	s.cap, s.Spec.Pace = s.Spec.Pace, 0
	if s.Mistake == nil {
		s.Mistake = plan.CheckPace(s.cap)
	}
	for i, entry := range s.Spec.Samplers {
		if entry.Points != nil && !values.Has("target."+values["sampler"][i]) && !values.Has("delta."+values["sampler"][i]) {
			s.Spec.Samplers[i].Target, s.Spec.Samplers[i].Delta = nil, nil // the slider leaves a curve as it is drawn
		}
	}
	if datasets.IsOwn(s.Spec.Dataset) && s.Spec.Draws == nil && !s.Spec.GoesOn() {
		s.Spec.Draws = new(plan.DefaultDraws) // a race has a known length
	}
	for _, dial := range plan.Dials {
		power, _ := strconv.ParseFloat(Slider(dial).Value(values), 64) // a control's value is valid
		s.factors[dial.Name] = math.Pow(10, power)
	}
	s.replays, _ = strconv.Atoi(values.Get("replays")) // without them there were none
	s.steps, _ = strconv.Atoi(values.Get("steps"))
	return s
}

// settings is equal for two scripts that give the same draws.
func (s Script) settings() string {
	spec, err := json.Marshal(s.Spec)
	return fmt.Sprint(string(spec), err, s.Mistake, s.factors)
}

func (s Script) sameRace(other Script) bool {
	return s.replays == other.replays && s.settings() == other.settings()
}

func (s Script) standsStill() bool { return s.paused || s.hidden }

// Check is plan.Check, with the data sets that one user may see.
type Check func(context.Context, plan.Spec) (*plan.Draft, error)

// Drafts returns the script's race before and after its dials are turned.
func (s Script) Drafts(ctx context.Context, check Check) (base, turned *plan.Draft, err error) {
	if s.Mistake != nil {
		return nil, nil, s.Mistake
	}
	if base, err = check(ctx, s.Spec); err == nil {
		turned, err = base.Turned(s.factors)
	}
	return base, turned, form.Explain(err, s.Spec)
}

func (s Script) paceOf(draft *plan.Draft) float64 {
	if s.watchable {
		return form.WatchablePace(draft)
	}
	return s.cap
}
