package cluster

import (
	"context"
	"crypto/rand"
	"errors"
	"log/slog"
	"maps"
	"strings"
	"sync"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"

	"gradlab/internal/engine"
	"gradlab/internal/runs"
	"gradlab/internal/store/format"
)

// Dispatcher is a server's end, and a runs.Remote.
type Dispatcher struct {
	*peer
	// waiting maps an order's key to a channel for the claims of workers that have carried it out.
	waiting sync.Map
	close   context.CancelFunc
	working sync.WaitGroup

	mu      sync.Mutex
	workers map[string]lastBeat
	cores   int
	changed func(cores int)
}

type lastBeat struct {
	cores int
	at    time.Time
}

// Dispatch connects a server to the broker.
func Dispatch(ctx context.Context, broker Broker) (*Dispatcher, error) {
	p, err := broker.connect(ctx, "server")
	if err != nil {
		return nil, err
	}
	d := &Dispatcher{peer: p, workers: map[string]lastBeat{}, changed: func(int) {}}
	_, beatsErr := p.Subscribe(beatsSubject, d.noteBeat)
	_, claimsErr := p.Subscribe(address(p.id, "claims.*"), d.deliverClaim)
	if err := errors.Join(beatsErr, claimsErr); err != nil {
		p.Close()
		return nil, err
	}
	ctx, d.close = context.WithCancel(context.WithoutCancel(ctx))
	d.working.Go(func() { every(ctx, d.count) })
	return d, nil
}

// Close leaves the broker.
func (d *Dispatcher) Close() {
	d.close()
	d.working.Wait()
	d.peer.Close()
}

// Watch implements runs.Remote.
func (d *Dispatcher) Watch(changed func(cores int)) {
	d.mu.Lock()
	defer d.mu.Unlock()
	d.changed = changed
	changed(d.cores)
}

func (d *Dispatcher) noteBeat(message *nats.Msg) {
	if h, err := format.Decode[heartbeat](message.Data); err == nil {
		d.mu.Lock()
		d.workers[h.Worker] = lastBeat{h.Cores, time.Now()}
		d.mu.Unlock()
		d.count()
	}
}

func (d *Dispatcher) count() {
	d.mu.Lock()
	defer d.mu.Unlock()
	maps.DeleteFunc(d.workers, func(_ string, s lastBeat) bool { return s.cores <= 0 || time.Since(s.at) > silence })
	cores := 0
	for _, s := range d.workers {
		cores += s.cores
	}
	if cores != d.cores {
		slog.Info("the workers changed", "workers", len(d.workers), "cores", cores)
		d.cores = cores
		d.changed(cores)
	}
}

// deliverClaim gives a claim to the order that waits for it. If none does, the order was recalled or delivered twice, and
// the claim is dropped.
func (d *Dispatcher) deliverClaim(claim *nats.Msg) {
	claims, found := d.waiting.Load(strings.TrimPrefix(claim.Subject, address(d.id, "claims.")))
	if !found {
		_ = claim.Respond(nil) // if this is lost, the worker times out
		return
	}
	select {
	case claims.(chan *nats.Msg) <- claim:
	default: // one is waiting already
	}
}

// Advance implements runs.Remote.
func (d *Dispatcher) Advance(ctx context.Context, asked runs.Order) ([]engine.Chain, []engine.Segment, error) {
	key, claims := rand.Text(), make(chan *nats.Msg, 4)
	defer d.offers.add(key, func() ([]byte, error) { return format.Encode(orderOf(asked)) })()
	for _, part := range asked.Parts {
		// A part outlasts its order, or a worker that another has overtaken would lose what it had fetched so far.
		defer time.AfterFunc(patience, d.offers.add(part.Key, part.Encode))
	}
	d.waiting.Store(key, claims)
	defer func() {
		for d.waiting.Delete(key); len(claims) > 0; {
			_ = (<-claims).Respond(nil) // as in deliverClaim
		}
	}()

	for again := time.After(0); ; {
		select {
		case <-ctx.Done():
			return nil, nil, ctx.Err()
		case <-again:
			d.post(ctx, ticket{d.id, key})
			again = time.After(4 * beat)
		case claim := <-claims:
			// If the worker dies meanwhile, the broker gives its ticket to another.
			if content, err := d.collect(ctx, claim); err == nil {
				o, err := format.Decode[outcome](content)
				if err != nil {
					return nil, nil, err
				}
				return o.open(asked)
			}
		}
	}
}

// post can be repeated: the broker drops a ticket that it knows, so a repeat counts only after it has restarted.
func (d *Dispatcher) post(ctx context.Context, t ticket) {
	ctx, cancel := context.WithTimeout(ctx, silence)
	defer cancel()
	content, err := format.Encode(t)
	if err == nil {
		_, err = d.stream.Publish(ctx, ticketsSubject, content, jetstream.WithMsgID(t.Key))
	}
	if err != nil {
		_, _ = d.queue(ctx) // the next repeat shows whether it helped
	}
}

func (d *Dispatcher) collect(ctx context.Context, claim *nats.Msg) ([]byte, error) {
	t, err := format.Decode[ticket](claim.Data)
	if err != nil {
		return nil, err
	}
	content, err := d.fetch(ctx, t)
	if err == nil {
		_ = claim.Respond(nil) // if this is lost, the worker takes the ticket again and finds it withdrawn
	}
	return content, err
}
