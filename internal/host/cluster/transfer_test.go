package cluster

import (
	"strings"
	"testing"

	"gradlab/internal/testkit/broker"
)

// The outcome takes over twice a silence to cross the link.
func TestNobodyIsTakenForDeadOnASlowLink(t *testing.T) {
	t.Parallel()
	for _, slow := range []string{"server", "worker"} {
		t.Run(slow, func(t *testing.T) {
			t.Parallel()
			b := broker.Configured(t, broker.Plain+`write_deadline: "3s"`)
			link := b.Link(broker.Shape{BytesPerSecond: 128 << 10})
			urls := map[string]string{"server": b.URL, "worker": b.URL}
			urls[slow] = link.URL
			log := logged.fromNow(urls["server"])
			startWorker(t, urls["worker"])
			newExercise(t, "heart", 1, 700).send(t, startServer(t, urls["server"]), 1)()
			if link.Connections.Load() != 1 || strings.Contains(log(), "workers=0") {
				t.Errorf("the worker was given up, or the link dropped: it had %d connections", link.Connections.Load())
			}
		})
	}
}
