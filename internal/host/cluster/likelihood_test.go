package cluster

import (
	"bytes"
	"fmt"
	"testing"

	"gradlab/internal/testkit/fixture"
)

func TestAWorkerHasAScriptedLikelihoodWithItsColumnsAndParameters(t *testing.T) {
	_, remote := newCluster(t, nil)
	data := fixture.Shape{Rows: 15, Inputs: 2}.Dataset(t)
	source := fmt.Sprintf("def log_likelihood(x, y, %s, s=1.0):\n    return -((y - x - %[1]s) / s) ** 2 / 2 - log(s)\n", data.InputNames[0])
	const spec = `{"dataset": "own", "model": {"likelihood": "script", "source": %q}, "samplers": [{"name": "mgrad"}, {"name": "site-joint"}], "burn_in": 40, "draws": 20}`
	draft := fixture.Draft(t, fmt.Sprintf(spec, source), data)
	if !bytes.Equal(drawsOf(t, remote, draft), localDraws(t, draft, nil)) {
		t.Error("the draws differ")
	}
}
