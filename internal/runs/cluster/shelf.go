package cluster

import (
	"context"
	"errors"
	"slices"
	"strconv"
	"sync"

	"github.com/nats-io/nats.go"
)

// shelf holds what a peer offers to others. Each thing is encoded when it is first asked for.
type shelf struct {
	mu     sync.Mutex
	things map[string]*thing
}

type thing struct {
	content func() ([]byte, error)
	offers  int
}

func (s *shelf) offer(key string, encode func() ([]byte, error)) (withdraw func()) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.things == nil {
		s.things = map[string]*thing{}
	}
	if s.things[key] == nil {
		s.things[key] = &thing{content: sync.OnceValues(encode)}
	}
	s.things[key].offers++
	return func() {
		s.mu.Lock()
		defer s.mu.Unlock()
		if s.things[key].offers--; s.things[key].offers == 0 {
			delete(s.things, key)
		}
	}
}

// errWithdrawn means that nobody wants the work any more.
var errWithdrawn = errors.New("withdrawn")

func (s *shelf) get(key string) ([]byte, error) {
	s.mu.Lock()
	found := s.things[key]
	s.mu.Unlock()
	if found == nil {
		return nil, errWithdrawn
	}
	return found.content()
}

// lend answers a request for a piece of a thing. An answer without a size says that there is no such thing.
func (p *peer) lend(request *nats.Msg) {
	const roomForHeaders, largestPiece = 512, 1 << 20
	answer := nats.NewMsg(request.Reply)
	content, err := p.shelf.get(string(request.Data))
	from, _ := strconv.Atoi(request.Header.Get("From"))
	if err == nil && from >= 0 && from <= len(content) {
		answer.Header.Set("Size", strconv.Itoa(len(content)))
		answer.Data = content[from:min(len(content), from+min(largestPiece, int(p.MaxPayload())-roomForHeaders))]
	}
	_ = p.PublishMsg(answer) // the borrower asks again, or its ticket goes to another
}

// borrow copies a thing from another peer's shelf.
func (p *peer) borrow(ctx context.Context, t ticket) (content []byte, err error) {
	for size := 1; len(content) < size; {
		request := nats.NewMsg(address(t.Peer, "shelf"))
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
