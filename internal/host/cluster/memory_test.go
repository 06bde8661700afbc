package cluster

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"testing"
	"time"

	"gradlab/internal/engine/sampler"
	"gradlab/internal/testkit"
	"gradlab/internal/testkit/broker"
	"gradlab/internal/testkit/fixture"
)

// liveHeap is the whole process's, so its tests are not parallel. The second collection empties the pools.
func liveHeap() int {
	runtime.GC()
	runtime.GC()
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	return int(stats.HeapAlloc)
}

func TestAWorkersMemoryKeepsToItsLimitAndIsFreedWhenIdle(t *testing.T) {
	// Each order leaves 2 MiB of scratch space, and the slack is for the broker and the server.
	const orders, slack = 6, 3 << 20
	for name, c := range map[string]struct {
		limits limits
		most   int
	}{
		"limit": {limits{cores: 2, bytes: 4 << 20, keepUnused: time.Hour}, 4 << 20},
		"idle":  {limits{cores: 2, bytes: 1 << 30, keepUnused: beat}, 0},
	} {
		t.Run(name, func(t *testing.T) {
			url := broker.Start(t, 0).URL
			d := startServer(t, url)
			var exercises []exercise
			for seed := range orders {
				exercises = append(exercises, newExercise(t, "heart", seed, 1000))
			}
			before := liveHeap()
			background(t, func() error { return work(t.Context(), Broker{URL: url}, c.limits) })
			for _, e := range exercises {
				e.send(t, d, 1)()
			}
			testkit.Eventually(t, "the memory is freed", func() bool { return liveHeap()-before < c.most+slack })
			exercises[0].send(t, d, 1)()
		})
	}
}

func TestScratchSpaceIsNotUnderestimated(t *testing.T) {
	const iterations, slack = 2, 64 << 10
	for _, d := range sampler.All {
		e := fixture.Plan(t, fmt.Sprintf(`{"dataset": "ripley", "samplers": [{"name": %q}]}`, d.Name)).Entries[0]
		before := liveHeap()
		stepper := e.NewStepper()
		stepper.Advance(e.NewChain(0), iterations)
		if held, estimate := liveHeap()-before, scratchBytes(e)+e.Sizes().Segment(iterations); held > estimate+slack {
			t.Errorf("%s holds %d bytes, and the estimate is %d", d.Name, held, estimate)
		}
		runtime.KeepAlive(stepper)
	}
}

func TestWhatDoesNotFitWaitsUnlessItIsAlone(t *testing.T) {
	m := newMemory(limits{cores: 4, bytes: 100}, newLogger("none"))
	borrow := func(prior string, bytes int) *heldStepper {
		return m.tryToBorrow(partsKey{prior: prior}, bytes, stepperKey{})
	}
	first, second := borrow("small", 40), borrow("small", 40)
	if borrow("large", 200) != nil {
		t.Error("a prior came in beyond the limit")
	}
	finish := testkit.Must(m.admit(t.Context(), first, 20, 20))(t)
	impatient, cancel := context.WithTimeout(t.Context(), time.Millisecond)
	defer cancel()
	if _, err := m.admit(impatient, second, 20, 20); !errors.Is(err, context.DeadlineExceeded) {
		t.Fatal("a segment began beyond the limit")
	}
	finish()
	testkit.Must(m.admit(t.Context(), second, 20, 20))(t)()
	m.giveBack(first)
	m.giveBack(second)
	if m.used != 0 || borrow("large", 200) == nil {
		t.Errorf("with nothing in hand, %d bytes are counted or a large prior waits", m.used)
	}
}
