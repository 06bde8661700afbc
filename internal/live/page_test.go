package live

import (
	"context"
	"encoding/json"
	"io"
	"net/url"
	"sync"
	"testing"
	"time"

	"go.uber.org/goleak"

	"gradlab/internal/testkit"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

// pipe is a Transport made of channels.
type pipe struct {
	messages chan Message
	frames   chan []byte
	closed   chan struct{}
}

func (p pipe) Receive() (Message, error) {
	select {
	case m := <-p.messages:
		return m, nil
	case <-p.closed:
		return Message{}, io.EOF
	}
}

func (p pipe) Send(frame []byte) error {
	select {
	case p.frames <- frame:
	case <-p.closed:
	}
	return nil
}

func (p pipe) Close() error {
	close(p.closed)
	return nil
}

// stagePage is the other end of a stage's pipe, with all that it has been sent.
type stagePage struct {
	t       *testing.T
	pipe    pipe
	close   func()
	Status  stageStatus
	Slots   map[string]string
	Figures map[string]json.RawMessage
}

func openStage(t *testing.T, runner Runner, view string) *stagePage {
	p := &stagePage{t: t, pipe: pipe{make(chan Message), make(chan []byte), make(chan struct{})}}
	conn := NewConn(p.pipe, testkit.Must(url.ParseQuery(view))(t), Unlimited{})
	ctx, cancel := context.WithCancel(t.Context())
	var serving sync.WaitGroup
	serving.Go(func() {
		if err := NewStage(runner, nil).Serve(ctx, conn); err != nil {
			t.Error(err)
		}
	})
	p.close = func() {
		cancel()
		serving.Wait()
	}
	t.Cleanup(p.close)
	return p
}

func (p *stagePage) ask(view string) { p.pipe.messages <- Message{View: &view} }

func (p *stagePage) until(what string, condition func() bool) {
	p.t.Helper()
	for late := time.After(90 * time.Second); !condition(); {
		select {
		case frame := <-p.pipe.frames:
			p.Status = stageStatus{}
			testkit.Must(0, json.Unmarshal(frame, p))(p.t)
		case <-late:
			p.t.Fatalf("still waiting until %s, at %+v", what, p.Status)
		}
	}
}

func (p *stagePage) finish(view string) {
	p.t.Helper()
	before := p.Status.Race
	p.ask(view)
	p.until("the race ends", func() bool { return (p.Status.Race > before && p.Status.Finished) || p.Status.Problem != "" })
}
