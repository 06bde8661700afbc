package server

import (
	"fmt"
	"strings"
	"testing"

	"gradlab/internal/account"
	"gradlab/internal/testkit"
)

func TestQuotasAnswer429WithAReasonAndAWaitingRunHasItsPlace(t *testing.T) {
	s := newClass(t)
	student, quota := s.Join(joinCode), account.StudentQuota
	refused := func(reason, method, path, body string) {
		t.Helper()
		if a := student.Expect(429, method, path, body); !strings.Contains(a.Body, reason) || a.Header.Get("Retry-After") == "" && strings.HasPrefix(path, "/api") {
			t.Errorf("%s %s: %.300s", method, path, a.Body)
		}
	}
	refused("MiB of memory", "POST", "/api/runs", `{"dataset": "ripley", "samplers": [{"name": "pcn"}], "chains": 8, "burn_in": 5000000}`)
	refused("MiB of disk", "POST", "/api/runs", `{"dataset": "pima", "samplers": [{"name": "pcn"}, {"name": "pcnl"}, {"name": "mgrad"}], "draws": 400000}`)

	var paths []string
	for range quota.Runs {
		paths = append(paths, student.Start(slowSpec))
	}
	refused("of your runs at once", "POST", "/api/runs", slowSpec)
	refused("of your runs at once", "POST", "/runs", "dataset=ripley&sampler=pcn")
	last := paths[len(paths)-1]
	if run := student.Describe(last); run.State != "queued" || run.Place != quota.Runs-4 {
		t.Errorf("with four slots, the last run is %s at place %d", run.State, run.Place)
	}
	for _, other := range []testkit.Client{s.Join(joinCode), s.teacher()} {
		if state := other.Describe(other.Start(slowSpec)).State; state != "running" {
			t.Errorf("somebody else's run is %s", state)
		}
	}

	for range quota.Sockets {
		socket, _ := student.Dial(last + "/ws")
		if _, frame, err := socket.ReadMessage(); !strings.Contains(string(frame), fmt.Sprintf(`"place":%d`, quota.Runs-4)) {
			t.Fatalf("the frame is %.200s, %v", frame, err)
		}
	}
	refused("live views", "GET", last+"/ws", "")
	student.Expect(204, "DELETE", last, "")
	testkit.Eventually(t, "the sockets are given back", func() bool { return student.Call("GET", paths[0]+"/ws", "").Status == 400 })
	student.Start(slowSpec)

	for i := range quota.Datasets {
		student.Upload(fmt.Sprint(someRows, i, ",1\n"))
	}
	refused("data sets that the quota allows", "POST", "/api/data", someRows)
	refused("quota of 5 MB", "POST", "/api/data", strings.Repeat("1", quota.FileBytes+1<<17))
}
