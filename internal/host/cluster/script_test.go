package cluster

import (
	"bytes"
	"strings"
	"testing"

	"gradlab/internal/host"
	"gradlab/internal/testkit"
	"gradlab/internal/testkit/fixture"
)

func TestAScriptsDrawsAndItsFailureComeBackFromAWorker(t *testing.T) {
	_, remote := newCluster(t, nil)
	entries := fixture.Script("late", fixture.FailsSometime) + "," + fixture.Script("soon", fixture.FailsAtOnce) + `, {"name": "mgrad", "draws": 20}`
	draft := fixture.Draft(t, `{"dataset": "motorcycle", "samplers": [`+entries+`], "burn_in": 2, "draws": 3000}`, nil)
	if !bytes.Equal(drawsOf(t, remote, draft), localDraws(t, draft, nil)) {
		t.Error("the draws differ")
	}
	run := testkit.Must(remote.Start(t.Context(), draft, host.Options{}))(t)
	testkit.Must(run.Wait(t.Context()))(t)
	s := run.Analysis.Result().Samplers
	if !strings.HasPrefix(s[0].Error, "line 4: ") || s[0].Draws == 0 || !strings.HasPrefix(s[1].Error, "line 2: ") || s[2].Draws != 20 {
		t.Errorf("the errors are %q, after %d draws, and %q", s[0].Error, s[0].Draws, s[1].Error)
	}
}
