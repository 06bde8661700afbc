package host

import (
	"context"
	"testing"

	"gradlab/internal/engine"
	"gradlab/internal/testkit"
)

func TestAReferenceRunWaitsForTheVerdictAndYieldsToOtherRuns(t *testing.T) {
	m := newManager(t, Config{Workers: 1})
	r := start(t, m, `{"dataset": "heart", "samplers": [{"name": "mgrad"}], "burn_in": 10, "draws": 20, "pace": 0.01}`)
	reference := r.Reference(engine.FixedTheta)
	untouched := reference.Version()
	ctx, cancel := context.WithCancel(t.Context())
	over := make(chan struct{})
	go func() {
		r.Refine(ctx, r.Reference)
		close(over)
	}()

	busy := start(t, m, `{"dataset": "heart", "samplers": [{"name": "mgrad"}], "burn_in": 9000000}`)
	testkit.Must(0, r.SetPace(0))(t)
	finish(t, r)
	since := done(busy)
	testkit.Eventually(t, "the other run has had time for a reference", func() bool { return done(busy) > since+30_000 })
	if reference.Version() != untouched {
		t.Error("the reference ran while a race wanted the core")
	}
	busy.Discard()
	testkit.Eventually(t, "the reference has a truth", func() bool { return reference.Truth().Mean != nil })
	cancel()
	<-over
}
