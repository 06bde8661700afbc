package cluster

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"log/slog"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"

	"gradlab/internal/host"
	"gradlab/internal/store"
	"gradlab/internal/testkit"
	"gradlab/internal/testkit/fixture"
)

func TestMain(m *testing.M) {
	slog.SetDefault(slog.New(slog.NewTextHandler(&logged, nil)))
	// These tests mostly wait for silences and elections, so more can run at once than there are cores.
	if err := flag.Set("test.parallel", "32"); err != nil {
		panic(err)
	}
	m.Run()
}

// logged is every test's log.
var logged logLines

type logLines struct {
	mu    sync.Mutex
	lines []string
}

func (l *logLines) Write(line []byte) (int, error) {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.lines = append(l.lines, string(line))
	return len(line), nil
}

// about returns the lines of peers that were given this address.
func (l *logLines) about(url string) (log string) {
	hosts, _ := Broker{URL: url}.hosts()
	l.mu.Lock()
	defer l.mu.Unlock()
	for _, line := range l.lines {
		if strings.Contains(line, hosts) {
			log += line
		}
	}
	return log
}

// fromNow leaves out the lines of earlier tests that had the same port.
func (l *logLines) fromNow(url string) (read func() string) {
	before := len(l.about(url))
	return func() string { return l.about(url)[before:] }
}

// watchLog returns a function that waits for a text to be logged from now on.
func watchLog(t *testing.T, url string) (await func(text string)) {
	log := logged.fromNow(url)
	return func(text string) {
		t.Helper()
		testkit.Eventually(t, "the log says "+text, func() bool { return strings.Contains(log(), text) })
	}
}

func startServer(t *testing.T, url string) *Dispatcher {
	t.Helper()
	d := testkit.Must(Dispatch(t.Context(), Broker{URL: url}))(t)
	t.Cleanup(func() {
		d.Close()
		if t.Failed() {
			t.Log(logged.about(url))
		}
	})
	return d
}

func startWorker(t *testing.T, url string) {
	background(t, func() error { return Work(t.Context(), Broker{URL: url}, 1, 1<<30) })
}

// background runs something that ends with the test's context.
func background(t *testing.T, run func() error) {
	var running sync.WaitGroup
	running.Go(func() {
		if err := run(); err != nil && !errors.Is(err, context.Canceled) {
			t.Error(err)
		}
	})
	t.Cleanup(running.Wait)
}

// exercise is an order, and the draws that it gives locally.
type exercise struct {
	host.Order
	want []float64
}

func newExercise(t *testing.T, dataset string, seed, iterations int) exercise {
	p := fixture.Plan(t, fmt.Sprintf(`{"dataset": %q, "samplers": [{"name": "pcn"}], "seed": %d}`, dataset, seed))
	manifest, parts, err := store.NewPacker(1<<30).Pack(t.Context(), p)
	testkit.Must(0, err)(t)
	order := host.Order{Plan: manifest, Parts: parts, Chain: p.Entries[0].NewChain(0), Iterations: iterations}
	_, segment := p.Entries[0].NewStepper().Advance(order.Chain, iterations)
	return exercise{order, segment.F}
}

func smallExercise(t *testing.T) exercise { return newExercise(t, "motorcycle", 1, 10) }

// send gives the order to a server so many times at once, and returns a function that waits for the right outcomes.
func (e exercise) send(t *testing.T, d *Dispatcher, times int) (await func()) {
	outcomes := make(chan struct{}, times)
	for range times {
		background(t, func() error {
			defer func() { outcomes <- struct{}{} }()
			_, segment, err := d.Advance(t.Context(), e.Order)
			if err == nil && !slices.Equal(segment.F, e.want) {
				return errors.New("the chain is not that of a local run")
			}
			return err
		})
	}
	return func() {
		t.Helper()
		testkit.Eventually(t, "the orders are carried out", func() bool { return len(outcomes) == times })
	}
}

func (e exercise) do(t *testing.T, d *Dispatcher) {
	t.Helper()
	e.send(t, d, 3)()
}

// administer returns a connection of the test's own.
func administer(t *testing.T, url string) jetstream.JetStream {
	conn := testkit.Must(nats.Connect(url, nats.MaxReconnects(-1), nats.ReconnectWait(beat), nats.Timeout(patience)))(t)
	t.Cleanup(conn.Close)
	return testkit.Must(jetstream.New(conn))(t)
}

type queueState struct {
	stream   *jetstream.StreamInfo
	consumer *jetstream.ConsumerInfo
}

func awaitQueue(t *testing.T, admin jetstream.JetStream, what string, condition func(queueState) bool) (q queueState) {
	t.Helper()
	testkit.Eventually(t, "the queue "+what, func() bool {
		ctx, cancel := context.WithTimeout(t.Context(), 2*retry)
		defer cancel()
		stream, err := admin.Stream(ctx, streamName)
		if err != nil {
			return false
		}
		consumer, err := stream.Consumer(ctx, consumerName)
		if err != nil {
			return false
		}
		q = queueState{stream.CachedInfo(), consumer.CachedInfo()}
		return condition(q)
	})
	return q
}
