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
			startWorker(t, urls["worker"])
			newExercise(t, "heart", 1, 1, 700).send(t, startServer(t, urls["server"]), 1)()
			if log := logged.about(urls["server"]); link.Connections.Load() != 1 || strings.Contains(log, "workers=0") {
				t.Errorf("there were %d connections", link.Connections.Load())
			}
		})
	}
}
