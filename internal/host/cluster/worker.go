package cluster

import (
	"context"
	"errors"
	"sync"
	"time"

	"github.com/nats-io/nats.go"

	"gradlab/internal/store/format"
)

type worker struct {
	*peer
	cores  int
	memory *memory
	// assignments maps the key of each order in hand to its *assignment.
	assignments sync.Map
	reporting   sync.WaitGroup
}

// assignment is an order in a worker's hands.
type assignment struct {
	ticket
	// wanted ends when the order is recalled, its server is silent, or the worker gives it up.
	wanted context.Context
	end    context.CancelFunc
	// computed is closed once the outcome is on offer.
	computed chan struct{}
}

// Work carries out orders on this many cores, and within this many bytes, until the context ends.
func Work(ctx context.Context, broker Broker, cores, bytes int) error {
	const keepUnused = time.Minute
	return work(ctx, broker, limits{cores, bytes, keepUnused})
}

func work(ctx context.Context, broker Broker, limits limits) error {
	p, err := connect(broker, "worker")
	if err != nil {
		return err
	}
	w := &worker{peer: p, cores: limits.cores, memory: newMemory(limits, p.log)}
	err = p.join(ctx, duties{
		handlers: map[string]nats.MsgHandler{serverBeats: receive(p.others.note), address(p.id, recallsBox): receive(w.noteRecall)},
		atBeat:   func() { p.send(workerBeats, heartbeat{Peer: p.id, Cores: w.cores}) },
	})
	if err != nil {
		return err
	}
	defer p.leave(workerBeats)
	p.log.Info("working", "cores", w.cores)
	var taking sync.WaitGroup
	for range w.cores {
		taking.Go(func() { w.takeTickets(ctx) })
	}
	every(ctx, w.memory.dropUnused)
	taking.Wait()
	w.reporting.Wait()
	return nil
}

func (w *worker) noteRecall(r recall) {
	if a, found := w.assignments.Load(r.Key); found {
		a.(*assignment).end()
	}
}

// takeTickets keeps one core busy. The core computes an assignment while the outcome of the one before travels, and takes no
// third, so a worker on a slow link hoards none. It waits for no server that is late.
func (w *worker) takeTickets(ctx context.Context) {
	awaitPrevious := func() {}
	for ctx.Err() == nil {
		t, found := w.queue.take(ctx)
		if !found || w.others.quietFor(t.Peer) >= lateness {
			continue // a late server posts its ticket again when it wakes
		}
		a, isNew := w.start(ctx, t)
		if !isNew {
			continue
		}
		punctual, release := w.others.whileHeard(a.wanted, t.Peer, lateness)
		select {
		case <-a.computed:
		case <-punctual.Done():
		}
		awaitPrevious()
		awaitPrevious = func() {
			<-punctual.Done()
			release()
		}
	}
}

func (w *worker) start(ctx context.Context, t ticket) (a *assignment, isNew bool) {
	a = &assignment{ticket: t, computed: make(chan struct{})}
	a.wanted, a.end = w.others.whileHeard(ctx, t.Peer, silence)
	if _, inHand := w.assignments.LoadOrStore(t.Key, a); inHand {
		a.end()
		return nil, false
	}
	w.reporting.Go(func() {
		every(a.wanted, func() { w.report(a, a.status()) })
		w.assignments.Delete(t.Key)
		w.report(a, abandoned)
	})
	// A segment may take a while to reach its next yield, so a worker that leaves does not wait for this.
	go w.carryOut(ctx, a)
	return a, true
}

func (a *assignment) status() orderStatus {
	select {
	case <-a.computed:
		return ready
	default:
		return underWay
	}
}

func (w *worker) report(a *assignment, reached orderStatus) {
	w.send(address(a.Peer, reportsBox), progress{w.id, a.Key, reached})
}

// carryOut offers an assignment's outcome for as long as it is wanted.
func (w *worker) carryOut(ctx context.Context, a *assignment) {
	defer a.end()
	content, err := w.outcomeOf(ctx, a)
	if err != nil {
		w.log.Debug("a segment goes back to its server", "error", err)
		return
	}
	release := w.memory.holdOutcome(cap(content))
	defer release()
	withdraw := w.offers.add(a.Key, func() ([]byte, error) { return content, nil })
	defer withdraw()
	close(a.computed)
	w.report(a, ready)
	<-a.wanted.Done()
}

// outcomeOf returns an error only where another attempt may do better. A run's own failure is an outcome.
func (w *worker) outcomeOf(ctx context.Context, a *assignment) ([]byte, error) {
	content, err := w.fetch(a.wanted, a.ticket)
	if err != nil {
		return nil, err
	}
	asked, err := format.Decode[order](content)
	if err == nil {
		content, err = w.advance(ctx, a, asked)
	}
	if err == nil || errors.Is(err, errWithdrawn) || errors.Is(err, context.Canceled) {
		return content, err
	}
	w.log.Error("a segment failed", "error", err)
	return format.Encode(outcome{Failure: err.Error()})
}
