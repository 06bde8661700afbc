package server

import (
	"context"
	"log/slog"
	"net/http"
	"time"

	"github.com/gorilla/websocket"

	"gradlab/internal/live"
	"gradlab/internal/server/reply"
)

const (
	pingInterval = 20 * time.Second
	// patience is how long a browser may take to accept a frame or answer a ping.
	patience   = 2 * pingInterval
	maxMessage = 256 << 10
)

// The default check of the origin refuses pages from other sites.
var upgrader = websocket.Upgrader{WriteBufferSize: 16 << 10}

// stream serves a live page over a websocket.
func (s *Server) stream(w http.ResponseWriter, r *http.Request, serve func(context.Context, *live.Conn) error) error {
	user := userOf(r)
	release, err := s.sockets.Take(user.Account, user.Quota.Sockets, "you have %d live views open, which is the quota; close some tabs")
	if err != nil {
		return err
	}
	defer release()
	if transport := reply.TransportOf(r); transport != nil {
		return serve(s.closing, live.NewConn(transport, r.URL.Query(), userLimits{s, user}))
	}
	return s.streamWithin(w, r, userLimits{s, user}, serve)
}

func (s *Server) streamWithin(w http.ResponseWriter, r *http.Request, limits live.Limits, serve func(context.Context, *live.Conn) error) error {
	if !websocket.IsWebSocketUpgrade(r) { // a page makes a plain request to learn why its socket was refused
		return reply.Refuse(http.StatusBadRequest, "this address takes a websocket")
	}
	s.background.Add(1)
	defer s.background.Done()
	conn, err := upgrader.Upgrade(w, r, nil)
	if err != nil {
		return nil // Upgrade has answered
	}
	transport := socket{conn}
	conn.SetReadLimit(maxMessage)
	conn.SetPongHandler(func(string) error { return transport.awaitMore() })
	ctx, cancel := context.WithCancel(s.closing)
	defer cancel()
	s.background.Go(func() { transport.ping(ctx) })
	if err := serve(ctx, live.NewConn(transport, r.URL.Query(), limits)); err != nil {
		slog.Debug("a websocket ended", "error", err)
	}
	return nil
}

// socket is a websocket as a live.Transport.
type socket struct{ *websocket.Conn }

func (s socket) awaitMore() error { return s.SetReadDeadline(time.Now().Add(patience)) }

func (s socket) Receive() (m live.Message, err error) {
	if err = s.awaitMore(); err == nil {
		err = s.ReadJSON(&m)
	}
	return m, err
}

func (s socket) Send(frame []byte) error {
	if err := s.SetWriteDeadline(time.Now().Add(patience)); err != nil {
		return err
	}
	return s.WriteMessage(websocket.TextMessage, frame)
}

// ping keeps a quiet page's socket open.
func (s socket) ping(ctx context.Context) {
	for {
		select {
		case <-ctx.Done():
			return
		case <-time.After(pingInterval):
			_ = s.WriteControl(websocket.PingMessage, nil, time.Now().Add(patience)) // without its pong, Receive soon fails
		}
	}
}
