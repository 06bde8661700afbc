// Package cluster hands segments of chains to workers, through NATS JetStream.
//
// A server posts a ticket for each order to the queue. The worker that takes it fetches the order, the data and the
// prior from that server, and reports at every beat until the server has fetched the outcome and recalls the order.
// The server posts a ticket again whenever nobody reports on its order, so the broker may forget everything.
package cluster

import (
	"context"
	"time"
)

// The number in these names is the protocol's, so that builds with different protocols do not exchange messages.
const (
	streamName   = "GRADLAB_2"
	consumerName = "workers"
	subjects     = "gradlab.2."
	// ticketsPrefix comes before an order's key.
	ticketsPrefix = subjects + "tickets."
	repliesPrefix = subjects + "replies"
	serverBeats   = subjects + "beats.servers"
	workerBeats   = subjects + "beats.workers"
)

// What a peer can be sent at its own address.
const (
	offersBox  = "offers"
	reportsBox = "reports"
	recallsBox = "recalls"
)

func address(peer, box string) string { return subjects + "peers." + peer + "." + box }

const (
	// beat is how often a peer says that it is alive, and a worker reports on each order.
	beat = 250 * time.Millisecond
	// lateness is how long a server may go without a beat before workers turn to other servers' tickets.
	lateness = 4 * beat
	// silence is how long a peer may go without a beat before it is given up.
	silence = 12 * beat
	// retry is the time between attempts at what failed.
	retry = 4 * beat
	// patience bounds the wait for a broker that is slow and may yet answer.
	patience = 10 * time.Second
)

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

// pause ends early if the context does.
func pause(ctx context.Context, length time.Duration) {
	select {
	case <-ctx.Done():
	case <-time.After(length):
	}
}
