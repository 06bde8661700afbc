package cluster

import (
	"context"
	"crypto/rand"
	"errors"
	"log/slog"
	"sync"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"

	"gradlab/internal/store/format"
)

type worker struct {
	*peer
	plans *plans
	// unanswered counts the tickets that have been taken and not yet answered.
	unanswered sync.WaitGroup
}

// Work carries out orders on this many cores until the context ends. It keeps up to memory bytes of priors.
func Work(ctx context.Context, broker Broker, cores, memory int) error {
	p, err := broker.connect(ctx, "worker")
	if err != nil {
		return err
	}
	defer p.Close()
	slog.Info("working", "cores", cores)
	w := &worker{peer: p, plans: newPlans(memory, cores)}
	var taking sync.WaitGroup
	for range cores {
		taking.Go(func() { w.takeTickets(ctx) })
	}
	every(ctx, func() { w.announce(cores) })
	w.announce(0)
	taking.Wait()
	w.unanswered.Wait()
	_ = p.FlushTimeout(beat) // so that its tickets go to others without a wait
	return nil
}

func (w *worker) announce(cores int) {
	if content, err := format.Encode(heartbeat{w.id, cores}); err == nil {
		_ = w.Publish(beatsSubject, content) // there is another soon
	}
}

func (w *worker) takeTickets(ctx context.Context) {
	var queue jetstream.Consumer
	for ctx.Err() == nil {
		var err error
		if queue == nil {
			if queue, err = w.queue(ctx); err != nil {
				time.Sleep(beat)
				continue
			}
		}
		message, err := queue.Next(jetstream.FetchMaxWait(4 * beat))
		if err != nil {
			queue = nil // it is idle, or the broker has lost the queue
			continue
		}
		// The core takes its next ticket while this one's outcome travels.
		computed := make(chan struct{})
		w.unanswered.Go(func() { w.handle(ctx, message, sync.OnceFunc(func() { close(computed) })) })
		<-computed
	}
}

// handle answers a ticket. An answer that is lost only has the ticket delivered again.
func (w *worker) handle(ctx context.Context, message jetstream.Msg, computed func()) {
	defer computed()
	underWay, over := context.WithCancel(context.WithoutCancel(ctx))
	defer over()
	w.unanswered.Go(func() { every(underWay, func() { _ = message.InProgress() }) })

	t, err := format.Decode[ticket](message.Data())
	if err != nil {
		_ = message.Term()
		return
	}
	content, err := w.carryOut(ctx, t)
	computed()
	if err == nil {
		err = w.deliver(underWay, t, content)
	}
	over()
	if err == nil || errors.Is(err, errWithdrawn) {
		_ = message.Ack()
		return
	}
	slog.Debug("a segment goes back to the queue", "error", err)
	_ = message.NakWithDelay(4 * beat)
}

func (w *worker) carryOut(ctx context.Context, t ticket) ([]byte, error) {
	fetch := func(key string) ([]byte, error) {
		content, err := w.fetch(ctx, ticket{t.Peer, key})
		if err != nil {
			return nil, unreachable{err}
		}
		return content, nil
	}
	content, err := w.fetch(ctx, t)
	if err != nil {
		return nil, err
	}
	asked, err := format.Decode[order](content)
	if err == nil {
		content, err = w.plans.advance(asked, fetch)
	}
	if _, passing := errors.AsType[unreachable](err); err == nil || passing {
		return content, err
	}
	slog.Error("a segment failed", "error", err)
	return format.Encode(outcome{Failure: err.Error()})
}

// unreachable is a part that did not arrive, which is no fault of the run's. It hides errWithdrawn, since orders
// share a fetch, and the one that made it may have been recalled alone.
type unreachable struct{ cause error }

func (u unreachable) Error() string { return u.cause.Error() }

// deliver returns once the server has the outcome, or has no use for it.
func (w *worker) deliver(ctx context.Context, to ticket, content []byte) error {
	own := ticket{w.id, rand.Text()}
	defer w.offers.add(own.Key, func() ([]byte, error) { return content, nil })()
	claim, err := format.Encode(own)
	if err == nil {
		_, err = w.ask(ctx, &nats.Msg{Subject: address(to.Peer, "claims."+to.Key), Data: claim})
	}
	return err
}
