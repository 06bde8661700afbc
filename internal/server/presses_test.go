package server

import (
	"sync"
	"testing"

	"gradlab/internal/testkit"
)

const smallForm = "dataset=motorcycle&sampler=mgrad&burn_in=10&draws=10"

func TestAFormThatIsSentAgainWithItsKeyGetsTheFirstAnswer(t *testing.T) {
	c := newClient(t).Browser()
	var pages [6]string
	var presses sync.WaitGroup
	for i := range pages {
		presses.Go(func() { pages[i] = c.Call("POST", "/runs?press=1", smallForm).Header.Get("Location") })
	}
	presses.Wait()
	for _, page := range pages {
		if page == "" || page != pages[0] {
			t.Fatalf("the presses led to %q", pages)
		}
	}

	c.Expect(400, "POST", "/runs?press=2", "dataset=none")
	for _, address := range []string{"/runs?press=2", "/runs", "/runs"} {
		c.Expect(303, "POST", address, smallForm)
	}
	if runs := testkit.Decode[struct{ Runs []any }](t, c.Expect(200, "GET", "/api/runs", "")).Runs; len(runs) != 4 {
		t.Errorf("there are %d runs, want one for each key and each request without one", len(runs))
	}
}

func TestAKeyGivesNobodyElseTheAnswer(t *testing.T) {
	s := newClass(t)
	first := s.Join(joinCode).Expect(303, "POST", "/runs?press=1", smallForm)
	second := s.Join(joinCode).Expect(303, "POST", "/runs?press=1", smallForm)
	if first.Header.Get("Location") == second.Header.Get("Location") {
		t.Error("two students were given one run")
	}
}
