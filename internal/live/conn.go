package live

import (
	"context"
	"net/url"
	"sync"
	"sync/atomic"
	"time"
)

// Transport carries the messages of one page. Receive and Send are each called from one goroutine.
type Transport interface {
	// Receive waits for the page's next message. It fails once the page has gone, or the transport is closed.
	Receive() (Message, error)
	// Send delivers a frame, which is JSON.
	Send(frame []byte) error
	// Close also ends a Receive or a Send that is waiting.
	Close() error
}

// Message is what a page sends: that it has drawn a frame, or its view, which is all its settings as a query.
type Message struct {
	Drawn bool    `json:"drawn"`
	View  *string `json:"view"`
}

// frameInterval is the time between a page's frames.
const frameInterval = 75 * time.Millisecond

// Conn is the connection to one page. The page's views replace each other, so none waits behind a frame.
type Conn struct {
	transport Transport
	limits    Limits
	listeners []func(url.Values)
	view      atomic.Pointer[url.Values]
	// urgent is signalled for a frame that should not wait for its time, and drawn when the page has drawn one.
	urgent, drawn chan struct{}
	undrawn       atomic.Int32
	// reports is false for a client that never says what it has drawn. The transport alone holds that one back.
	reports atomic.Bool
}

// NewConn takes the view that the page opens with.
func NewConn(transport Transport, view url.Values, limits Limits) *Conn {
	c := &Conn{transport: transport, limits: limits, urgent: make(chan struct{}, 1), drawn: make(chan struct{}, 1)}
	c.view.Store(&view)
	return c
}

// OnView adds a listener, before Stream is called. It is told the first view, and then each as it arrives.
func (c *Conn) OnView(listener func(url.Values)) { c.listeners = append(c.listeners, listener) }

// Stream sends what next returns, unless that is nil, until the page goes or the context ends. It then closes the
// transport. next is called only when its frame can be sent, so a slow page loses frames and nothing queues up for it.
func (c *Conn) Stream(ctx context.Context, next func(ctx context.Context, view url.Values) ([]byte, error)) error {
	var background sync.WaitGroup
	defer background.Wait()
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	c.setView(*c.view.Load())
	background.Go(func() {
		c.receive()
		cancel()
	})
	background.Go(func() {
		<-ctx.Done()
		_ = c.transport.Close() // there is nobody left to tell
	})

	const maxUndrawn = 2
	ticks := time.NewTicker(frameInterval)
	defer ticks.Stop()
	for due := true; ; {
		if due && (!c.reports.Load() || c.undrawn.Load() < maxUndrawn) {
			frame, err := next(ctx, *c.view.Load())
			if err == nil && frame != nil {
				c.undrawn.Add(1)
				err = c.transport.Send(frame)
			}
			if err != nil {
				return err
			}
			due = false
		}
		select {
		case <-ctx.Done():
			return nil
		case <-ticks.C:
			due = true
		case <-c.urgent:
			due = true
			ticks.Reset(frameInterval)
		case <-c.drawn:
		}
	}
}

func (c *Conn) receive() {
	for {
		m, err := c.transport.Receive()
		if err != nil {
			return
		}
		if m.View != nil {
			view, _ := url.ParseQuery(*m.View) // what cannot be parsed takes its default
			c.setView(view)
		}
		if m.Drawn {
			c.reports.Store(true)
			if c.undrawn.Load() > 0 {
				c.undrawn.Add(-1)
			}
			signal(c.drawn)
		}
	}
}

func (c *Conn) setView(view url.Values) {
	c.view.Store(&view)
	for _, listener := range c.listeners {
		listener(view)
	}
}

func signal(c chan struct{}) {
	select {
	case c <- struct{}{}:
	default: // one is waiting already
	}
}
