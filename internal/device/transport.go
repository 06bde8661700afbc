//go:build js

package device

import (
	"encoding/json"
	"io"
	"sync"
	"syscall/js"

	"gradlab/internal/live"
)

// page is the far end of a request's port, as a live.Transport.
type page struct {
	port     js.Value
	listener js.Func
	opening  sync.Once
	// arrived is signalled for each change to the rest.
	arrived chan struct{}

	mu       sync.Mutex
	messages []string
	closed   bool
}

// listenTo calls gone once the page wants no more.
func listenTo(port js.Value, gone func()) *page {
	p := &page{port: port, arrived: make(chan struct{}, 1)}
	p.listener = js.FuncOf(func(_ js.Value, args []js.Value) any {
		if data := args[0].Get("data"); data.Type() == js.TypeString {
			p.change(func() { p.messages = append(p.messages, data.String()) })
		} else {
			_ = p.Close() // it cannot fail
			gone()
		}
		return nil
	})
	port.Set("onmessage", p.listener)
	return p
}

func (p *page) release() {
	p.port.Set("onmessage", nil)
	p.listener.Release()
}

// change never blocks, since a listener that did would stop the browser's thread.
func (p *page) change(edit func()) {
	p.mu.Lock()
	defer p.mu.Unlock()
	edit()
	select {
	case p.arrived <- struct{}{}:
	default:
	}
}

func (p *page) open() {
	p.opening.Do(func() { p.port.Call("postMessage", map[string]any{"open": true}) })
}

func (p *page) Receive() (m live.Message, err error) {
	p.open()
	for {
		text, closed := p.next()
		switch {
		case closed:
			return m, io.EOF
		case text != "":
			err = json.Unmarshal([]byte(text), &m)
			return m, err
		}
		<-p.arrived
	}
}

func (p *page) next() (text string, closed bool) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if len(p.messages) > 0 {
		text, p.messages = p.messages[0], p.messages[1:]
	}
	return text, p.closed
}

func (p *page) Send(frame []byte) error {
	p.open()
	p.port.Call("postMessage", map[string]any{"frame": string(frame)})
	return nil
}

func (p *page) Close() error {
	p.change(func() { p.closed = true })
	return nil
}
