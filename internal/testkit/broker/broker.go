// Package broker runs a real NATS server on loopback, for tests and benchmarks.
package broker

import (
	"fmt"
	"net"
	"testing"
	"time"

	"github.com/nats-io/nats-server/v2/server"

	"gradlab/internal/testkit"
)

// Password is what the broker's one user must give.
const Password = "s3cret-for-tests"

// Broker can be restarted at the same address.
type Broker struct {
	URL     string
	t       testing.TB
	options server.Options
	server  *server.Server
}

// Start returns a broker with a limit on payloads, or with 0 the usual one.
func Start(t testing.TB, maxPayload int32) *Broker {
	b := &Broker{t: t, options: server.Options{
		Host: "127.0.0.1", Port: server.RANDOM_PORT, JetStream: true, StoreDir: t.TempDir(), MaxPayload: maxPayload,
		Username: "gradlab", Password: Password, NoSigs: true, NoLog: true,
	}}
	b.start()
	b.options.Port = b.server.Addr().(*net.TCPAddr).Port
	b.URL = fmt.Sprintf("nats://gradlab:%s@%s", Password, b.server.Addr())
	t.Cleanup(b.stop)
	return b
}

func (b *Broker) start() {
	b.server = testkit.Must(server.NewServer(b.options.Clone()))(b.t)
	b.server.Start()
	if !b.server.ReadyForConnections(time.Minute) {
		b.t.Fatal("the broker did not start")
	}
}

func (b *Broker) stop() {
	b.server.Shutdown()
	b.server.WaitForShutdown()
}

// Restart loses the streams that were in memory.
func (b *Broker) Restart() {
	b.stop()
	b.start()
}
