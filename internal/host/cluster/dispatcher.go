package cluster

import (
	"context"
	"crypto/rand"
	"sync"
	"time"

	"github.com/nats-io/nats.go"

	"gradlab/internal/engine"
	"gradlab/internal/host"
	"gradlab/internal/store/format"
)

// Dispatcher is a server's end, and a host.Remote.
type Dispatcher struct {
	*peer
	// open maps the key of each order that has no outcome yet to its *openOrder.
	open sync.Map

	mu      sync.Mutex
	cores   int
	changed func(cores int)
}

// openOrder gathers workers' reports on an order.
type openOrder struct {
	// ready names a worker that has the outcome.
	ready chan string

	mu       sync.Mutex
	reported time.Time
}

func (o *openOrder) note(r progress) {
	o.mu.Lock()
	defer o.mu.Unlock()
	o.reported = time.Now()
	switch r.Status {
	case abandoned:
		o.reported = time.Time{}
	case ready:
		select {
		case o.ready <- r.Worker:
		default: // the worker reports again
		}
	}
}

func (o *openOrder) isInHand() bool {
	o.mu.Lock()
	defer o.mu.Unlock()
	return time.Since(o.reported) < silence
}

// Dispatch connects a server to the broker.
func Dispatch(ctx context.Context, broker Broker) (*Dispatcher, error) {
	p, err := connect(broker, "server")
	if err != nil {
		return nil, err
	}
	d := &Dispatcher{peer: p, changed: func(int) {}}
	err = p.join(ctx, duties{
		handlers: map[string]nats.MsgHandler{workerBeats: receive(d.noteBeat), address(p.id, reportsBox): receive(d.noteReport)},
		atBeat: func() {
			p.send(serverBeats, heartbeat{Peer: p.id})
			d.countCores()
		},
	})
	if err != nil {
		return nil, err
	}
	return d, nil
}

// Close leaves the broker.
func (d *Dispatcher) Close() { d.leave(serverBeats) }

// Watch implements host.Remote.
func (d *Dispatcher) Watch(changed func(cores int)) {
	d.mu.Lock()
	defer d.mu.Unlock()
	d.changed = changed
	changed(d.cores)
}

func (d *Dispatcher) noteBeat(h heartbeat) {
	d.others.note(h)
	d.countCores()
}

func (d *Dispatcher) countCores() {
	d.mu.Lock()
	defer d.mu.Unlock()
	if workers, cores := d.others.atWork(); cores != d.cores {
		d.log.Info("the workers changed", "workers", workers, "cores", cores)
		d.cores = cores
		d.changed(cores)
	}
}

func (d *Dispatcher) noteReport(r progress) {
	if order, found := d.open.Load(r.Key); found {
		order.(*openOrder).note(r)
	} else if r.Status != abandoned {
		d.send(address(r.Worker, recallsBox), recall{r.Key})
	}
}

// Advance implements host.Remote.
func (d *Dispatcher) Advance(ctx context.Context, asked host.Order) (engine.Chain, engine.Segment, error) {
	key := rand.Text()
	withdraw := d.offers.add(key, func() ([]byte, error) { return format.Encode(orderOf(asked)) })
	defer withdraw()
	for _, part := range asked.Parts {
		withdrawPart := d.offers.add(part.Key, part.Encode)
		// A part outlasts its order, or a worker that another has overtaken would lose what it had fetched so far.
		defer time.AfterFunc(patience, withdrawPart)
	}
	content, err := d.awaitOutcome(ctx, key)
	if err != nil {
		return engine.Chain{}, engine.Segment{}, err
	}
	o, err := format.Decode[outcome](content)
	if err != nil {
		return engine.Chain{}, engine.Segment{}, err
	}
	return o.open(asked)
}

// awaitOutcome keeps an order's ticket in the queue whenever no worker has the order in hand.
func (d *Dispatcher) awaitOutcome(ctx context.Context, key string) ([]byte, error) {
	order := &openOrder{ready: make(chan string, 1)}
	d.open.Store(key, order)
	defer d.open.Delete(key)
	for again := time.After(0); ; {
		select {
		case <-ctx.Done():
			return nil, ctx.Err()
		case <-again:
			if !order.isInHand() {
				d.queue.post(ctx, ticket{d.id, key})
			}
			again = time.After(retry)
		case worker := <-order.ready:
			if content, err := d.fetch(ctx, ticket{worker, key}); err == nil {
				d.send(address(worker, recallsBox), recall{key})
				return content, nil
			}
		}
	}
}
