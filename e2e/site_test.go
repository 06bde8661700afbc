package e2e

import (
	"net"
	"net/http"
	"net/http/httptest"
	"sync"
	"sync/atomic"
	"testing"

	"gradlab/internal/host"
	"gradlab/internal/server"
	"gradlab/internal/server/access"
	"gradlab/internal/store"
	"gradlab/internal/testkit"
)

// site is a dashboard whose websockets can be cut, and whose answers can be held up.
type site struct {
	*httptest.Server
	runs    *host.Manager
	class   *access.Class
	mu      sync.Mutex
	sockets []net.Conn
	// While it is down, it answers as a proxy would.
	down atomic.Bool
	held atomic.Pointer[heldAnswers]
}

// heldAnswers keeps browsers waiting for the answers to forms that have been served.
type heldAnswers struct {
	served   atomic.Int32
	released chan struct{}
}

// holdAnswers returns a function that waits for a number of forms, and then lets their answers go.
func (s *site) holdAnswers(t testing.TB) func(forms int32) {
	held := &heldAnswers{released: make(chan struct{})}
	s.held.Store(held)
	return func(forms int32) {
		defer close(held.released)
		defer s.held.Store(nil)
		testkit.Eventually(t, "the forms have come", func() bool { return held.served.Load() >= forms })
	}
}

func (s *site) inFrontOf(dashboard http.Handler) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		if s.down.Load() {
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

func newSite(t testing.TB) *site { return openSite(t, "") }

// openSite has a class if it has a join code.
func openSite(t testing.TB, code string) *site {
	folder := testkit.Must(store.Open(t.TempDir()))(t)
	s := &site{runs: host.NewManager(host.Config{Store: folder})}
	if code != "" {
		s.class = testkit.Must(access.OpenClass(folder, code, false))(t)
	}
	dashboard := server.New(server.Config{Runs: s.runs, Store: folder, Class: s.class})
	s.Server = httptest.NewUnstartedServer(s.inFrontOf(dashboard))
	s.Config.ConnState = func(conn net.Conn, state http.ConnState) {
		s.mu.Lock()
		defer s.mu.Unlock()
		if state == http.StateHijacked {
			s.sockets = append(s.sockets, conn)
		}
	}
	s.Start()
	t.Cleanup(func() {
		s.CloseClientConnections()
		s.Close()
		dashboard.Close()
		s.runs.Close()
		testkit.Must(0, folder.Close())(t)
	})
	return s
}

// latest returns the newest runs, the newest first.
func (s *site) latest(t testing.TB, count int) (list []*host.Run) {
	for _, row := range testkit.Must(s.runs.List(store.Search{Limit: count}))(t) {
		list = append(list, testkit.Must(s.runs.Find(row.ID))(t))
	}
	return list
}

func (s *site) cutSockets() {
	s.mu.Lock()
	defer s.mu.Unlock()
	for _, conn := range s.sockets {
		_ = conn.Close() // some are closed already
	}
}
