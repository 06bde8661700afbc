package cluster

import (
	"context"
	"errors"
	"slices"
	"strconv"
	"sync"

	"github.com/nats-io/nats.go"
)

// offers holds what other peers may fetch from this one. Each item is encoded when it is first asked for.
type offers struct {
	mu    sync.Mutex
	items map[string]*item
}

type item struct {
	content func() ([]byte, error)
	holders int
}

func (s *offers) add(key string, encode func() ([]byte, error)) (withdraw func()) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.items == nil {
		s.items = map[string]*item{}
	}
	if s.items[key] == nil {
		s.items[key] = &item{content: sync.OnceValues(encode)}
	}
	s.items[key].holders++
	return func() {
		s.mu.Lock()
		defer s.mu.Unlock()
		s.items[key].holders--
		if s.items[key].holders == 0 {
			delete(s.items, key)
		}
	}
}

// errWithdrawn means that nobody wants the work any more.
var errWithdrawn = errors.New("withdrawn")

func (s *offers) get(key string) ([]byte, error) {
	s.mu.Lock()
	found := s.items[key]
	s.mu.Unlock()
	if found == nil {
		return nil, errWithdrawn
	}
	return found.content()
}

// sendPiece answers a request for a piece of an item. An answer without a size says that there is no such thing.
func (p *peer) sendPiece(request *nats.Msg) {
	const roomForHeaders, largestPiece = 512, 1 << 20
	answer := nats.NewMsg(request.Reply)
	content, err := p.offers.get(string(request.Data))
	from, _ := strconv.Atoi(request.Header.Get("From"))
	if err == nil && from >= 0 && from <= len(content) {
		answer.Header.Set("Size", strconv.Itoa(len(content)))
		answer.Data = content[from:min(len(content), from+min(largestPiece, int(p.MaxPayload())-roomForHeaders))]
	}
	_ = p.PublishMsg(answer) // the other peer asks again, or its ticket goes to another
}

// fetch copies what another peer offers.
func (p *peer) fetch(ctx context.Context, t ticket) (content []byte, err error) {
	for size := 1; len(content) < size; {
		request := nats.NewMsg(address(t.Peer, "offers"))
		request.Data = []byte(t.Key)
		request.Header.Set("From", strconv.Itoa(len(content)))
		answer, err := p.ask(ctx, request)
		if err != nil {
			return nil, err
		}
		if size, err = strconv.Atoi(answer.Header.Get("Size")); err != nil || len(answer.Data) == 0 {
			return nil, errWithdrawn
		} else if len(answer.Data) == size {
			return answer.Data, nil
		}
		content = append(slices.Grow(content, max(0, size-len(content))), answer.Data...)
	}
	return content, nil
}

func (p *peer) ask(ctx context.Context, request *nats.Msg) (*nats.Msg, error) {
	ctx, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	return p.RequestMsgWithContext(ctx, request)
}
