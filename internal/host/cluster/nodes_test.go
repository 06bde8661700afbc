package cluster

import (
	"slices"
	"testing"
	"time"

	"github.com/nats-io/nats.go/jetstream"

	"gradlab/internal/testkit"
	"gradlab/internal/testkit/broker"
)

func isReplicated(q queueState) bool {
	upToDate := func(group *jetstream.ClusterInfo) bool {
		return group.Leader != "" && len(group.Replicas) == safeReplicas-1 &&
			!slices.ContainsFunc(group.Replicas, func(p *jetstream.PeerInfo) bool { return !p.Current })
	}
	return upToDate(q.stream.Cluster) && upToDate(q.consumer.Cluster)
}

func hasLeader(q queueState) bool { return q.stream.Cluster.Leader != "" }

// startOn has a server and a worker on a cluster, which have carried out an order.
func startOn(t *testing.T, c *broker.Cluster) (*Dispatcher, exercise) {
	d, e := startServer(t, c.URL), smallExercise(t)
	startWorker(t, c.URL)
	e.do(t, d)
	return d, e
}

func TestTheQueueOutlivesAnyOneNode(t *testing.T) {
	t.Parallel()
	for name, lost := range map[string]func(queueState) string{
		"the stream's leader":   func(q queueState) string { return q.stream.Cluster.Leader },
		"the consumer's leader": func(q queueState) string { return q.consumer.Cluster.Leader },
		"a follower":            func(q queueState) string { return q.stream.Cluster.Replicas[0].Name },
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			c := broker.StartCluster(t, 3, documentedAccount(t, "enabled"))
			d, e := startOn(t, c)
			admin := administer(t, asAdministrator(c.URL))
			before := awaitQueue(t, admin, "has replicas", isReplicated)
			await := e.send(t, d, 20)
			c.Stop(lost(before))
			await()
			e.do(t, d)
			if after := awaitQueue(t, admin, "has a leader", hasLeader); !after.stream.Created.Equal(before.stream.Created) {
				t.Error("the queue had to be made again")
			}
		})
	}
}

func TestAQueueWithOneReplicaGetsThree(t *testing.T) {
	t.Parallel()
	c := broker.StartCluster(t, 3, documentedAccount(t, "enabled"))
	admin := administer(t, asAdministrator(c.URL))
	stream := testkit.Must(admin.CreateStream(t.Context(), streamConfig(1, jetstream.MemoryStorage)))(t)
	testkit.Must(findConsumer(t.Context(), stream))(t)
	d, e := startOn(t, c)
	awaitQueue(t, admin, "is to have replicas", func(q queueState) bool { return q.stream.Config.Replicas == safeReplicas })
	c.Stop(stream.CachedInfo().Cluster.Leader)
	e.do(t, d)
}

func TestAQueueWithRoomForOneReplicaMovesWhenItsNodeIsLost(t *testing.T) {
	t.Parallel()
	c := broker.StartCluster(t, 3, documentedAccount(t, "{max_mem: 200KB, max_file: 0}"))
	awaitLog := watchLog(t, c.URL)
	d, e := startOn(t, c)
	awaitLog("cannot have three replicas")
	c.Stop(awaitQueue(t, administer(t, asAdministrator(c.URL)), "has a leader", hasLeader).stream.Cluster.Leader)
	e.do(t, d)
}

func TestAQueueThatCannotElectALeaderIsMadeAgainOnTheOtherNodes(t *testing.T) {
	t.Parallel()
	c := broker.StartCluster(t, 5, broker.Plain)
	admin := administer(t, c.URL)
	q := testkit.Must(newQueue(admin.Conn(), newLogger("five nodes")))(t)
	testkit.Eventually(t, "the queue is made", func() bool { return q.check(t.Context()) == nil })
	before := awaitQueue(t, admin, "has replicas", isReplicated).stream
	c.Stop(before.Cluster.Replicas[0].Name)
	c.Stop(before.Cluster.Leader)
	testkit.Eventually(t, "the queue is made again", func() bool {
		q.leaderlessSince = time.Now().Add(-longestElection) // which spares the wait
		if q.check(t.Context()) != nil {
			return false
		}
		return (*q.consumer.Load()).CachedInfo().Created.After(before.TimeStamp)
	})
	startOn(t, c)
}

func TestAClusterWithoutAMajorityIsLoggedAndHeals(t *testing.T) {
	t.Parallel()
	for name, size := range map[string]int{"one of two lost": 2, "two of three lost": 3} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			c := broker.StartCluster(t, size, broker.Plain)
			d, e := startOn(t, c)
			holders := awaitQueue(t, administer(t, c.URL), "has a leader", hasLeader).stream.Cluster
			lost := []string{holders.Leader}
			if size == 3 {
				lost = append(lost, c.Names[slices.IndexFunc(c.Names, func(name string) bool { return name != holders.Leader })])
			}
			awaitLog := watchLog(t, c.URL)
			for _, name := range lost {
				c.Stop(name)
			}
			await := e.send(t, d, 3)
			awaitLog("the queue is unusable")
			for _, name := range lost {
				c.Start(name)
			}
			await()
			awaitLog("the queue works again")
		})
	}
}
