package browser

import (
	"net"
	"net/http"
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	"gradlab/internal/host"
	"gradlab/internal/server"
	"gradlab/internal/server/access"
	"gradlab/internal/store"
	"gradlab/internal/testkit"
)

// Server is a dashboard whose websockets can be cut, and whose answers can be held up.
type Server struct {
	Place
	Runs  *host.Manager
	Class *access.Class
	// While it is Down, it answers as a proxy would.
	Down    atomic.Bool
	held    atomic.Pointer[heldAnswers]
	mu      sync.Mutex
	sockets []net.Conn
}

// heldAnswers keeps browsers waiting for the answers to forms that have been served.
type heldAnswers struct {
	served   atomic.Int32
	released chan struct{}
}

// HoldAnswers returns a function that waits for a number of forms, and then lets their answers go.
func (s *Server) HoldAnswers(t testing.TB) func(forms int32) {
	held := &heldAnswers{released: make(chan struct{})}
	s.held.Store(held)
	return func(forms int32) {
		defer close(held.released)
		defer s.held.Store(nil)
		testkit.Eventually(t, "the forms have come", func() bool { return held.served.Load() >= forms })
	}
}

func (s *Server) inFrontOf(dashboard http.Handler) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		if s.Down.Load() {
			w.WriteHeader(http.StatusBadGateway)
			return
		}
		dashboard.ServeHTTP(w, r)
		if held := s.held.Load(); held != nil && r.Method == http.MethodPost {
			held.served.Add(1)
			<-held.released // a short answer is sent only as its handler returns
		}
	}
}

// NewServer starts one with an empty store, for the length of a test. It may be given changes to its configuration.
func NewServer(t testing.TB, changes ...func(*server.Config)) *Server {
	folder := testkit.Must(store.Open(t.TempDir()))(t)
	config := server.Config{Runs: host.NewManager(host.Config{Store: folder}), Store: folder}
	for _, change := range changes {
		change(&config)
	}
	t.Cleanup(func() {
		config.Runs.Close()
		testkit.Must(0, folder.Close())(t)
	})
	s := &Server{Runs: config.Runs, Class: config.Class}
	s.serve(t, server.New(config))
	return s
}

func (s *Server) serve(t testing.TB, dashboard *server.Server) {
	listener := newOrigin(s.inFrontOf(dashboard))
	listener.Config.ConnState = func(conn net.Conn, state http.ConnState) {
		s.mu.Lock()
		defer s.mu.Unlock()
		if state == http.StateHijacked {
			s.sockets = append(s.sockets, conn)
		}
	}
	listener.Start()
	s.URL = listener.URL
	t.Cleanup(func() {
		listener.CloseClientConnections()
		listener.Close()
		dashboard.Close()
	})
}

// NewClassroom starts a server whose class has a join code.
func NewClassroom(t testing.TB, code string, changes ...func(*server.Config)) *Server {
	openClass := func(c *server.Config) { c.Class = testkit.Must(access.OpenClass(c.Store, code, false))(t) }
	return NewServer(t, append(changes, openClass)...)
}

// Latest returns the newest runs, the newest first.
func (s *Server) Latest(t testing.TB, count int) (list []*host.Run) {
	for _, row := range testkit.Must(s.Runs.List(store.Search{Limit: count}))(t) {
		list = append(list, testkit.Must(s.Runs.Find(row.ID))(t))
	}
	return list
}

// CutSockets breaks every websocket.
func (s *Server) CutSockets() {
	s.mu.Lock()
	defer s.mu.Unlock()
	for _, conn := range s.sockets {
		_ = conn.Close() // some are closed already
	}
}

// CountRuns counts those that are stored.
func (s *Server) CountRuns(t testing.TB) int {
	return len(testkit.Must(s.Runs.List(store.Search{Limit: 200}))(t))
}

// FinishedRun makes one, and returns the path of its page.
func (s *Server) FinishedRun(t testing.TB) string {
	client := testkit.NewClient(t, s.URL)
	run := client.Start(`{"dataset": "motorcycle", "samplers": [{"name": "split-hmc"}, {"name": "mgrad"}], "burn_in": 50, "draws": 50}`)
	client.Finish(run)
	return strings.TrimPrefix(run, "/api")
}
