package broker

import (
	"bufio"
	"context"
	"io"
	"net"
	"regexp"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"gradlab/internal/testkit"
)

// Shape says what a link does to the traffic. Its zero value does nothing.
type Shape struct {
	// BytesPerSecond limits each direction.
	BytesPerSecond int
	// Version replaces the one that the broker announces.
	Version string
}

// Link is a proxy on loopback before a broker.
type Link struct {
	URL    string
	shape  Shape
	target atomic.Pointer[net.Addr]
	frozen atomic.Bool
	// Connections counts those that reached the broker.
	Connections atomic.Int64
}

func newLink(t testing.TB, shape Shape) *Link {
	listener := testkit.Must(net.Listen("tcp", "127.0.0.1:0"))(t)
	l := &Link{URL: urlOf(listener.Addr()), shape: shape}
	ctx, cancel := context.WithCancel(context.Background())
	var serving sync.WaitGroup
	serving.Go(func() {
		for {
			client, err := listener.Accept()
			if err != nil {
				return
			}
			serving.Go(func() { l.serve(ctx, client) })
		}
	})
	t.Cleanup(func() {
		listener.Close()
		cancel()
		serving.Wait()
	})
	return l
}

// leadTo takes nil while the broker is down.
func (l *Link) leadTo(target net.Addr) { l.target.Store(&target) }

// Freeze holds all traffic, so that the client seems suspended.
func (l *Link) Freeze() { l.frozen.Store(true) }

// Thaw lets it go on.
func (l *Link) Thaw() { l.frozen.Store(false) }

func (l *Link) serve(ctx context.Context, client net.Conn) {
	defer func() { _ = client.Close() }()
	target := *l.target.Load()
	if target == nil {
		return
	}
	broker, err := net.Dial("tcp", target.String())
	if err != nil {
		return
	}
	defer func() { _ = broker.Close() }()
	l.Connections.Add(1)

	ctx, hangUp := context.WithCancel(ctx)
	go func() {
		defer hangUp()
		l.carry(ctx, broker, client)
	}()
	go func() {
		defer hangUp()
		fromBroker := bufio.NewReader(broker)
		greeting, _ := fromBroker.ReadString('\n') // carry meets the same error
		if l.shape.Version != "" {
			greeting = regexp.MustCompile(`"version":"[^"]*"`).ReplaceAllLiteralString(greeting, `"version":"`+l.shape.Version+`"`)
		}
		if _, err := io.WriteString(client, greeting); err == nil {
			l.carry(ctx, client, fromBroker)
		}
	}()
	<-ctx.Done()
}

func (l *Link) carry(ctx context.Context, to io.Writer, from io.Reader) {
	buffer := make([]byte, 8<<10)
	for {
		n, err := from.Read(buffer)
		if err != nil {
			return
		}
		for l.frozen.Load() && ctx.Err() == nil {
			time.Sleep(5 * time.Millisecond)
		}
		if l.shape.BytesPerSecond > 0 {
			time.Sleep(time.Duration(n) * time.Second / time.Duration(l.shape.BytesPerSecond))
		}
		if _, err := to.Write(buffer[:n]); err != nil {
			return
		}
	}
}
