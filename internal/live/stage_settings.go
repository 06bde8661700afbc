package live

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"net/url"
	"strconv"

	"gradlab/internal/datasets"
	"gradlab/internal/form"
	"gradlab/internal/plan"
)

// stageSettings are what a page asks of its stage.
type stageSettings struct {
	// spec has no pace. mistake says what is wrong with the address, if anything.
	spec    plan.Spec
	mistake error
	factors map[string]float64
	// The pace is watchable, or else paceCap, which is 0 for none.
	watchable bool
	paceCap   float64
	paused    bool
	// hidden says that the page is out of sight, or shows the teacher's stage.
	hidden bool
	// replays and steps count the presses of those buttons.
	replays, steps int
}

func readStageSettings(view url.Values) stageSettings {
	values := form.WithStageDefaults(view)
	s := stageSettings{watchable: values.Get("pace") == form.Watch, paused: values.Has("paused"), hidden: values.Has("hidden") || values.Has("follow"), factors: map[string]float64{}}
	s.spec, s.mistake = form.Spec(values)
	s.paceCap, s.spec.Pace = s.spec.Pace, 0
	if s.mistake == nil {
		s.mistake = cmp.Or(plan.CheckPace(s.paceCap), form.RefuseOutside(s.spec, "the stage"))
	}
	for i, entry := range s.spec.Samplers {
		if entry.Points != nil && !values.Has("target."+values["sampler"][i]) && !values.Has("delta."+values["sampler"][i]) {
			s.spec.Samplers[i].Target, s.spec.Samplers[i].Delta = nil, nil // the slider leaves a curve as it is drawn
		}
	}
	s.spec = ofKnownLength(s.spec)
	for _, dial := range plan.Dials {
		s.factors[dial.Name] = form.Factor(dial, values)
	}
	s.replays, _ = strconv.Atoi(values.Get("replays")) // without them there were none
	s.steps, _ = strconv.Atoi(values.Get("steps"))
	return s
}

// ofKnownLength keeps a run on a user's table from going on until it is reliable, where lengths are to be compared.
func ofKnownLength(spec plan.Spec) plan.Spec {
	if datasets.IsOwn(spec.Dataset) && spec.Draws == nil && !spec.GoesOn() {
		spec.Draws = new(plan.DefaultDraws)
	}
	return spec
}

// key is equal for settings that give the same draws.
func (s stageSettings) key() string {
	spec, err := json.Marshal(s.spec)
	return fmt.Sprint(string(spec), err, s.mistake, s.factors)
}

func (s stageSettings) sameRace(other stageSettings) bool {
	return s.replays == other.replays && s.key() == other.key()
}

func (s stageSettings) standsStill() bool { return s.paused || s.hidden }

// drafts returns the race before and after its dials are turned.
func (s stageSettings) drafts(ctx context.Context, runner Runner) (base, turned *plan.Draft, err error) {
	if s.mistake != nil {
		return nil, nil, s.mistake
	}
	if base, err = runner.Check(ctx, s.spec); err == nil {
		turned, err = base.Turned(s.factors)
	}
	return base, turned, form.Explain(err, s.spec)
}

func (s stageSettings) paceOf(draft *plan.Draft) float64 {
	if s.watchable {
		return form.WatchablePace(draft)
	}
	return s.paceCap
}

// StageDraft is the race that a stage runs for a view. A run of it has the same draws.
func StageDraft(ctx context.Context, runner Runner, view url.Values) (*plan.Draft, error) {
	_, draft, err := readStageSettings(view).drafts(ctx, runner)
	return draft, err
}
