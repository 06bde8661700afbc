package cluster

import (
	"testing"

	"gradlab/internal/host"
	"gradlab/internal/testkit"
	"gradlab/internal/testkit/broker"
	"gradlab/internal/testkit/fixture"
)

func TestAnOutsideEntryNeedsNoWorkerAndOursBesideItUseOne(t *testing.T) {
	t.Parallel()
	b := broker.Start(t, 32<<10)
	m := host.NewManager(host.Config{Remote: startServer(t, b.URL)})
	t.Cleanup(m.Close)
	for _, samplers := range []string{`{"name": "outside", "chains": 1}`, `{"name": "outside", "chains": 1}, {"name": "mgrad"}`} {
		run := testkit.Must(m.Start(t.Context(), draftOf(t, "motorcycle", samplers), host.Options{}))(t)
		testkit.Must(run.Receive("outside", fixture.ExactBatch(run.Record.Plan, 0, 0, 20)))(t)
		if len(run.Record.Spec.Ours()) > 0 {
			startWorker(t, b.URL)
		}
		for _, s := range testkit.Must(run.Wait(t.Context()))(t).Samplers {
			if s.Draws != 20 {
				t.Errorf("%s has %d draws", s.Label, s.Draws)
			}
		}
	}
}
