package server

import (
	"log/slog"
	"net/http/httptest"
	"os"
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
	dir       string
	close     func()
}

func openSite(t testing.TB, dir, code string, config Config) site {
	config.Store = testkit.Must(store.Open(dir))(t)
	config.Runs = host.NewManager(host.Config{Store: config.Store, Slots: 4})
	if code != "" {
		config.Class = testkit.Must(access.OpenClass(config.Store, code, false))(t)
	}
	dashboard := New(config)
	server := httptest.NewServer(dashboard)
	s := site{testkit.NewClient(t, server.URL), dashboard, dir, sync.OnceFunc(func() {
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

// restart opens the same data folder in another server, and takes these clients there.
func (s site) restart(t *testing.T, code string, clients ...*testkit.Client) site {
	s.close()
	next := openSite(t, s.dir, code, Config{})
	for _, c := range clients {
		c.URL = next.URL
	}
	return next
}

func (s site) teacher() testkit.Client {
	c := s.Browser()
	c.Expect(303, "GET", "/teacher?key="+s.dashboard.config.Class.TeacherKey, "")
	return c
}

func resultOf(t *testing.T, run testkit.Description) analysis.Result {
	t.Helper()
	return testkit.Decode[analysis.Result](t, testkit.Answer{Body: string(run.Result)})
}

// added uploads a table with some settings, and returns its data set's name.
func added(t *testing.T, c testkit.Client, query, table string) string {
	t.Helper()
	return testkit.Decode[receipt](t, c.Expect(201, "POST", "/api/data?"+query, table)).Dataset
}

func contentOf(t *testing.T, file string) string { return string(testkit.Must(os.ReadFile(file))(t)) }

func expectText(t *testing.T, text string, parts ...string) {
	t.Helper()
	testkit.ExpectText(t, t.Name(), text, parts...)
}
