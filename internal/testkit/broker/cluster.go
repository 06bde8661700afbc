package broker

import (
	"crypto/rand"
	"fmt"
	"net/url"
	"slices"
	"strings"
	"testing"

	"github.com/nats-io/nats-server/v2/server"

	"gradlab/internal/testkit"
)

// Cluster is several brokers, whose nodes are known by name.
type Cluster struct {
	// URL lists every node.
	URL   string
	Names []string
	nodes map[string]node
}

// node stands behind a link, which keeps its address from other programs while it is down.
type node struct {
	*Broker
	front *Link
}

// StartCluster returns once JetStream has a leader that knows every node.
func StartCluster(t testing.TB, size int, config string) *Cluster {
	c := &Cluster{nodes: map[string]node{}}
	clusterName := rand.Text()
	var urls []string
	for i := range size {
		name := fmt.Sprint("node", i)
		n := node{newBroker(t, config), newLink(t, Shape{})}
		n.options.ServerName = name
		n.options.Cluster = server.ClusterOpts{Name: clusterName, Host: "127.0.0.1", Port: server.RANDOM_PORT, NoAdvertise: true, PoolSize: -1}
		c.Names, c.nodes[name], urls = append(c.Names, name), n, append(urls, n.front.URL)
		c.Start(name)
	}
	c.URL = strings.Join(urls, ",")
	testkit.Eventually(t, "the cluster has a leader", func() bool {
		return slices.ContainsFunc(c.Names, func(name string) bool { return len(c.nodes[name].server.JetStreamClusterPeers()) == size })
	})
	return c
}

// Start starts a node that is down.
func (c *Cluster) Start(name string) {
	n := c.nodes[name]
	n.options.Routes = nil
	for _, other := range c.nodes {
		if other.server != nil {
			n.options.Routes = append(n.options.Routes, &url.URL{Scheme: "nats", Host: other.server.ClusterAddr().String()})
		}
	}
	if n.options.Routes == nil {
		// JetStream wants a route even of the first node. Nothing can listen on port 0.
		n.options.Routes = []*url.URL{{Scheme: "nats", Host: "127.0.0.1:0"}}
	}
	n.start()
	n.front.leadTo(n.server.Addr())
}

// Stop takes a node down.
func (c *Cluster) Stop(name string) {
	c.nodes[name].front.leadTo(nil)
	c.nodes[name].stop()
}
