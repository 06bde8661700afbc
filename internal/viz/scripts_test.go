package viz_test

import (
	"slices"
	"strings"
	"testing"

	"gradlab/internal/testkit"
	"gradlab/internal/testkit/fixture"
	"gradlab/internal/viz"
)

func TestAScriptThatRunsAwayHasItsCheckDrawnAndFlattensNoOtherTrace(t *testing.T) {
	testkit.Long(t)
	const race = `{"dataset": "motorcycle", "burn_in": 300, "draws": 100, "samplers": [{"name": "mgrad"}`
	alone, both := boardOf(t, race+"]}"), boardOf(t, race+", "+fixture.Script("astray", fixture.Example("carefree_walk"))+"]}")
	own, shared, whole := figure(t, alone, "trace", "layout=overlaid").Y, figure(t, both, "trace", "layout=overlaid").Y, figure(t, both, "trace", "layout=whole range").Y
	if most := 12 * (own.Max - own.Min); !(shared.Max-shared.Min < most && whole.Max-whole.Min > most) {
		t.Errorf("the axis is %+v alone, %+v beside the script, and %+v for the whole range", own, shared, whole)
	}
	if note := figure(t, both, "trace", "layout=overlaid").Note; !strings.Contains(note, "astray is off the scale") {
		t.Errorf("overlaid, the note is %q", note)
	}
	lanes := figure(t, both, "trace", "layout=lanes").Marks
	inItsLane := func(m viz.Mark) bool {
		return len(m.Y) > 10 && m.Y[len(m.Y)-1] < 1 && m.Y[len(m.Y)/2] < 1 && m.Y[len(m.Y)-1] != m.Y[len(m.Y)/2]
	}
	if !slices.ContainsFunc(lanes, inItsLane) || !slices.ContainsFunc(lanes, func(m viz.Mark) bool { return m.Label == "own scale" }) {
		t.Error("its lane has no trace, or does not say that its scale is its own")
	}
	labelled(t, figure(t, both, "check-1", ""), "the sampler's draws")
}
