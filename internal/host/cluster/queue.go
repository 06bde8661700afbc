package cluster

import (
	"context"
	"errors"
	"strings"
	"sync/atomic"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"

	"gradlab/internal/store/format"
)

// queue carries tickets from servers to workers. Every peer keeps it in repair.
type queue struct {
	broker   jetstream.JetStream
	log      *logger
	consumer atomic.Pointer[jetstream.Consumer]
	// doubts asks for a check before the next is due.
	doubts chan struct{}

	// Only the goroutine that checks uses the rest.
	unusable, unreplicated           bool
	nextReplication, leaderlessSince time.Time
}

func newQueue(conn *nats.Conn, log *logger) (*queue, error) {
	broker, err := jetstream.New(conn)
	return &queue{broker: broker, log: log, doubts: make(chan struct{}, 1)}, err
}

// post can be repeated: the queue holds one ticket for each order.
func (q *queue) post(ctx context.Context, t ticket) {
	limited, cancel := context.WithTimeout(ctx, silence)
	defer cancel()
	content, err := format.Encode(t)
	if err == nil {
		_, err = q.broker.Publish(limited, ticketsPrefix+t.Key, content)
	}
	if err != nil && ctx.Err() == nil && !isQueuedOrFull(err) {
		q.doubt("the queue did not take a ticket", err)
	}
}

// isQueuedOrFull goes by the text, since a failing disk has the same code.
func isQueuedOrFull(err error) bool {
	text := err.Error()
	return codeOf(err) == codeNotStored && (strings.Contains(text, "maximum messages per subject") || strings.Contains(text, "maximum bytes"))
}

// take waits a little for a ticket. It removes the ticket at once, so that those of a server that has gone silent
// are not delivered over and over.
func (q *queue) take(ctx context.Context) (t ticket, found bool) {
	consumer := q.consumer.Load()
	if consumer == nil {
		pause(ctx, beat)
		return t, false
	}
	message, err := (*consumer).Next(jetstream.FetchMaxWait(2 * beat))
	switch {
	case errors.Is(err, nats.ErrTimeout):
	case err != nil:
		q.doubt("the queue did not give a ticket", err)
		pause(ctx, beat)
	case ctx.Err() != nil:
		_ = message.Nak() // if this is lost, the broker waits out a silence
	default:
		_ = message.Ack() // if this is lost, the ticket comes again, which does no harm
		t, err = format.Decode[ticket](message.Data())
		found = err == nil
	}
	return t, found
}

func (q *queue) doubt(what string, err error) {
	if errors.Is(err, nats.ErrNoResponders) || errors.Is(err, jetstream.ErrNoStreamResponse) {
		err = errors.New("it is gone, or has no leader")
	}
	q.log.complain(what, err)
	select {
	case q.doubts <- struct{}{}:
	default: // a check is on its way
	}
}

// keep checks the queue until the context ends.
func (q *queue) keep(ctx context.Context) {
	for {
		if !q.unusable {
			select {
			case <-ctx.Done():
			case <-q.doubts:
			case <-time.After(silence):
			}
		}
		err := q.check(ctx)
		if ctx.Err() != nil {
			return
		}
		q.noteHealth(err)
		pause(ctx, retry)
	}
}

func (q *queue) noteHealth(err error) {
	const complaint = "the queue is unusable, and runs may wait"
	if err != nil {
		q.log.complain(complaint, err)
	} else if q.unusable {
		q.log.resolve(complaint)
		q.log.Info("the queue works again")
	}
	q.unusable = err != nil
}
