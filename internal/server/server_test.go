package server

import (
	"encoding/json"
	"io"
	"net/http"
	"net/http/httptest"
	"net/url"
	"strings"
	"testing"

	"github.com/gorilla/websocket"
	"go.uber.org/goleak"

	"gradlab/internal/runs"
	"gradlab/internal/testkit"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

// client calls a test server, with the same headers each time.
type client struct {
	t       *testing.T
	url     string
	http    *http.Client
	runs    *runs.Manager
	headers http.Header
}

func newClient(t *testing.T) client {
	manager := runs.NewManager(runs.Config{})
	dashboard := New(manager)
	server := httptest.NewServer(dashboard)
	t.Cleanup(func() {
		server.Close()
		dashboard.Close()
		manager.Close()
	})
	c := client{t, server.URL, server.Client(), manager, http.Header{}}
	c.http.CheckRedirect = func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse }
	return c
}

func (c client) with(header, value string) client {
	c.headers = c.headers.Clone()
	c.headers.Set(header, value)
	return c
}

type answer struct {
	status int
	header http.Header
	body   string
}

func (c client) call(method, path, body string) answer {
	c.t.Helper()
	request := testkit.Must(http.NewRequestWithContext(c.t.Context(), method, c.url+path, strings.NewReader(body)))(c.t)
	request.Header, request.Host = c.headers.Clone(), c.headers.Get("Host")
	response, err := c.http.Do(request)
	if err != nil {
		c.t.Fatal(err)
	}
	defer response.Body.Close()
	return answer{response.StatusCode, response.Header, string(testkit.Must(io.ReadAll(response.Body))(c.t))}
}

func (c client) expect(status int, method, path, body string) answer {
	c.t.Helper()
	a := c.call(method, path, body)
	if a.status != status {
		c.t.Fatalf("%s %s answered %d, want %d: %.300s", method, path, a.status, status, a.body)
	}
	return a
}

func decode[T any](t *testing.T, a answer) (value T) {
	t.Helper()
	testkit.Must(0, json.Unmarshal([]byte(a.body), &value))(t)
	return value
}

// start returns the new run's path in the API.
func (c client) start(spec string) string {
	c.t.Helper()
	created := decode[map[string]string](c.t, c.expect(201, "POST", "/api/runs", spec))
	if created["token"] == "" {
		c.t.Fatal("no token")
	}
	return "/api/runs/" + created["id"]
}

func (c client) describe(path string) runDescription {
	c.t.Helper()
	return decode[runDescription](c.t, c.expect(200, "GET", path, ""))
}

func (c client) finish(path string) runDescription {
	c.t.Helper()
	testkit.Eventually(c.t, "the run is done", func() bool { return c.describe(path).State == runs.Done })
	return c.describe(path)
}

// dial returns nil and the status if the server refuses.
func (c client) dial(path string) (*websocket.Conn, int) {
	conn, response, err := websocket.DefaultDialer.Dial(strings.Replace(c.url, "http", "ws", 1)+path, c.headers)
	if response == nil {
		c.t.Fatal(err)
	}
	defer response.Body.Close()
	if conn != nil {
		c.t.Cleanup(func() { _ = conn.Close() })
	}
	return conn, response.StatusCode
}

const (
	quickSpec = `{"dataset": "ripley", "samplers": [{"name": "mgrad"}, {"name": "ellipt"}], "burn_in": 100, "draws": 100}`
	slowSpec  = `{"dataset": "ripley", "samplers": [{"name": "mgrad"}], "pace": 20}`
)

func TestARunsLifeThroughTheAPI(t *testing.T) {
	c := newClient(t)
	c.expect(200, "GET", "/healthz", "")
	path := c.start(slowSpec)
	paused := decode[runDescription](t, c.expect(200, "POST", path+"/pause", ""))
	stepped := decode[runDescription](t, c.expect(200, "POST", path+"/step", ""))
	if paused.State != runs.Paused || paused.Result != nil || stepped.Iterations != paused.Iterations+1 {
		t.Errorf("paused: %+v; stepped: %+v", paused, stepped)
	}
	c.expect(400, "POST", path+"/pace", `{"pace": -1}`)
	c.expect(200, "POST", path+"/pace", `{"pace": 30}`)
	c.expect(200, "POST", path+"/resume", "")
	if d := decode[runDescription](t, c.expect(200, "POST", path+"/stop", "")); d.State != runs.Stopped || d.Pace != 30 || d.Result == nil {
		t.Errorf("stopped: %+v", d)
	}
	c.expect(204, "DELETE", path, "")
	c.expect(404, "GET", path, "")
	c.expect(404, "GET", strings.TrimPrefix(path, "/api"), "")
}

