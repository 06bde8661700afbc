package server

import (
	"context"
	"fmt"
	"math/rand/v2"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/gorilla/websocket"

	"gradlab/internal/num"
	"gradlab/internal/testkit"
	"gradlab/internal/watch"
)

// watchedFile has a header, and returns a function that adds so many rows.
func watchedFile(t testing.TB, variables int) (testkit.Client, func(rows int)) {
	file := testkit.Must(os.Create(filepath.Join(t.TempDir(), "a&b.csv")))(t)
	watcher, ended := watch.New([]string{file.Name()}, 1<<30), make(chan error)
	ctx, stop := context.WithCancel(context.Background())
	go func() { ended <- watcher.Run(ctx) }()
	dashboard := NewWatch(watcher)
	web := httptest.NewServer(dashboard)
	t.Cleanup(func() {
		stop()
		testkit.Must(0, <-ended)(t)
		dashboard.Close()
		web.Close()
		testkit.Must(0, file.Close())(t)
	})
	text, random := []byte("<b>mu"), rand.New(rand.NewPCG(1, 2))
	for v := 1; v < variables; v++ {
		text = fmt.Appendf(text, ",x.%d", v)
	}
	testkit.Must(file.Write(append(text, '\n')))(t)
	return testkit.NewClient(t, web.URL), func(rows int) {
		text = text[:0]
		for range rows {
			for range variables {
				text = fmt.Appendf(text, "%.3f,", random.NormFloat64())
			}
			text[len(text)-1] = '\n'
		}
		testkit.Must(file.Write(text))(t)
	}
}

func awaitInFrame(t testing.TB, conn *websocket.Conn, text string) {
	testkit.Must(0, conn.SetReadDeadline(time.Now().Add(3*time.Minute)))(t)
	for {
		if _, frame, err := conn.ReadMessage(); err != nil {
			t.Fatalf("no frame had %q: %v", text, err)
		} else if strings.Contains(string(frame), text) {
			return
		}
	}
}

func TestWatchServesItsPageFramesFiguresAndJSONToThisMachineAlone(t *testing.T) {
	c, add := watchedFile(t, 3)
	conn, _ := c.Dial("/api/watch/ws")
	add(150)
	awaitInFrame(t, conn, "From 150 draws.")

	report := testkit.Decode[watch.Report](t, c.Expect(200, "GET", "/api/watch?find=x&limit=1", ""))
	if report.Draws != 150 || len(report.Variables) != 1 || !strings.HasPrefix(report.Variables[0].Variable, "x.") || report.Chains[0].Draws != 150 {
		t.Errorf("%+v", report)
	}
	page := c.Expect(200, "GET", "/?variable=<b>mu", "").Body
	if testkit.ExpectText(t, "the page", page, "&lt;b&gt;mu", "a&amp;b.csv"); strings.Contains(page, "<b>") || strings.Contains(page, `href="/runs"`) {
		t.Errorf("the page is %s", page)
	}
	testkit.ExpectText(t, "the figure", c.Expect(200, "GET", "/api/watch/figures/trace.svg?variable=x.2", "").Body, "<svg")
	c.Expect(400, "GET", "/api/watch?limit=-1", "")
	c.Expect(404, "GET", "/runs", "")
	c.With("Host", "elsewhere.test").Expect(403, "GET", "/api/watch", "")
}

// BenchmarkWatchLatency is the time from writing a line to the frame that counts it. Each is written just after a
// frame, which is the worst moment.
func BenchmarkWatchLatency(b *testing.B) {
	for _, size := range []struct{ variables, rows int }{{10, 1000}, {10, 100_000}, {10_000, 500}} {
		b.Run(fmt.Sprintf("%d variables, %d rows", size.variables, size.rows), func(b *testing.B) {
			c, add := watchedFile(b, size.variables)
			conn, _ := c.Dial("/api/watch/ws")
			add(size.rows)
			awaitInFrame(b, conn, "From "+num.Count(size.rows))
			rows, slowest := size.rows, time.Duration(0)
			for b.Loop() {
				add(1)
				rows++
				began := time.Now()
				awaitInFrame(b, conn, fmt.Sprintf("up to %d,", rows))
				slowest = max(slowest, time.Since(began))
			}
			b.ReportMetric(float64(slowest.Milliseconds()), "slowest-ms")
		})
	}
}
