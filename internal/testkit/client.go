package testkit

import (
	"encoding/json"
	"io"
	"net/http"
	"net/http/cookiejar"
	"strings"
	"testing"

	"github.com/gorilla/websocket"
)

// Client calls a test's server, with the same headers each time. It follows no redirect.
type Client struct {
	T       testing.TB
	URL     string
	HTTP    http.Client
	headers http.Header
}

// NewClient returns one that keeps no cookies.
func NewClient(t testing.TB, url string) Client {
	transport := &http.Transport{}
	t.Cleanup(transport.CloseIdleConnections)
	stay := func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse }
	return Client{t, url, http.Client{Transport: transport, CheckRedirect: stay}, http.Header{}}
}

// With returns a client that sends one more header.
func (c Client) With(header, value string) Client {
	c.headers = c.headers.Clone()
	c.headers.Set(header, value)
	return c
}

// Browser returns a client with its own cookies, which posts forms.
func (c Client) Browser() Client {
	c.HTTP.Jar = Must(cookiejar.New(nil))(c.T)
	return c.With("Content-Type", "application/x-www-form-urlencoded")
}

// Join returns a browser that has entered a class's code.
func (c Client) Join(code string) Client {
	c.T.Helper()
	c = c.Browser()
	c.Expect(http.StatusSeeOther, "POST", "/join", "code="+code)
	return c
}

// Answer is a whole response.
type Answer struct {
	Status int
	Header http.Header
	Body   string
}

// Try is Call for a server that may be gone.
func (c Client) Try(method, path, body string) (Answer, error) {
	request, err := http.NewRequestWithContext(c.T.Context(), method, c.URL+path, strings.NewReader(body))
	if err != nil {
		return Answer{}, err
	}
	request.Header, request.Host = c.headers.Clone(), c.headers.Get("Host")
	response, err := c.HTTP.Do(request)
	if err != nil {
		return Answer{}, err
	}
	defer response.Body.Close()
	content, err := io.ReadAll(response.Body)
	return Answer{response.StatusCode, response.Header, string(content)}, err
}

// Call makes a request.
func (c Client) Call(method, path, body string) Answer {
	c.T.Helper()
	return Must(c.Try(method, path, body))(c.T)
}

// Expect makes a request that must get a status.
func (c Client) Expect(status int, method, path, body string) Answer {
	c.T.Helper()
	a := c.Call(method, path, body)
	if a.Status != status {
		c.T.Fatalf("%s %s answered %d, want %d: %.300s", method, path, a.Status, status, a.Body)
	}
	return a
}

// Decode reads an answer's JSON.
func Decode[T any](t testing.TB, a Answer) (value T) {
	t.Helper()
	Must(0, json.Unmarshal([]byte(a.Body), &value))(t)
	return value
}

// Start returns a new run's path in the API.
func (c Client) Start(spec string) string {
	c.T.Helper()
	return c.Expect(http.StatusCreated, "POST", "/api/runs", spec).Header.Get("Location")
}

// Upload returns a new data set's name.
func (c Client) Upload(table string) string {
	c.T.Helper()
	return Decode[struct{ Dataset string }](c.T, c.Expect(http.StatusCreated, "POST", "/api/data", table)).Dataset
}

// Description is what the API says of a run.
type Description struct {
	Name, State, Error, Reason string
	Place, Iterations          int
	Total                      int  `json:"total_iterations"`
	NoWorkers                  bool `json:"no_workers"`
	Pace                       float64
	Result                     json.RawMessage
}

// Describe returns a run as it is now.
func (c Client) Describe(path string) Description {
	c.T.Helper()
	return Decode[Description](c.T, c.Expect(http.StatusOK, "GET", path, ""))
}

// Until waits for a run to meet a condition.
func (c Client) Until(path, what string, condition func(Description) bool) (run Description) {
	c.T.Helper()
	Eventually(c.T, what, func() bool {
		run = c.Describe(path)
		return condition(run)
	})
	return run
}

// Finish waits for a run to be done.
func (c Client) Finish(path string) Description {
	c.T.Helper()
	run := c.Until(path, "the run ends", func(r Description) bool { return r.State == "done" || r.State == "failed" })
	if run.State != "done" {
		c.T.Fatalf("the run failed: %s", run.Error)
	}
	return run
}

// Dial opens a websocket. It returns nil and the status if the server refuses.
func (c Client) Dial(path string) (*websocket.Conn, int) {
	dialer := websocket.Dialer{Jar: c.HTTP.Jar, TLSClientConfig: c.HTTP.Transport.(*http.Transport).TLSClientConfig}
	conn, response, err := dialer.Dial(strings.Replace(c.URL, "http", "ws", 1)+path, c.headers)
	if response == nil {
		c.T.Fatal(err)
	}
	defer response.Body.Close()
	if conn != nil {
		c.T.Cleanup(func() { _ = conn.Close() })
	}
	return conn, response.StatusCode
}
