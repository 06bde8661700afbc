package class

import (
	"context"
	"fmt"
	"math/rand/v2"
	"os"
	"strings"
	"sync"
	"testing"
	"time"

	"gradlab/internal/account"
	"gradlab/internal/testkit"
	"gradlab/internal/testkit/fixture"
)

// heavy is the students who send the costliest requests that they may, and the teacher who works beside them.
type heavy struct {
	b *testing.B
	// over ends their loops.
	over context.Context

	mu sync.Mutex
	// slowest has the longest time, in milliseconds, of each thing that is timed.
	slowest map[string]float64
}

// patience is how long a student waits for an answer before closing the page.
const patience = 25 * time.Second

func (h *heavy) timed(name string, action func()) {
	began := time.Now()
	action()
	h.mu.Lock()
	defer h.mu.Unlock()
	if h.over.Err() == nil {
		h.slowest[name] = max(h.slowest[name], time.Since(began).Seconds()*1000)
	}
}

// send returns a status of 0 if the student gave up. Any answer of 500 or more fails the benchmark.
func (h *heavy) send(c testkit.Client, method, path, body string) testkit.Answer {
	c.HTTP.Timeout = patience
	a, err := c.Try(method, path, body)
	if h.over.Err() == nil && (a.Status >= 500 || (err != nil && !os.IsTimeout(err))) {
		h.b.Errorf("%s %s answered %d, %v: %.200s", method, path, a.Status, err, a.Body)
	}
	return a
}

func (h *heavy) refused(c testkit.Client, spec string) {
	h.timed("ms-to-refuse", func() {
		if a := h.send(c, "POST", "/api/runs", spec); a.Status != 400 && a.Status != 429 && h.over.Err() == nil {
			h.b.Errorf("%s got %d", spec, a.Status)
		}
	})
}

func (h *heavy) rest(d time.Duration) {
	select {
	case <-h.over.Done():
	case <-time.After(d):
	}
}

// end stops a run and deletes it, if it began.
func (h *heavy) end(c testkit.Client, started testkit.Answer) {
	if path := started.Header.Get("Location"); path != "" {
		h.timed("ms-to-stop", func() { h.send(c, "POST", path+"/stop", "") })
		h.timed("ms-to-delete", func() { h.send(c, "DELETE", path, "") })
	}
}

func specOn(dataset, fields string) string {
	return fmt.Sprintf(`{"dataset": %q, %s}`, dataset, fields)
}

// habits each make ready on a quiet server, and return what the student then does again and again.
var habits = []func(h *heavy, c testkit.Client) func(){wideDraws, learnsTheta, densePrior, predicts, dodgesQuota}

func wideDraws(h *heavy, c testkit.Client) func() {
	table := fixture.Shape{Rows: 100_000, Inputs: 1, Classes: 30}.CSV()
	name := c.Upload(table)
	return func() {
		h.refused(c, specOn(name, `"samplers": [{"name": "mgrad"}, {"name": "pcn"}, {"name": "ellipt"}], "draws": 100`))
		h.send(c, "POST", "/api/data", table)
	}
}

func learnsTheta(h *heavy, c testkit.Client) func() {
	tooMany, allowed := c.Upload(fixture.Shape{Rows: 2000, Inputs: 2, Classes: 28}.CSV()), c.Upload(fixture.Shape{Rows: 1000, Inputs: 1, Classes: 8}.CSV())
	return func() {
		h.refused(c, specOn(tooMany, `"samplers": [{"name": "agrad-z-joint"}], "equal_seconds": 5`))
		started := h.send(c, "POST", "/api/runs", specOn(allowed, `"samplers": [{"name": "agrad-z-joint", "latent_steps": 100}], "burn_in": 50, "draws": 50`))
		h.rest(10 * time.Second)
		h.end(c, started)
		h.end(c, h.send(c, "POST", "/api/runs", specOn(allowed, `"samplers": [{"name": "agrad-z-joint", "latent_steps": 100}], "equal_seconds": 5`)))
	}
}

