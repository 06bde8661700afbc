package server

import (
	"context"
	"fmt"
	"log/slog"
	"net/http"
	"net/url"
	"time"

	"github.com/gorilla/websocket"
)

const (
	frameInterval = 75 * time.Millisecond
	pingInterval  = 20 * time.Second
	// patience is how long a browser may take to accept a frame or answer a ping.
	patience   = 2 * pingInterval
	maxMessage = 8 << 10
)

// The default check of the origin refuses pages from other sites.
var upgrader = websocket.Upgrader{WriteBufferSize: 16 << 10}

// message is what a page sends: that it has drawn a frame, or what it now shows.
type message struct {
	Drawn bool    `json:"drawn"`
	View  *string `json:"view"`
}

// frameSource returns the next frame for a view, or nil if nothing has changed.
type frameSource func(ctx context.Context, view url.Values) ([]byte, error)

// stream sends frames over a websocket. A frame is built only when it can be sent, and shows the state of that moment,
// so a slow browser loses frames and nothing queues up for it.
func (s *Server) stream(w http.ResponseWriter, r *http.Request, next frameSource) {
	user := userOf(r)
	release, err := s.sockets.Take(user.Account, user.Quota.Sockets, "you have %d live views open, which is the quota; close some tabs")
	if err != nil {
		fail(w, r, err)
		return
	}
	defer release()
	if !websocket.IsWebSocketUpgrade(r) { // a page makes a plain request to learn why its socket was refused
		refuse(w, r, http.StatusBadRequest, "this address takes a websocket")
		return
	}
	s.background.Add(1)
	defer s.background.Done()
	conn, err := upgrader.Upgrade(w, r, nil)
	if err != nil {
		return // Upgrade has answered
	}
	ctx, cancel := context.WithCancel(s.closing)
	messages := make(chan message)
	context.AfterFunc(ctx, func() { _ = conn.Close() }) // which also frees a blocked write
	defer cancel()
	s.background.Go(func() {
		defer cancel()
		receive(ctx, conn, messages)
	})
	if err := send(ctx, conn, messages, r.URL.Query(), next); err != nil {
		slog.Debug("a websocket ended", "error", err)
	}
}

func receive(ctx context.Context, conn *websocket.Conn, messages chan<- message) {
	extend := func(string) error { return conn.SetReadDeadline(time.Now().Add(patience)) }
	conn.SetReadLimit(maxMessage)
	conn.SetPongHandler(extend)
	for {
		var m message
		if extend("") != nil || conn.ReadJSON(&m) != nil {
			return
		}
		select {
		case messages <- m:
		case <-ctx.Done():
			return
		}
	}
}

func send(ctx context.Context, conn *websocket.Conn, messages <-chan message, view url.Values, next frameSource) error {
	const maxUndrawn = 2
	frames, pings := time.NewTicker(frameInterval), time.NewTicker(pingInterval)
	defer frames.Stop()
	defer pings.Stop()
	write := func(kind int, data []byte) error {
		if err := conn.SetWriteDeadline(time.Now().Add(patience)); err != nil {
			return err
		}
		return conn.WriteMessage(kind, data)
	}

	// A client that never reports drawing is held back by TCP alone.
	undrawn, reports := 0, false
	for due := true; ; {
		if due && (!reports || undrawn < maxUndrawn) {
			frame, err := next(ctx, view)
			if err == nil && frame != nil {
				undrawn++
				err = write(websocket.TextMessage, frame)
			}
			if err != nil {
				return err
			}
			due = false
		}
		select {
		case <-ctx.Done():
			return nil
		case <-frames.C:
			due = true
		case <-pings.C:
			if err := write(websocket.PingMessage, nil); err != nil {
				return fmt.Errorf("ping: %w", err)
			}
		case m := <-messages:
			if m.Drawn {
				undrawn, reports = max(0, undrawn-1), true
			}
			if m.View != nil {
				view, _ = url.ParseQuery(*m.View) // what cannot be parsed takes its default
			}
		}
	}
}
