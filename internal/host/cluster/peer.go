package cluster

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"sync"

	"github.com/nats-io/nats.go"

	"gradlab/internal/store/format"
)

// peer is what a server's end and a worker's have in common.
type peer struct {
	conn   *nats.Conn
	id     string
	hosts  string
	log    *logger
	queue  *queue
	offers offers
	// others are a server's workers, or a worker's servers.
	others presence

	stop       context.CancelFunc
	background sync.WaitGroup
}

func connect(broker Broker, role string) (*peer, error) {
	hosts, err := broker.hosts()
	if err != nil {
		return nil, err
	}
	p := &peer{id: rand.Text(), hosts: hosts, log: newLogger(hosts)}
	if p.conn, err = broker.dial(role, p.log); err != nil {
		return nil, fmt.Errorf("cannot connect to %s: %w", hosts, err)
	}
	return p, nil
}

// duties are what a peer does for as long as it is connected.
type duties struct {
	// handlers are by subject.
	handlers map[string]nats.MsgHandler
	atBeat   func()
}

// join takes up the duties, or closes the connection if the broker's settings rule them out.
func (p *peer) join(ctx context.Context, d duties) error {
	if err := p.prepare(ctx, d); err != nil {
		p.conn.Close()
		return fmt.Errorf("cannot use the broker at %s: %w", p.hosts, withAdvice(err))
	}
	ctx, p.stop = context.WithCancel(context.WithoutCancel(ctx))
	p.background.Go(func() { p.queue.keep(ctx) })
	p.background.Go(func() { every(ctx, d.atBeat) })
	return nil
}

func (p *peer) prepare(ctx context.Context, d duties) (err error) {
	if err := checkBroker(p.conn); err != nil {
		return err
	}
	if p.queue, err = newQueue(p.conn, p.log); err != nil {
		return err
	}
	d.handlers[address(p.id, offersBox)] = p.answerOffers
	for subject, handler := range d.handlers {
		if _, err := p.conn.Subscribe(subject, handler); err != nil {
			return err
		}
	}
	d.atBeat()
	err = p.queue.check(ctx)
	// A request that the account forbids only times out. The reason comes apart from it.
	if last := p.conn.LastError(); errors.Is(last, nats.ErrPermissionViolation) || errors.Is(last, nats.ErrMaxSubscriptionsExceeded) {
		return last
	}
	if ctx.Err() == nil && isPassing(err) {
		p.queue.noteHealth(err)
		return nil
	}
	return err
}

// send may lose the message. Every message is repeated, or made up for by a timeout.
func (p *peer) send(subject string, message any) {
	if content, err := format.Encode(message); err == nil {
		_ = p.conn.Publish(subject, content)
	}
}

// receive makes a handler that drops what it cannot decode.
func receive[T any](handle func(T)) nats.MsgHandler {
	return func(m *nats.Msg) {
		if message, err := format.Decode[T](m.Data); err == nil {
			handle(message)
		}
	}
}

// leave tells the others, so that they need not wait out a silence.
func (p *peer) leave(beats string) {
	p.stop()
	p.background.Wait()
	p.send(beats, heartbeat{Peer: p.id, Leaving: true})
	_ = p.conn.FlushTimeout(beat) // or they do wait
	p.conn.Close()
}