func TestAResultHasItsFieldsAndNullForWhatIsUndefined(t *testing.T) {
	c := newClient(t)
	path := c.start(quickSpec)
	c.finish(path)
	result := decode[struct{ Result map[string]any }](t, c.expect(200, "GET", path, "")).Result
	mgrad, ellipt := result["samplers"].([]any)[0].(map[string]any), result["samplers"].([]any)[1].(map[string]any)
	for field := range strings.FieldsSeq("delta acceptance seconds ess_min ess_median ess_max min_ess_per_second rhat_max") {
		if v, ok := mgrad[field].(float64); !ok || v <= 0 {
			t.Errorf("%s is %v", field, mgrad[field])
		}
	}
	if delta, present := ellipt["delta"]; !present || delta != nil || len(mgrad["mean"].([]any)) != 250 || result["n"] != 250.0 {
		t.Errorf("ellipt's δ is %v, n is %v", delta, result["n"])
	}
}

func TestBadInputIsRefusedWithItsCause(t *testing.T) {
	c := newClient(t)
	for spec, cause := range map[string]string{
		`{"dataset": "iris", "samplers": [{"name": "mgrad"}]}`: "is not one of regression-1,",
		`{"dataset": "pima", "samplers": [], "x": 1}`:          "unknown field",
		``: "not valid JSON",
	} {
		if got := decode[map[string]string](t, c.expect(400, "POST", "/api/runs", spec))["error"]; !strings.Contains(got, cause) {
			t.Errorf("%s: got %q", spec, got)
		}
	}
	c.expect(413, "POST", "/api/runs", strings.Repeat(" ", maxBody+1))

	typed := url.Values{"dataset": {"pima"}, "sampler": {"pcn"}, "target.pcn": {`"><script>`}}
	page := c.with("Content-Type", "application/x-www-form-urlencoded").expect(400, "POST", "/runs", typed.Encode()).body
	if !strings.Contains(page, `value="&#34;&gt;&lt;script&gt;"`) || strings.Contains(page, `"><script>`) {
		t.Error("the form lost what was typed, or let it loose as markup")
	}
}

func TestAnotherSiteCanNeitherDriveNorRead(t *testing.T) {
	c := newClient(t)
	path := c.start(slowSpec)
	foreign := c.with("Origin", "https://elsewhere.example")
	foreign.expect(403, "POST", "/api/runs", quickSpec)
	foreign.expect(403, "POST", "/runs", "")
	foreign.expect(403, "DELETE", path, "")
	c.with("Sec-Fetch-Site", "same-site").expect(403, "POST", path+"/stop", "")
	c.with("Host", "elsewhere.example").expect(403, "GET", path, "")
	if _, status := foreign.dial(path + "/ws"); status != 403 {
		t.Errorf("a foreign websocket got %d", status)
	}
	if _, status := c.with("Origin", c.url).dial(path + "/ws"); status != 101 {
		t.Errorf("our own websocket got %d", status)
	}
}

func TestFramesStaySmallAndAStalledSocketHoldsNothingUp(t *testing.T) {
	c := newClient(t)
	frameSize := func(draws string) int {
		path := c.start(`{"dataset": "regression-1", "samplers": [{"name": "mgrad"}], "burn_in": 2000, "draws": ` + draws + `}`)
		stalled, _ := c.dial(path + "/ws")
		testkit.Must(0, stalled.WriteJSON(message{Drawn: true}))(t)
		testkit.Eventually(t, "the chain ends", func() bool {
			d := c.describe(path)
			return d.Iterations == d.TotalIterations
		})
		late, _ := c.dial(path + "/ws")
		_, frame, err := late.ReadMessage()
		if err != nil || !json.Valid(frame) || !strings.Contains(string(frame), `"shrinkage"`) {
			t.Fatalf("a late visitor got %.200s, %v", frame, err)
		}
		c.expect(204, "DELETE", path, "")
		return len(frame)
	}
	if short, long := frameSize("2000"), frameSize("200000"); long > short*5/4 {
		t.Errorf("a frame grew from %d to %d bytes", short, long)
	}
}
