package server

import (
	"context"
	"fmt"
	"log/slog"
	"net/http"
	"net/url"
	"sync"
	"sync/atomic"
	"time"

	"github.com/gorilla/websocket"

	"gradlab/internal/server/frames"
)

const (
	pingInterval = 20 * time.Second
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

// link is a page's side of its socket. The page's messages replace each other, so none waits behind a frame.
type link struct {
	// onView, if set, is told each view as it arrives.
	onView func(url.Values)
	// news is signalled for a frame that should not wait for its time, and drawing when the page has drawn one.
	news, drawing chan struct{}
	view          atomic.Pointer[url.Values]
	undrawn       atomic.Int32
	// reports is false for a client that never says what it has drawn. TCP alone holds that one back.
	reports atomic.Bool
}

func newLink() *link { return &link{news: make(chan struct{}, 1), drawing: make(chan struct{}, 1)} }

func signal(c chan struct{}) {
	select {
	case c <- struct{}{}:
	default: // one is waiting already
	}
}

func (l *link) setView(view url.Values) {
	l.view.Store(&view)
	if l.onView != nil {
		l.onView(view)
	}
}

// stream sends frames over a websocket. A frame is built only when it can be sent, and shows the state of that moment,
// so a slow browser loses frames and nothing queues up for it.
func (s *Server) stream(w http.ResponseWriter, r *http.Request, next frameSource) {
	s.streamTo(newLink(), w, r, next)
}

func (s *Server) streamTo(l *link, w http.ResponseWriter, r *http.Request, next frameSource) {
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
	context.AfterFunc(ctx, func() { _ = conn.Close() }) // which also frees a blocked write
	l.setView(r.URL.Query())
	var receiving sync.WaitGroup
	defer receiving.Wait()
	defer cancel()
	receiving.Go(func() {
		defer cancel()
		l.receive(conn)
	})
	if err := l.send(ctx, conn, next); err != nil {
		slog.Debug("a websocket ended", "error", err)
	}
}

func (l *link) receive(conn *websocket.Conn) {
	extend := func(string) error { return conn.SetReadDeadline(time.Now().Add(patience)) }
	conn.SetReadLimit(maxMessage)
	conn.SetPongHandler(extend)
	for {
		var m message
		if extend("") != nil || conn.ReadJSON(&m) != nil {
			return
		}
		if m.View != nil {
			view, _ := url.ParseQuery(*m.View) // what cannot be parsed takes its default
			l.setView(view)
		}
		if m.Drawn {
			l.reports.Store(true)
			if l.undrawn.Load() > 0 {
				l.undrawn.Add(-1)
			}
			signal(l.drawing)
		}
	}
}

func (l *link) send(ctx context.Context, conn *websocket.Conn, next frameSource) error {
	const maxUndrawn = 2
	ticks, pings := time.NewTicker(frames.Interval), time.NewTicker(pingInterval)
	defer ticks.Stop()
	defer pings.Stop()
	write := func(kind int, data []byte) error {
		if err := conn.SetWriteDeadline(time.Now().Add(patience)); err != nil {
			return err
		}
		return conn.WriteMessage(kind, data)
	}

	for due := true; ; {
		if due && (!l.reports.Load() || l.undrawn.Load() < maxUndrawn) {
			frame, err := next(ctx, *l.view.Load())
			if err == nil && frame != nil {
				l.undrawn.Add(1)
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
		case <-ticks.C:
			due = true
		case <-l.news:
			due = true
			ticks.Reset(frames.Interval)
		case <-l.drawing:
		case <-pings.C:
			if err := write(websocket.PingMessage, nil); err != nil {
				return fmt.Errorf("ping: %w", err)
			}
		}
	}
}
