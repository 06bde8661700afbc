// Package cluster hands segments of chains to workers, through NATS JetStream.
//
// The stream carries only tickets. A worker that takes one asks its server for the order, the data and the prior,
// and the server then asks the worker for the outcome, each in pieces that fit the broker's payload limit.
// The server holds the only state that matters, so the broker may forget everything.
package cluster

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"log/slog"
	"net/url"
	"strings"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
)

// The number in these names is the protocol's, so that builds with different protocols do not exchange messages.
const (
	streamName     = "GRADLAB_2"
	consumerName   = "workers"
	subjects       = "gradlab.2."
	ticketsSubject = subjects + "tickets"
	beatsSubject   = subjects + "beats"
)

const (
	// beat is how often a worker reports that it is alive and working.
	beat = 250 * time.Millisecond
	// silence is how long a worker may go without a beat before its work goes to another.
	silence = 12 * beat
	// ticketLife is how long the broker keeps a ticket, and knows a repeat of it.
	ticketLife = 2 * time.Minute
	// patience is the timeout of one request.
	patience = 10 * time.Second
)

// Broker says how to reach NATS.
type Broker struct {
	// URL may list several servers, and hold a user and a password or a token.
	URL string
	// Credentials names a .creds file, and Authority one of certificates to trust.
	Credentials, Authority string
}

// hosts is the URL without its secrets.
func (b Broker) hosts() (string, error) {
	var hosts []string
	for address := range strings.SplitSeq(b.URL, ",") {
		if address = strings.TrimSpace(address); !strings.Contains(address, "://") {
			address = "nats://" + address
		}
		parsed, err := url.Parse(address)
		if err != nil || parsed.Hostname() == "" || len(parsed.Path) > 1 && !strings.HasPrefix(parsed.Scheme, "ws") {
			return "", errors.New("takes an address such as nats://USER:PASSWORD@HOST:4222, with the password's punctuation percent-encoded")
		}
		hosts = append(hosts, parsed.Host)
	}
	return strings.Join(hosts, ", "), nil
}

// peer is a server's or a worker's connection.
type peer struct {
	*nats.Conn
	id     string
	stream jetstream.JetStream
	offers offers
}

// connect fails at once if the broker cannot be used. Once connected, a peer reconnects for ever.
func (b Broker) connect(ctx context.Context, role string) (*peer, error) {
	hosts, err := b.hosts()
	if err != nil {
		return nil, err
	}
	options := []nats.Option{
		nats.Name("gradlab " + role), nats.MaxReconnects(-1), nats.ReconnectWait(beat), nats.IgnoreAuthErrorAbort(),
		nats.ReconnectBufSize(-1), nats.PingInterval(patience), nats.NoCallbacksAfterClientClose(),
		nats.DisconnectErrHandler(func(*nats.Conn, error) { slog.Warn("lost the broker", "broker", hosts) }),
		nats.ReconnectHandler(func(*nats.Conn) { slog.Info("found the broker again", "broker", hosts) }),
		nats.ErrorHandler(func(_ *nats.Conn, _ *nats.Subscription, err error) { slog.Warn("the broker complains", "error", err) }),
	}
	if b.Credentials != "" {
		options = append(options, nats.UserCredentials(b.Credentials))
	}
	if b.Authority != "" {
		options = append(options, nats.RootCAs(b.Authority))
	}
	p := &peer{id: rand.Text()}
	if p.Conn, err = nats.Connect(b.URL, options...); err != nil {
		return nil, fmt.Errorf("cannot connect to %s: %w", hosts, err)
	}
	if p.stream, err = jetstream.New(p.Conn); err == nil {
		_, err = p.Subscribe(address(p.id, "offers"), p.sendPiece)
	}
	if err == nil {
		_, err = p.queue(ctx)
	}
	if err != nil {
		p.Close()
		return nil, fmt.Errorf("cannot use JetStream at %s (start nats-server with -js): %w", hosts, err)
	}
	return p, nil
}

func address(id, purpose string) string { return subjects + "peers." + id + "." + purpose }

// queue makes the queue of tickets, unless the broker has it.
func (p *peer) queue(ctx context.Context) (jetstream.Consumer, error) {
	ctx, cancel := context.WithTimeout(ctx, silence)
	defer cancel()
	_, err := p.stream.CreateStream(ctx, jetstream.StreamConfig{
		Name: streamName, Subjects: []string{ticketsSubject}, Retention: jetstream.WorkQueuePolicy,
		Storage: jetstream.MemoryStorage, MaxAge: ticketLife, Duplicates: ticketLife,
	})
	if err != nil && !errors.Is(err, jetstream.ErrStreamNameAlreadyInUse) {
		return nil, err
	}
	return p.stream.CreateOrUpdateConsumer(ctx, streamName, jetstream.ConsumerConfig{
		Durable: consumerName, AckPolicy: jetstream.AckExplicitPolicy, AckWait: silence, MaxAckPending: -1, MaxWaiting: 1 << 16,
	})
}

// every calls a function now and at each beat, until the context ends.
func every(ctx context.Context, do func()) {
	ticks := time.NewTicker(beat)
	defer ticks.Stop()
	for ctx.Err() == nil {
		do()
		select {
		case <-ctx.Done():
		case <-ticks.C:
		}
	}
}
