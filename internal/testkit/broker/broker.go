// Package broker runs real NATS servers on loopback, for tests and benchmarks.
package broker

import (
	"fmt"
	"net"
	"testing"
	"time"

	"github.com/nats-io/nats-server/v2/server"

	"gradlab/internal/testkit"
)

// Password is what the user gradlab must give.
const Password = "s3cret-for-tests"

// Plain is the configuration of a broker with JetStream, one user and no limits.
const Plain = "jetstream {}\nauthorization {user: gradlab, password: " + Password + "}\n"

// Broker can be restarted at the same address.
type Broker struct {
	URL     string
	t       testing.TB
	options *server.Options
	server  *server.Server
}

// Start returns a plain broker with a limit on payloads, or with 0 the usual one.
func Start(t testing.TB, maxPayload int32) *Broker {
	return Configured(t, fmt.Sprintf("%smax_payload: %d", Plain, maxPayload))
}

// Configured returns a broker with the text of a configuration file, which must let the user gradlab in.
func Configured(t testing.TB, config string) *Broker {
	b := newBroker(t, config)
	b.start()
	b.options.Port = b.server.Addr().(*net.TCPAddr).Port
	b.URL = urlOf(b.server.Addr())
	return b
}

func newBroker(t testing.TB, config string) *Broker {
	options := &server.Options{}
	testkit.Must(0, options.ProcessConfigString(config))(t)
	options.Host, options.Port, options.StoreDir, options.NoSigs, options.NoLog = "127.0.0.1", server.RANDOM_PORT, t.TempDir(), true, true
	options.AuthTimeout = time.Minute.Seconds() // for a loaded machine
	b := &Broker{t: t, options: options}
	t.Cleanup(b.stop)
	return b
}

func urlOf(address net.Addr) string { return fmt.Sprintf("nats://gradlab:%s@%s", Password, address) }

func (b *Broker) start() {
	b.server = testkit.Must(server.NewServer(b.options.Clone()))(b.t)
	b.server.Start()
	if !b.server.ReadyForConnections(time.Minute) {
		b.t.Fatal("the broker did not start")
	}
}

func (b *Broker) stop() {
	if b.server != nil {
		b.server.Shutdown()
		b.server.WaitForShutdown()
		b.server = nil
	}
}

// Restart loses the streams that were in memory.
func (b *Broker) Restart() {
	b.stop()
	b.start()
}

// Link returns a new way to the broker.
func (b *Broker) Link(shape Shape) *Link {
	link := newLink(b.t, shape)
	link.leadTo(b.server.Addr())
	return link
}
