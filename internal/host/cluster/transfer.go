package cluster

import (
	"context"
	"errors"
	"slices"
	"strconv"
	"time"

	"github.com/nats-io/nats.go"
)

// The sizes of a transfer's pieces.
const smallestPiece, firstPiece, largestPiece = 1 << 10, 16 << 10, 1 << 20

// answerOffers does not wait for the answer, since encoding a prior would hold up every other transfer.
func (p *peer) answerOffers(request *nats.Msg) { go p.sendPiece(request) }

// sendPiece answers a request for a piece of an item. An empty answer says that there is no such thing.
func (p *peer) sendPiece(request *nats.Msg) {
	const roomForHeaders = 512
	answer := nats.NewMsg(request.Reply)
	content, err := p.offers.get(string(request.Data))
	from, _ := strconv.Atoi(request.Header.Get("From"))
	most, _ := strconv.Atoi(request.Header.Get("Most"))
	length := min(most, int(p.conn.MaxPayload())-roomForHeaders, len(content)-from)
	if err == nil && from >= 0 && length > 0 {
		answer.Header.Set("Size", strconv.Itoa(len(content)))
		answer.Data = content[from : from+length]
	}
	_ = p.conn.PublishMsg(answer) // or the other peer asks again
}

// fetch copies what another peer offers. It tries for as long as that peer is heard, however slow the link.
func (p *peer) fetch(ctx context.Context, t ticket) (content []byte, err error) {
	ctx, cancel := p.others.whileHeard(ctx, t.Peer, silence)
	defer cancel()
	pace := newPace(firstPiece)
	for {
		piece, size, err := p.fetchPiece(ctx, t, len(content), pace)
		if err != nil || len(piece) == size {
			return piece, err
		}
		content = append(slices.Grow(content, max(0, size-len(content))), piece...)
		if len(content) >= size {
			return content, nil
		}
	}
}

// sizeOf returns the length of what another peer offers.
func (p *peer) sizeOf(ctx context.Context, t ticket) (int, error) {
	_, size, err := p.fetchPiece(ctx, t, 0, newPace(1))
	return size, err
}

// fetchPiece asks until it gets an answer or the context ends. The size is the whole item's.
func (p *peer) fetchPiece(ctx context.Context, t ticket, from int, pace *pace) (piece []byte, size int, err error) {
	for ctx.Err() == nil {
		began := time.Now()
		answer, err := p.askForPiece(ctx, t, from, pace)
		switch {
		case errors.Is(err, context.DeadlineExceeded):
			pace.timedOut()
		case err != nil: // one of the two is reconnecting
			pause(ctx, beat)
		case len(answer.Data) == 0:
			return nil, 0, errWithdrawn
		default:
			pace.arrived(len(answer.Data), time.Since(began))
			size, err = strconv.Atoi(answer.Header.Get("Size"))
			return answer.Data, size, err
		}
	}
	return nil, 0, ctx.Err()
}

func (p *peer) askForPiece(ctx context.Context, t ticket, from int, pace *pace) (*nats.Msg, error) {
	ctx, cancel := context.WithTimeout(ctx, pace.timeout)
	defer cancel()
	request := nats.NewMsg(address(t.Peer, offersBox))
	request.Data = []byte(t.Key)
	request.Header.Set("From", strconv.Itoa(from))
	request.Header.Set("Most", strconv.Itoa(pace.piece))
	return p.conn.RequestMsgWithContext(ctx, request)
}

// pace sizes a transfer's pieces so that each spends about a beat on the link. Beats and pings queue behind pieces,
// so a larger one would have its peers taken for dead. Transfers that share a link delay each other, and so all shrink.
type pace struct {
	piece   int
	timeout time.Duration
	// quickest stands for the round trip, which smaller pieces would not shorten.
	quickest time.Duration
}

func newPace(piece int) *pace { return &pace{piece: piece, timeout: silence, quickest: beat} }

func (p *pace) arrived(bytes int, took time.Duration) {
	const mostGrowth = 4
	p.quickest = min(p.quickest, took)
	growth := min(mostGrowth, float64(beat+p.quickest)/float64(max(took, 1)))
	p.piece = min(max(int(float64(bytes)*growth), smallestPiece), largestPiece)
}

func (p *pace) timedOut() {
	p.piece, p.timeout = smallestPiece, min(2*p.timeout, patience)
}
