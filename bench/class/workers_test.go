package class

import (
	"os"
	"testing"
	"time"

	"gradlab/internal/testkit"
	"gradlab/internal/testkit/broker"
)

// BenchmarkWorkers times a run's chains on one one-core worker and on two, in turn. The server and the broker share
// the machine with them, so the ratio depends on how many bytes of draws a second of computing makes.
func BenchmarkWorkers(b *testing.B) {
	for name, spec := range map[string]string{
		"pima-mgrad-4-chains": `{"dataset": "pima", "samplers": [{"name": "mgrad"}, {"name": "agrad-u"}], "chains": 4, "burn_in": 10000}`,
		"pima-ellipt":         `{"dataset": "pima", "samplers": [{"name": "ellipt"}, {"name": "ellipt"}], "burn_in": 40000}`,
		"heart-rmhmc":         `{"dataset": "heart", "samplers": [{"name": "rmhmc"}], "chains": 4, "burn_in": 1000, "draws": 1000}`,
		"ripley-joint":        `{"dataset": "ripley", "samplers": [{"name": "agrad-z-joint"}], "chains": 4, "burn_in": 1000, "draws": 1000}`,
	} {
		b.Run(name, func(b *testing.B) {
			url := broker.Start(b, 0).URL
			c := launchServer(b, "--nats", url).Client()
			worker := func() *process {
				w := launch(b, []string{"GOMAXPROCS=1"}, "worker", "--nats", url, "--cores", "1")
				w.Await("working")
				time.Sleep(time.Second)
				return w
			}
			seconds := func() float64 {
				began, path := time.Now(), c.Start(spec)
				c.Until(path, "the chains end", func(r testkit.Description) bool {
					time.Sleep(20 * time.Millisecond)
					return r.Iterations == r.Total
				})
				defer c.Expect(204, "DELETE", path, "")
				return time.Since(began).Seconds()
			}
			worker()
			seconds()
			var ratios []float64
			for b.Loop() {
				one, second := seconds(), worker()
				ratios = append(ratios, one/seconds())
				second.End(os.Interrupt)
				time.Sleep(time.Second)
			}
			b.ReportMetric(median(ratios), "two/one")
		})
	}
}
