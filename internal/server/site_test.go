package server

import (
	"log/slog"
	"net/http/httptest"
	"sync"
	"testing"

	"go.uber.org/goleak"

	"gradlab/internal/analysis"
	"gradlab/internal/host"
	"gradlab/internal/server/access"
	"gradlab/internal/store"
	"gradlab/internal/testkit"
)

func TestMain(m *testing.M) {
	slog.SetLogLoggerLevel(slog.LevelWarn)
	goleak.VerifyTestMain(m)
}

const (
	joinCode  = "GAUSS-1777"
	quickSpec = `{"dataset": "ripley", "samplers": [{"name": "mgrad"}, {"name": "ellipt"}], "burn_in": 100, "draws": 100}`
	slowSpec  = `{"dataset": "ripley", "samplers": [{"name": "mgrad"}], "pace": 20}`
	someRows  = "x,y\n1,2.5\n2,3\n3,1\n4,0.5\n"
)

func specOn(dataset string) string {
	return `{"dataset": "` + dataset + `", "samplers": [{"name": "mgrad"}], "burn_in": 50, "draws": 50}`
}

// site is a dashboard, and a client of it with no cookie.
type site struct {
	testkit.Client
	dashboard *Server
	close     func()
}

func openSite(t *testing.T, dir, code string, config Config) site {
	config.Store = testkit.Must(store.Open(dir))(t)
	config.Runs = host.NewManager(host.Config{Store: config.Store, Slots: 4})
	if code != "" {
		config.Class = testkit.Must(access.OpenClass(config.Store, code, false))(t)
	}
	dashboard := New(config)
	server := httptest.NewServer(dashboard)
	s := site{testkit.NewClient(t, server.URL), dashboard, sync.OnceFunc(func() {
		server.Close()
		dashboard.Close()
		config.Runs.Close()
		testkit.Must(0, config.Store.Close())(t)
	})}
	t.Cleanup(s.close)
	return s
}

func newClient(t *testing.T) site { return openSite(t, t.TempDir(), "", Config{}) }

func newClass(t *testing.T) site { return openSite(t, t.TempDir(), joinCode, Config{}) }

func (s site) teacher() testkit.Client {
	c := s.Browser()
	c.Expect(303, "GET", "/teacher?key="+s.dashboard.config.Class.TeacherKey, "")
	return c
}

func resultOf(t *testing.T, run testkit.Description) analysis.Result {
	t.Helper()
	return testkit.Decode[analysis.Result](t, testkit.Answer{Body: string(run.Result)})
}
