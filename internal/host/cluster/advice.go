package cluster

import (
	"context"
	"errors"
	"fmt"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
)

// JetStream's codes that nats.go has no names for.
const (
	codeAccountFull      jetstream.ErrorCode = 10002
	codeNoSuitableNodes  jetstream.ErrorCode = 10005
	codeNoLeader         jetstream.ErrorCode = 10008
	codeBrokerFull       jetstream.ErrorCode = 10023
	codeTooManyStreams   jetstream.ErrorCode = 10027
	codeNoMemory         jetstream.ErrorCode = 10028
	codeNoDisk           jetstream.ErrorCode = 10047
	codeSubjectsOverlap  jetstream.ErrorCode = 10065
	codeNotClustered     jetstream.ErrorCode = 10074
	codeNotStored        jetstream.ErrorCode = 10077
	codeStreamOffline    jetstream.ErrorCode = 10118
	codeConsumerOffline  jetstream.ErrorCode = 10119
	codeNoTier           jetstream.ErrorCode = 10120
	codeStreamBytesLimit jetstream.ErrorCode = 10122
)

// codeOf is 0 unless the error is an answer of JetStream's.
func codeOf(err error) jetstream.ErrorCode {
	if answer, ok := errors.AsType[*jetstream.APIError](err); ok {
		return answer.ErrorCode
	}
	return 0
}

func isDisconnected(err error) bool {
	return errors.Is(err, nats.ErrReconnectBufExceeded) || errors.Is(err, nats.ErrConnectionReconnecting)
}

// isOffline says whether every node that held the stream, or the consumer, is down.
func isOffline(err error) bool {
	return codeOf(err) == codeStreamOffline || codeOf(err) == codeConsumerOffline
}

// isPassing says whether the fault ends by itself, once a node is back or a leader is elected.
func isPassing(err error) bool {
	return codeOf(err) == codeNoLeader || isOffline(err) || errors.Is(err, context.DeadlineExceeded) || isDisconnected(err)
}

// withAdvice adds what to do about a fault, where that is known.
func withAdvice(err error) error {
	if advice := adviceOn(err); advice != "" {
		return fmt.Errorf("%s (%w)", advice, err)
	}
	return err
}

func adviceOn(err error) string {
	switch code := codeOf(err); {
	case errors.Is(err, nats.ErrPermissionViolation):
		return "the user lacks a permission; docs/workers.md lists those that it needs"
	case errors.Is(err, nats.ErrMaxSubscriptionsExceeded):
		return "raise max_subscriptions: a connection needs 4, and a worker's one more for each core"
	case isDisconnected(err):
		return "there is no connection"
	case isPassing(err):
		return "JetStream does not answer; on a cluster, more than half of the nodes must be up"
	case code == jetstream.JSErrCodeJetStreamNotEnabledForAccount:
		return "the account has no JetStream; give it `jetstream: enabled`, and start nats-server with -js"
	case code == jetstream.JSErrCodeJetStreamNotEnabled, errors.Is(err, nats.ErrNoResponders):
		return "JetStream is off; start nats-server with -js"
	case code == codeTooManyStreams:
		return "the account has no stream to spare; raise its max_streams, or delete a stream"
	case code == jetstream.JSErrCodeMaximumConsumersLimit:
		return "the account has no consumer to spare; raise its max_consumers, or delete a consumer of " + streamName
	case code == codeSubjectsOverlap:
		return "another stream takes the subjects " + ticketsPrefix + "*; narrow it, or give gradlab an account of its own"
	case code == codeStreamBytesLimit:
		return fmt.Sprintf("the queue needs %d KiB; raise the account's memory_max_stream_bytes or disk_max_stream_bytes", queueBytes>>10)
	case code == codeNoMemory, code == codeNoDisk, code == codeAccountFull, code == codeBrokerFull:
		return fmt.Sprintf("the queue needs %d KiB in memory or on disk; raise max_mem or max_file, for the account and the broker", queueBytes>>10)
	case code == codeNoSuitableNodes:
		return "too few of the cluster's nodes are up and have room"
	}
	return ""
}
