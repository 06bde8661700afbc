package cluster

import (
	"context"
	"errors"
	"slices"
	"time"

	"github.com/nats-io/nats.go/jetstream"
)

const (
	// queueBytes holds some 800 tickets. Any beyond those are posted again while the workers get through these.
	queueBytes = 128 << 10
	// ticketLife is how long the broker keeps a ticket that nobody takes.
	ticketLife = 30 * time.Second
	// safeReplicas is the fewest that outlast a node. Two would need both of theirs.
	safeReplicas = 3
	// longestElection is twice what NATS allows for one.
	longestElection = 18 * time.Second
)

// streamConfig leaves the duplicate window to the broker, since tickets are told apart by their subjects.
func streamConfig(replicas int, storage jetstream.StorageType) jetstream.StreamConfig {
	return jetstream.StreamConfig{
		Name: streamName, Subjects: []string{ticketsPrefix + "*"}, Retention: jetstream.WorkQueuePolicy,
		Replicas: replicas, Storage: storage, MaxBytes: queueBytes, MaxAge: ticketLife,
		MaxMsgsPerSubject: 1, Discard: jetstream.DiscardNew, DiscardNewPerSubject: true,
	}
}

// check makes whatever the queue lacks, and returns an error if it is still unusable.
func (q *queue) check(ctx context.Context) error {
	err := q.assemble(ctx)
	switch {
	case !isPassing(err) || isDisconnected(err):
		q.leaderlessSince = time.Time{}
		return err
	case q.leaderlessSince.IsZero():
		q.leaderlessSince = time.Now()
	}
	if !isOffline(err) && time.Since(q.leaderlessSince) < longestElection {
		return err
	}
	// The nodes that held the queue are lost. Tickets are posted again, so a new one serves as well.
	q.leaderlessSince = time.Time{}
	if !q.discard(ctx) {
		return err
	}
	return q.assemble(ctx)
}

// discard fails unless most of the cluster's nodes are up.
func (q *queue) discard(ctx context.Context) (gone bool) {
	ctx, cancel := context.WithTimeout(ctx, silence)
	defer cancel()
	err := q.broker.DeleteStream(ctx, streamName)
	if err == nil {
		q.log.Warn("the queue lost its nodes, and is made again")
	}
	return err == nil || errors.Is(err, jetstream.ErrStreamNotFound)
}

func (q *queue) assemble(ctx context.Context) error {
	ctx, cancel := context.WithTimeout(ctx, 2*silence)
	defer cancel()
	stream, err := q.findStream(ctx)
	if err != nil {
		return err
	}
	consumer, err := findConsumer(ctx, stream)
	if err != nil {
		return err
	}
	q.consumer.Store(&consumer)
	q.replicate(ctx, stream.CachedInfo())
	return nil
}

func (q *queue) findStream(ctx context.Context) (jetstream.Stream, error) {
	stream, err := q.broker.Stream(ctx, streamName)
	if err == nil {
		return q.conform(ctx, stream)
	}
	if !errors.Is(err, jetstream.ErrStreamNotFound) {
		return nil, err
	}
	stream, err = q.createStream(ctx)
	if err != nil {
		// Another peer may have made it meanwhile.
		if made, err := q.broker.Stream(ctx, streamName); err == nil {
			return made, nil
		}
	}
	return stream, err
}

// conform corrects a stream that would miss tickets, or pile up their repeats.
func (q *queue) conform(ctx context.Context, stream jetstream.Stream) (jetstream.Stream, error) {
	found := stream.CachedInfo().Config
	wanted := streamConfig(found.Replicas, found.Storage)
	if slices.Equal(found.Subjects, wanted.Subjects) && found.DiscardNewPerSubject {
		return stream, nil
	}
	return q.broker.UpdateStream(ctx, wanted)
}

// createStream takes the best form that the broker and the account allow.
func (q *queue) createStream(ctx context.Context) (jetstream.Stream, error) {
	var refusal error
	for _, replicas := range []int{safeReplicas, 1} {
		for _, storage := range []jetstream.StorageType{jetstream.MemoryStorage, jetstream.FileStorage} {
			stream, err := q.broker.CreateStream(ctx, streamConfig(replicas, storage))
			code := codeOf(err)
			if code == 0 || code == jetstream.JSErrCodeStreamNameInUse || isPassing(err) {
				return stream, err
			}
			// That the account has no tier for one replica says less than why it refused three.
			if refusal == nil || code != codeNoTier {
				refusal = err
			}
		}
	}
	return nil, refusal
}

// findConsumer leaves the limit on unacknowledged tickets to the account. Each is acknowledged on arrival.
func findConsumer(ctx context.Context, stream jetstream.Stream) (jetstream.Consumer, error) {
	consumer, err := stream.Consumer(ctx, consumerName)
	if !errors.Is(err, jetstream.ErrConsumerNotFound) {
		return consumer, err
	}
	consumer, err = stream.CreateOrUpdateConsumer(ctx, jetstream.ConsumerConfig{
		Durable: consumerName, AckPolicy: jetstream.AckExplicitPolicy, AckWait: silence, MaxWaiting: 1 << 16,
	})
	if err != nil {
		// Another peer may have made it meanwhile.
		if made, err := stream.Consumer(ctx, consumerName); err == nil {
			return made, nil
		}
	}
	return consumer, err
}

// replicate spreads a queue that lies on one node of a cluster. The consumer follows its stream.
func (q *queue) replicate(ctx context.Context, info *jetstream.StreamInfo) {
	clustered := info.Cluster != nil && info.Cluster.Name != ""
	if !clustered || info.Config.Replicas >= safeReplicas || time.Now().Before(q.nextReplication) {
		return
	}
	q.nextReplication = time.Now().Add(patience)
	config := info.Config
	config.Replicas = safeReplicas
	_, err := q.broker.UpdateStream(ctx, config)
	switch {
	case err == nil:
		q.log.Info("the queue is being replicated", "replicas", safeReplicas)
	case !q.unreplicated && codeOf(err) != codeNotClustered:
		q.log.Warn("the queue cannot have three replicas, so runs may wait if a node is lost", "error", withAdvice(err))
	}
	q.unreplicated = err != nil
}
