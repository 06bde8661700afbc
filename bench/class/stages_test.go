package class

import (
	"bytes"
	"fmt"
	"os"
	"slices"
	"sync"
	"testing"
	"time"

	"github.com/gorilla/websocket"

	"gradlab/internal/testkit"
	"gradlab/internal/viz"
)

const stageSeconds = 60

// watchStage does what a stage's page does on a laptop, which has every plot in view. It replays a race of its own when
// that ends. It returns the frames a second that moved a plot, and the longest wait for one.
func watchStage(b *testing.B, c testkit.Client, query string, until time.Time) (rate float64, longest time.Duration) {
	for _, plot := range viz.StagePlots {
		query += "&plot=" + plot.Name
	}
	conn, status := c.Dial("/api/stage/ws?" + query)
	if conn == nil {
		b.Errorf("a stage got %d", status)
		return 0, 0
	}
	defer func() { _ = conn.Close() }()
	began, frames, replays := time.Now(), 0, 0
	last := began
	_ = conn.SetReadDeadline(until) // if that fails, so does the next read
	for conn.WriteJSON(map[string]bool{"drawn": true}) == nil {
		_, frame, err := conn.ReadMessage()
		if err != nil {
			break
		}
		head, _, _ := bytes.Cut(frame, []byte(`,"slots":`))
		if !bytes.Contains(head, []byte(`"problem":""`)) {
			b.Errorf("a stage has %s", head)
		}
		if !bytes.HasSuffix(frame, []byte(`"figures":{}}`)) {
			frames, longest, last = frames+1, max(longest, time.Since(last)), time.Now()
		}
		if bytes.Contains(head, []byte(`"finished":true`)) && bytes.Contains(head, fmt.Appendf(nil, `"race":%d,`, replays+1)) {
			replays++
			_ = conn.WriteJSON(map[string]string{"view": fmt.Sprint(query, "&replays=", replays)}) // as above
		}
	}
	return float64(frames) / until.Sub(began).Seconds(), max(longest, until.Sub(last))
}

func drain(conn *websocket.Conn) {
	for {
		if _, _, err := conn.ReadMessage(); err != nil {
			return
		}
	}
}

// BenchmarkClassOnStages has 100 students who arrive over four seconds, and watch for a minute.
func BenchmarkClassOnStages(b *testing.B) {
	for _, kind := range []struct {
		name  string
		query func(seat int) string
	}{
		{"following", func(seat int) string { return fmt.Sprint("follow=teachers&tab=", seat) }},
		{"own", func(seat int) string { return fmt.Sprint("seed=", seat+2, "&tab=", seat) }},
	} {
		b.Run(kind.name, func(b *testing.B) {
			for b.Loop() {
				server := launchServer(b, "--classroom", "--join-code", joinCode)
				teacher := server.Client().With("Authorization", "Bearer "+server.Await(`/teacher\?key=(\w+)\s`))
				students, until := enrol(server, 100), time.Now().Add(stageSeconds*time.Second)
				rates, waits := make([]float64, len(students)), make([]time.Duration, len(students))
				var watching sync.WaitGroup
				var teachers float64
				watching.Go(func() { teachers, _ = watchStage(b, teacher, "tab=teachers", until) })
				for seat, c := range students {
					watching.Go(func() {
						time.Sleep(time.Duration(seat) * 4 * time.Second / time.Duration(len(students)))
						if news, _ := c.Dial("/api/class/ws"); news != nil {
							go drain(news)
						}
						rates[seat], waits[seat] = watchStage(b, c, kind.query(seat), until)
					})
				}
				watching.Wait()
				b.ReportMetric(median(rates), "frames/s-median")
				b.ReportMetric(slices.Min(rates), "frames/s-least")
				b.ReportMetric(teachers, "frames/s-teacher")
				b.ReportMetric(slices.Max(waits).Seconds(), "s-longest-wait")
				b.ReportMetric(server.vitals().peak, "MiB-peak")
				server.End(os.Interrupt)
			}
		})
	}
}
