package race_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"gradlab/internal/judge"
	"gradlab/internal/race"
	"gradlab/internal/testkit"
)

func control(t *testing.T, r *race.Race) *race.Controller {
	c := race.NewController(t.Context(), r, race.Status{State: race.Queued, Pace: r.Analysis.Spec.Pace}, race.Hooks{})
	c.Begin()
	return c
}

func TestControlsInAnyOrderLeaveTheResultAsItIs(t *testing.T) {
	want := untimed(t, finish(t, start(t, goalSpec)))
	for seed := range uint64(5) {
		r, source := start(t, goalSpec), rand.New(rand.NewPCG(seed, 0))
		c := control(t, r)
		controls := []func(){c.Pause, c.Resume, c.Step, c.Displace, func() { testkit.Must(0, c.SetPace(1e5*float64(source.IntN(2))))(t) }, func() { c.StandStill(time.Minute) }}
		for range 200 {
			controls[source.IntN(len(controls))]()
			time.Sleep(time.Duration(source.IntN(500)) * time.Microsecond)
		}
		testkit.Must(0, c.SetPace(0))(t)
		c.Resume()
		<-c.Finished()
		if status := c.Status(); status.State != race.Done || untimed(t, r.Analysis.Result()) != want {
			t.Errorf("seed %d: it is %+v, or its result differs", seed, status)
		}
	}
}

func TestARaceThatIsSteppedToItsEndIsDone(t *testing.T) {
	r := start(t, `{"dataset": "ripley", "samplers": [{"name": "pcn"}], "chains": 2, "burn_in": 2, "draws": 3}`)
	c := race.NewController(t.Context(), r, race.Status{State: race.Paused}, race.Hooks{})
	for step := 1; step <= 5; step++ {
		c.Step()
		c.StandStill(time.Minute)
		if done, _ := r.Analysis.Progress(); done != 2*step {
			t.Fatalf("%d steps of two chains made %d iterations", step, done)
		}
	}
	<-c.Finished()
	if state := c.Status().State; state != race.Done || r.Analysis.Result().Samplers[0].Provisional {
		t.Errorf("it is %s", state)
	}
}

func TestAYoungChainIsNotCalledFrozen(t *testing.T) {
	r := start(t, `{"dataset": "ripley", "samplers": [{"name": "pcn"}, {"name": "mgrad"}], "burn_in": 20, "pace": 0.01}`)
	c := control(t, r)
	for range 60 {
		c.Step()
		c.StandStill(time.Minute)
		j := r.Analysis.Judge(judge.Seconds)
		if said := j.Verdict + fmt.Sprint(j.Warnings()); !strings.HasPrefix(said, "Too early") || strings.Contains(said, "moved") || strings.Contains(said, "frozen") {
			t.Fatalf("after %d iterations: %s", r.Analysis.Samplers[0].Done(), said)
		}
	}
}
