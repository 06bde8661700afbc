//go:build linux

package site

import (
	"net/http"
	"net/http/httptest"
	"net/http/httputil"
	"net/url"
	"os"
	"slices"
	"sync"
	"testing"
	"time"

	"golang.org/x/time/rate"

	"gradlab/e2e/browser"
	"gradlab/internal/testkit"
)

const (
	bytesPerSecond = 10e6 / 8
	roundTrip      = 40 * time.Millisecond
	burstBytes     = 8 << 10
	root           = "/course"
)

// slowLine stands before a plain host. Chromium's own throttling would miss what workers fetch.
type slowLine struct {
	browser.Place
	limit *rate.Limiter

	mu   sync.Mutex
	sent []burst
}

type burst struct {
	at    time.Time
	bytes int
}

// newSlowLine is a new origin, of which the browser has nothing.
func newSlowLine(b *testing.B) *slowLine {
	host := testkit.Must(url.Parse(browser.NewHost(b, os.DirFS(*folder), root).URL))(b)
	proxy := httputil.NewSingleHostReverseProxy(&url.URL{Scheme: host.Scheme, Host: host.Host})
	proxy.ErrorHandler = func(http.ResponseWriter, *http.Request, error) {} // the page has been left
	line := &slowLine{limit: rate.NewLimiter(bytesPerSecond, burstBytes)}
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		time.Sleep(roundTrip)
		proxy.ServeHTTP(slowWriter{w, line}, r)
	}))
	b.Cleanup(server.Close)
	line.Place = browser.Place{URL: server.URL + root, IsSite: true}
	return line
}

// megabytesBy counts what had been sent by some time.
func (l *slowLine) megabytesBy(end time.Time) (total float64) {
	l.mu.Lock()
	defer l.mu.Unlock()
	for _, sent := range l.sent {
		if !sent.at.After(end) {
			total += float64(sent.bytes) / 1e6
		}
	}
	return total
}

type slowWriter struct {
	http.ResponseWriter
	line *slowLine
}

func (w slowWriter) Write(content []byte) (int, error) {
	for piece := range slices.Chunk(content, burstBytes) {
		time.Sleep(w.line.limit.ReserveN(time.Now(), len(piece)).Delay())
		if _, err := w.ResponseWriter.Write(piece); err != nil {
			return 0, err
		}
		w.line.mu.Lock()
		w.line.sent = append(w.line.sent, burst{time.Now(), len(piece)})
		w.line.mu.Unlock()
	}
	return len(content), nil
}
