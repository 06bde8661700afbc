package class

import (
	"context"
	"flag"
	"fmt"
	"net/url"
	"os"
	"slices"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/gorilla/websocket"

	"gradlab/internal/form"
	"gradlab/internal/testkit"
)

var (
	soak          = flag.Duration("soak", 15*time.Minute, "the length of BenchmarkSoak")
	heavyStudents = flag.Int("heavy", 10, "the students in BenchmarkClass who send the costliest requests")
)

const joinCode = "BENCH-CLASS"

// lecture is a number of students who each start a run, watch it on two sockets, and open a page every two seconds.
// Every tenth socket is never read. Any refusal fails the benchmark.
type lecture struct {
	b       *testing.B
	frames  atomic.Int64
	mu      sync.Mutex
	pages   []float64
	started time.Time
}

func (l *lecture) request(c testkit.Client, status int, method, path, body string) testkit.Answer {
	began := time.Now()
	a := c.Expect(status, method, path, body)
	l.mu.Lock()
	defer l.mu.Unlock()
	l.pages = append(l.pages, time.Since(began).Seconds()*1000)
	if method == "POST" {
		l.started = time.Now()
	}
	return a
}

func (l *lecture) read(conn *websocket.Conn) {
	for conn.WriteJSON(map[string]bool{"drawn": true}) == nil {
		if _, _, err := conn.ReadMessage(); err != nil {
			return
		}
		l.frames.Add(1)
	}
}

func (l *lecture) attend(over context.Context, c testkit.Client, seat int, fields url.Values) (path string) {
	path = l.request(c, 303, "POST", "/runs", fields.Encode()).Header.Get("Location")
	l.request(c, 200, "GET", path, "")
	for socket := 2 * seat; socket < 2*seat+2; socket++ {
		conn, status := c.Dial("/api" + path + "/ws")
		if conn == nil {
			l.b.Fatalf("a socket got %d", status)
		}
		context.AfterFunc(over, func() { _ = conn.Close() })
		if socket%10 != 0 {
			go l.read(conn)
		}
	}
	pages := []string{"/", "/runs", path, "/lessons", "/data"}
	for turn := seat; ; turn++ {
		time.Sleep(2 * time.Second)
		l.request(c, 200, "GET", pages[turn%len(pages)], "")
		switch run := testkit.Decode[testkit.Description](l.b, l.request(c, 200, "GET", "/api"+path, "")); run.State {
		case "done":
			return path
		case "failed":
			l.b.Fatal(run.Error)
		}
	}
}

// hold spreads the starts over four seconds, and returns the runs' pages once all are done.
func (l *lecture) hold(students []testkit.Client, fields func(seat int) url.Values) []string {
	over, end := context.WithCancel(l.b.Context())
	defer end()
	var attending sync.WaitGroup
	paths := make([]string, len(students))
	for seat, c := range students {
		attending.Go(func() {
			time.Sleep(time.Duration(seat) * 4 * time.Second / time.Duration(len(students)))
			defer c.HTTP.CloseIdleConnections()
			paths[seat] = l.attend(over, c, seat, fields(seat))
		})
	}
	attending.Wait()
	if l.b.Failed() {
		l.b.FailNow()
	}
	return paths
}

func (l *lecture) percentile(p int) float64 {
	return slices.Sorted(slices.Values(l.pages))[(len(l.pages)-1)*p/100]
}

func enrol(server *process, count int) (students []testkit.Client) {
	for range count {
		students = append(students, server.Client().Join(joinCode))
	}
	return students
}

// settled returns the vitals of a server that its students have left.
func settled(server *process, students []testkit.Client) vitals {
	for _, c := range students {
		c.HTTP.CloseIdleConnections()
	}
	time.Sleep(3 * time.Second)
	return server.vitals()
}

// inBackground returns functions that end the work, and wait for it.
func inBackground(b *testing.B, work func(context.Context)) (end, wait func()) {
	ctx, end := context.WithCancel(b.Context())
	var working sync.WaitGroup
	working.Go(func() { work(ctx) })
	return end, working.Wait
}

// BenchmarkClass has 100 students, of whom ten send the costliest requests. Times to answer are the others'.
func BenchmarkClass(b *testing.B) {
	for b.Loop() {
		server := launchServer(b, "--classroom", "--join-code", joinCode)
		students := enrol(server, 100)
		ordinary := students[*heavyStudents:]
		slowest, workHeavily := readyHeavy(b, server, students[:*heavyStudents])
		before, l, began := settled(server, students), &lecture{b: b}, time.Now()
		end, wait := inBackground(b, workHeavily)
		l.hold(ordinary, func(int) url.Values { return form.Default() })
		seconds := time.Since(began).Seconds()
		end()
		wait()
		after := settled(server, students)

		// Ctrl-C comes in the midst of everything.
		end, wait = inBackground(b, workHeavily)
		for _, c := range ordinary {
			c.Expect(303, "POST", "/runs", form.Default().Encode())
		}
		time.Sleep(5 * time.Second)
		end()
		interrupted := time.Now()
		server.End(os.Interrupt)
		slowest["ms-to-interrupt"] = time.Since(interrupted).Seconds() * 1000
		wait()

		for name, milliseconds := range slowest {
			b.ReportMetric(milliseconds, name)
		}
		b.ReportMetric(l.started.Sub(began).Seconds(), "s-to-start-all")
		b.ReportMetric(seconds, "s-to-finish-all")
		b.ReportMetric(float64(len(l.pages)), "requests")
		b.ReportMetric(l.percentile(50), "ms-p50")
		b.ReportMetric(l.percentile(99), "ms-p99")
		b.ReportMetric(float64(l.frames.Load())/seconds/(1.8*float64(len(ordinary))), "frames/s/socket")
		b.ReportMetric(after.peak, "MiB-peak")
		b.ReportMetric(float64(after.goroutines-before.goroutines), "goroutines-left")
	}
}

// BenchmarkSoak holds lectures of 20 new students each. The runs pile up in the store, but for the large ones.
func BenchmarkSoak(b *testing.B) {
	fields := func(seat int) url.Values {
		if seat%10 == 0 {
			return form.Default()
		}
		dataset := []string{"motorcycle", "ripley", "heart"}[seat%3]
		return form.WithDefaults(url.Values{"dataset": {dataset}, "burn_in": {"500"}, "draws": {"500"}, "lengthscale": {fmt.Sprint(1 + float64(time.Now().UnixMilli()%1000)/1000)}})
	}
	for b.Loop() {
		server := launchServer(b, "--classroom", "--join-code", joinCode)
		var heap, resident []float64
		runs := 0
		for began := time.Now(); time.Since(began) < *soak; {
			students := enrol(server, 20)
			for seat, path := range (&lecture{b: b}).hold(students, fields) {
				runs++
				if seat%10 == 0 {
					students[seat].Expect(204, "DELETE", "/api"+path, "")
				}
			}
			v := settled(server, students)
			heap, resident = append(heap, v.heap), append(resident, v.resident)
			fmt.Printf("%4.0f s: %4d runs, %d goroutines, %.0f MiB live, %.0f MiB resident\n", time.Since(began).Seconds(), runs, v.goroutines, v.heap, v.resident)
		}
		// The first third is left out, since the caches fill in it.
		for name, series := range map[string][]float64{"live": heap, "resident": resident} {
			third := max(1, len(series)/3)
			b.ReportMetric(median(series[len(series)-third:])/median(series[max(0, len(series)-2*third):][:third]), name+"-last/middle-third")
		}
	}
}

func median(values []float64) float64 { return slices.Sorted(slices.Values(values))[len(values)/2] }
