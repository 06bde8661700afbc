package cluster

import (
	"sync/atomic"
	"testing"

	"github.com/nats-io/nats.go"

	"gradlab/internal/testkit"
	"gradlab/internal/testkit/broker"
)

func TestASilentServersTicketsAreDroppedAndPostedAgainWhenItWakes(t *testing.T) {
	t.Parallel()
	const orders = 40
	b, e := broker.Start(t, 0), smallExercise(t)
	link, admin := b.Link(broker.Shape{}), administer(t, b.URL)
	awaitSilentServers := e.send(t, startServer(t, link.URL), orders)
	awaitQueue(t, admin, "has the tickets", func(q queueState) bool { return q.stream.State.Msgs == orders })
	link.Freeze()

	startWorker(t, b.URL)
	e.do(t, startServer(t, b.URL))
	q := awaitQueue(t, admin, "is empty", func(q queueState) bool { return q.stream.State.Msgs == 0 })
	if taken := q.consumer.Delivered.Consumer; taken < orders || taken > 2*orders {
		t.Errorf("%d tickets were delivered %d times", orders, taken)
	}
	link.Thaw()
	awaitSilentServers()
}

// freezeInATransfer returns once a link is frozen between two pieces of some item.
func freezeInATransfer(t *testing.T, b *broker.Broker, link *broker.Link, begin func()) {
	var frozen atomic.Bool
	conn := administer(t, b.URL).Conn()
	testkit.Must(conn.Subscribe(address("*", offersBox), func(request *nats.Msg) {
		if request.Header.Get("From") != "0" && !frozen.Swap(true) {
			link.Freeze()
		}
	}))(t)
	testkit.Must(0, conn.Flush())(t)
	begin()
	testkit.Eventually(t, "a transfer is under way", frozen.Load)
}

func TestAServerThatFallsSilentWhileSendingAPriorHoldsUpNoOtherWithThatPrior(t *testing.T) {
	t.Parallel()
	b, e := broker.Start(t, 32<<10), newExercise(t, "heart", 1, 2)
	link := b.Link(broker.Shape{BytesPerSecond: 1 << 20})
	startWorker(t, b.URL)
	var awaitSilentServers func()
	freezeInATransfer(t, b, link, func() { awaitSilentServers = e.send(t, startServer(t, link.URL), 2) })
	e.do(t, startServer(t, b.URL))
	link.Thaw()
	awaitSilentServers()
}

func TestAWorkerThatFallsSilentWhileSendingAnOutcomeIsReplaced(t *testing.T) {
	t.Parallel()
	b := broker.Start(t, 0)
	link, d := b.Link(broker.Shape{BytesPerSecond: 1 << 20}), startServer(t, b.URL)
	startWorker(t, link.URL)
	e := newExercise(t, "motorcycle", 1, 2000)
	smallExercise(t).do(t, d) // so that the prior is there already
	var await func()
	freezeInATransfer(t, b, link, func() { await = e.send(t, d, 2) })
	startWorker(t, b.URL)
	await()
}

func TestAWorkerThatWasGivenUpWorksAgainWhenItWakes(t *testing.T) {
	t.Parallel()
	b, e := broker.Start(t, 0), smallExercise(t)
	link, d := b.Link(broker.Shape{}), startServer(t, b.URL)
	startWorker(t, link.URL)
	awaitLog := watchLog(t, b.URL)
	e.do(t, d)
	link.Freeze()
	await := e.send(t, d, 3)
	awaitLog("workers=0")
	link.Thaw()
	await()
}
