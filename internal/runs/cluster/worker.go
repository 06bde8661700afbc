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
	// jobs maps the key of each order in hand to its *job.
	jobs      sync.Map
	reporting sync.WaitGroup
}

// job is an order in a worker's hands.
type job struct {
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
	if j, found := w.jobs.Load(r.Key); found {
		j.(*job).end()
	}
}

// takeTickets keeps one core busy. The core computes a job while the outcome of the one before travels, and takes no
// third, so a worker on a slow link hoards none. It waits for no server that is late.
func (w *worker) takeTickets(ctx context.Context) {
	awaitPrevious := func() {}
	for ctx.Err() == nil {
		t, found := w.queue.take(ctx)
		if !found || w.others.quietFor(t.Peer) >= lateness {
			continue // a late server posts its ticket again when it wakes
		}
		j, isNew := w.start(ctx, t)
		if !isNew {
			continue
		}
		punctual, release := w.others.whileHeard(j.wanted, t.Peer, lateness)
		select {
		case <-j.computed:
		case <-punctual.Done():
		}
		awaitPrevious()
		awaitPrevious = func() {
			<-punctual.Done()
			release()
		}
	}
}

func (w *worker) start(ctx context.Context, t ticket) (j *job, isNew bool) {
	j = &job{ticket: t, computed: make(chan struct{})}
	j.wanted, j.end = w.others.whileHeard(ctx, t.Peer, silence)
	if _, inHand := w.jobs.LoadOrStore(t.Key, j); inHand {
		j.end()
		return nil, false
	}
	w.reporting.Go(func() {
		every(j.wanted, func() { w.report(j, j.stage()) })
		w.jobs.Delete(t.Key)
		w.report(j, abandoned)
	})
	// A segment cannot be interrupted, so a worker that leaves does not wait for this.
	go w.carryOut(ctx, j)
	return j, true
}

func (j *job) stage() stage {
	select {
	case <-j.computed:
		return ready
	default:
		return underWay
	}
}

func (w *worker) report(j *job, reached stage) {
	w.send(address(j.Peer, reportsBox), progress{w.id, j.Key, reached})
}

// carryOut offers a job's outcome for as long as it is wanted.
func (w *worker) carryOut(ctx context.Context, j *job) {
	defer j.end()
	content, err := w.outcomeOf(ctx, j)
	if err != nil {
		w.log.Debug("a segment goes back to its server", "error", err)
		return
	}
	release := w.memory.holdOutcome(cap(content))
	defer release()
	withdraw := w.offers.add(j.Key, func() ([]byte, error) { return content, nil })
	defer withdraw()
	close(j.computed)
	w.report(j, ready)
	<-j.wanted.Done()
}

// outcomeOf returns an error only where another attempt may do better. A run's own failure is an outcome.
func (w *worker) outcomeOf(ctx context.Context, j *job) ([]byte, error) {
	content, err := w.fetch(j.wanted, j.ticket)
	if err != nil {
		return nil, err
	}
	asked, err := format.Decode[order](content)
	if err == nil {
		content, err = w.advance(ctx, j, asked)
	}
	if err == nil || errors.Is(err, errWithdrawn) || errors.Is(err, context.Canceled) {
		return content, err
	}
	w.log.Error("a segment failed", "error", err)
	return format.Encode(outcome{Failure: err.Error()})
}
