package viz_test

import (
	"testing"

	"gradlab/internal/testkit"
	"gradlab/internal/testkit/fixture"
)

func TestAScriptThatRunsAwayHasItsCheckDrawnAndFlattensNoOtherTrace(t *testing.T) {
	testkit.Long(t)
	const race = `{"dataset": "motorcycle", "burn_in": 300, "draws": 100, "samplers": [{"name": "mgrad"}`
	alone, both := boardOf(t, race+"]}"), boardOf(t, race+", "+fixture.Script("astray", fixture.Example("carefree_walk"))+"]}")
	own, shared, whole := figure(t, alone, "trace", "layout=overlaid").Y, figure(t, both, "trace", "layout=overlaid").Y, figure(t, both, "trace", "layout=whole range").Y
	if most := 12 * (own.Max - own.Min); !(shared.Max-shared.Min < most && whole.Max-whole.Min > most) {
		t.Errorf("the axis is %+v alone, %+v beside the script, and %+v for the whole range", own, shared, whole)
	}
	labelled(t, figure(t, both, "check-1", ""), "the sampler's draws")
}