func densePrior(h *heavy, c testkit.Client) func() {
	name := c.Upload(fixture.Shape{Rows: 5000, Inputs: 6, Classes: 2}.CSV())
	return func() {
		model := fmt.Sprintf(`"model": {"kernel": "exponential", "lengthscale": %g}`, 1+rand.Float64())
		h.end(c, h.send(c, "POST", "/api/runs", specOn(name, model+`, "samplers": [{"name": "mgrad"}], "draws": 500`)))
	}
}

func predicts(h *heavy, c testkit.Client) func() {
	name, rows := c.Upload(fixture.Shape{Rows: 500, Inputs: 2, Classes: 3}.CSV()), fixture.Shape{Rows: 190_000, Inputs: 2}.CSV()
	path := c.Start(specOn(name, `"samplers": [{"name": "pcnl-gibbs"}], "burn_in": 0, "draws": 100`))
	c.Finish(path)
	return func() {
		var asking sync.WaitGroup
		for range account.StudentQuota.Requests {
			asking.Go(func() { h.send(c, "POST", path+"/predictions.csv", rows) })
		}
		asking.Wait()
	}
}

func dodgesQuota(h *heavy, c testkit.Client) func() {
	const long = `{"dataset": "motorcycle", "samplers": [{"name": "pcn"}], "burn_in": 6000000}`
	rows4000, rows5001 := c.Upload(fixture.Shape{Rows: 4000, Inputs: 3}.CSV()), c.Upload(fixture.Shape{Rows: 5001, Inputs: 6}.CSV())
	return func() {
		h.refused(c, specOn(rows4000, `"samplers": [{"name": "pcnl-gibbs"}]`))
		h.refused(c, `{"dataset": "motorcycle", "samplers": [{"name": "mgrad"}], "draws": 10000000}`)
		paused := h.send(c, "POST", "/api/runs", long)
		h.send(c, "POST", paused.Header.Get("Location")+"/pause", "")
		other := h.send(c, "POST", "/api/runs", long)
		if a := h.send(c, "POST", paused.Header.Get("Location")+"/resume", ""); a.Status != 429 && h.over.Err() == nil {
			h.b.Errorf("a resume past the quota got %d", a.Status)
		}
		h.send(c, "POST", "/api/runs", specOn(rows5001, `"model": {"kernel": "exponential"}, "samplers": [{"name": "mgrad"}]`))
		h.end(c, paused)
		h.end(c, other)
	}
}

// teaches starts a run on a prior that is not in the cache, and times it until its chains move.
func teaches(h *heavy, c testkit.Client) func() {
	return func() {
		h.rest(8 * time.Second)
		var started testkit.Answer
		h.timed("ms-to-start-teacher", func() {
			started = h.send(c, "POST", "/api/runs", specOn("pima", fmt.Sprintf(`"model": {"lengthscale": %g}, "samplers": [{"name": "mgrad"}, {"name": "pcn"}]`, 3+rand.Float64())))
			for h.over.Err() == nil && strings.Contains(h.send(c, "GET", started.Header.Get("Location"), "").Body, `"iterations":0,`) {
				time.Sleep(5 * time.Millisecond)
			}
		})
		h.end(c, started)
	}
}

// readyHeavy returns a function that sets them all going until a context ends, and then waits for them.
func readyHeavy(b *testing.B, server *process, students []testkit.Client) (slowest map[string]float64, work func(context.Context)) {
	h := &heavy{b: b, slowest: map[string]float64{}}
	teacher := server.Client().With("Authorization", "Bearer "+server.Await(`teacher\?key=(\w+)`))
	loops := []func(){teaches(h, teacher)}
	for seat, c := range students {
		loops = append(loops, habits[seat%len(habits)](h, c))
	}
	return h.slowest, func(over context.Context) {
		h.over = over
		var working sync.WaitGroup
		for _, again := range loops {
			working.Go(func() {
				for ; over.Err() == nil; h.rest(time.Second) {
					again()
				}
			})
		}
		working.Wait()
		teacher.HTTP.CloseIdleConnections()
	}
}
