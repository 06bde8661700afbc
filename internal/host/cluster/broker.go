package cluster

import (
	"errors"
	"fmt"
	"net/url"
	"strings"

	"github.com/nats-io/nats.go"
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

// dial returns a connection that reconnects for ever.
func (b Broker) dial(role string, log *logger) (*nats.Conn, error) {
	options := []nats.Option{
		nats.Name("gradlab " + role), nats.CustomInboxPrefix(repliesPrefix), nats.Timeout(2 * silence), nats.PingInterval(silence),
		nats.MaxReconnects(-1), nats.ReconnectWait(beat), nats.IgnoreAuthErrorAbort(), nats.ReconnectBufSize(-1),
		nats.NoCallbacksAfterClientClose(),
		nats.DisconnectErrHandler(func(_ *nats.Conn, err error) { log.Warn("lost the broker", "error", err) }),
		nats.ReconnectHandler(func(*nats.Conn) { log.Info("found the broker again") }),
		nats.ErrorHandler(func(_ *nats.Conn, _ *nats.Subscription, err error) { log.complain("the broker complains", err) }),
	}
	if b.Credentials != "" {
		options = append(options, nats.UserCredentials(b.Credentials))
	}
	if b.Authority != "" {
		options = append(options, nats.RootCAs(b.Authority))
	}
	return nats.Connect(b.URL, options...)
}

// checkBroker refuses a broker that is too old to limit a queue to one ticket for each order, or whose messages are
// too small for JetStream's own requests.
func checkBroker(conn *nats.Conn) error {
	const oldestMajor, oldestMinor, leastPayload = 2, 9, 1024
	version := conn.ConnectedServerVersion()
	var major, minor int
	_, err := fmt.Sscanf(version, "%d.%d", &major, &minor)
	if err == nil && (major < oldestMajor || major == oldestMajor && minor < oldestMinor) {
		return fmt.Errorf("it is nats-server %s, and gradlab needs %d.%d or later", version, oldestMajor, oldestMinor)
	}
	if limit := conn.MaxPayload(); limit < leastPayload {
		return fmt.Errorf("its max_payload is %d bytes, and gradlab needs %d or more", limit, leastPayload)
	}
	return nil
}
