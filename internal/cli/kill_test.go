package cli

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"gradlab/internal/testkit"
)

var killedLabels = []string{"mgrad", "ellipt", "agrad-z-joint"}

func killedSpec(dataset string, pace int) string {
	return fmt.Sprintf(`{"dataset": %q, "samplers": [{"name": "mgrad"}, {"name": "ellipt"}, {"name": "agrad-z-joint"}],
		"chains": 2, "burn_in": 150, "draws": 250, "pace": %d}`, dataset, pace)
}

// promise is what the server has acknowledged about a run. A request that was cut off leaves its subject in doubt.
type promise struct {
	path, name, result string
	iterations         int
	paused, deleted    bool
}

// user keeps the server busy, and remembers what it was told.
type user struct {
	random         *rand.Rand
	dataset        string
	runs           []*promise
	datasets       []string
	inDoubt        *promise
	acknowledgings int
}

// act returns false once the server is gone.
func (u *user) act(c testkit.Client) bool {
	p := u.runs[u.random.IntN(len(u.runs))]
	method, path, body, record := "GET", p.path, "", func(a testkit.Answer) {
		if run := testkit.Decode[testkit.Description](c.T, a); run.State == "done" {
			p.result = string(run.Result)
		}
	}
	switch choice := u.random.IntN(20); {
	case choice == 0:
		method, path, body = "POST", "/api/runs", killedSpec(u.dataset, []int{0, 100, 300}[u.random.IntN(3)])
		record = func(a testkit.Answer) { u.runs = append(u.runs, &promise{path: a.Header.Get("Location")}) }
	case choice == 1:
		method, path, body = "POST", "/api/data", fmt.Sprint("x,y\n1,0.5\n2,3\n3,", u.random.Float64())
		record = func(a testkit.Answer) {
			u.datasets = append(u.datasets, testkit.Decode[struct{ Dataset string }](c.T, a).Dataset)
		}
	case p.deleted:
		return true
	case choice == 2 && p != u.runs[0] && u.random.IntN(2) == 0:
		method, record = "DELETE", func(testkit.Answer) { p.deleted = true }
	case choice < 5:
		name := fmt.Sprint(u.random.Int())
		method, body, record = "PATCH", `{"name": "`+name+`"}`, func(testkit.Answer) { p.name = name }
	case choice < 9:
		method, path, record = "POST", path+"/pause", func(a testkit.Answer) {
			run := testkit.Decode[testkit.Description](c.T, a)
			p.paused, p.iterations = run.State == "paused" && run.Iterations < run.Total, run.Iterations
		}
	case choice < 17:
		method, path, record = "POST", path+"/resume", func(testkit.Answer) { p.paused = false }
	}
	a, err := c.Try(method, path, body)
	if err != nil {
		if method != "GET" && strings.HasPrefix(path, p.path) {
			u.inDoubt = p
		}
		return false
	} else if a.Status >= 300 {
		c.T.Fatalf("%s %s answered %d: %s", method, path, a.Status, a.Body)
	}
	record(a)
	u.acknowledgings++
	time.Sleep(2 * time.Millisecond)
	return true
}

func (u *user) check(c testkit.Client) {
	for _, p := range u.runs {
		a := c.Call("GET", p.path, "")
		run := testkit.Decode[testkit.Description](c.T, a)
		if p == u.inDoubt {
			p.name, p.paused, p.deleted = run.Name, run.State == "paused" && run.Iterations < run.Total, a.Status == 404
			if p.paused && run.Iterations > p.iterations {
				p.iterations = run.Iterations
			}
		}
		if p.deleted != (a.Status == 404) || !p.deleted && (run.Name != p.name || run.Iterations < p.iterations || run.Error != "" ||
			p.paused && (run.State != "paused" || run.Iterations != p.iterations) || p.result != "" && p.result != string(run.Result)) {
			c.T.Fatalf("promised %.300v, but found %d %.300s", fmt.Sprintf("%+v", *p), a.Status, a.Body)
		}
	}
	u.inDoubt = nil
	page := c.Expect(200, "GET", "/data", "").Body
	for _, name := range u.datasets {
		if !strings.Contains(page, name) {
			c.T.Fatalf("%s is lost", name)
		}
	}
}

func TestKillsLoseNothing(t *testing.T) {
	t.Parallel()
	kills, moments := testkit.Size(5, 20), rand.New(rand.NewPCG(1, 1))
	if testing.Short() {
		kills = 2
	}
	dir := t.TempDir()
	server := launchServer(t, dir)
	c := server.Client()
	u := &user{random: rand.New(rand.NewPCG(2, 2)), dataset: c.Upload("x,y\n1,no\n2,no\n3,yes\n4,no\n5,yes\n6,yes\n7,yes\n")}
	u.runs = []*promise{{path: c.Start(killedSpec(u.dataset, 0))}}
	want := drawsOf(c, u.runs[0].path, killedLabels...)
	untouched := c.Start(killedSpec(u.dataset, 20)) // only its checkpoints carry it on

	for kill := range kills {
		moment := time.Duration(moments.IntN(250)) * time.Millisecond
		if kill%5 == 1 {
			moment += 900 * time.Millisecond // about when checkpoints are written
		}
		doomed := server
		time.AfterFunc(moment, func() { doomed.End(os.Kill) })
		for u.act(c) { // until the server is gone
		}
		doomed.Exit()
		if kill%5 == 4 { // and once more while it starts
			starting := launchServer(t, dir)
			time.Sleep(time.Duration(moments.IntN(60)) * time.Millisecond)
			starting.End(os.Kill)
		}
		server = launchServer(t, dir)
		c = server.Client()
		u.check(c)
	}

	t.Logf("%d runs and %d acknowledged requests", len(u.runs), u.acknowledgings)
	c.Until(untouched, "a run goes on by itself", func(r testkit.Description) bool {
		return r.Iterations > 0 && (r.State != "paused" || strings.Contains(r.Reason, "no further"))
	})
	u.runs = slices.DeleteFunc(append(u.runs, &promise{path: untouched}), func(p *promise) bool { return p.deleted })
	for _, p := range u.runs {
		c.Expect(200, "POST", p.path+"/pace", `{"pace": 0}`)
		if c.Describe(p.path).State == "paused" {
			c.Expect(200, "POST", p.path+"/resume", "")
		}
		if drawsOf(c, p.path, killedLabels...) != want {
			t.Errorf("%s ended with other draws", p.path)
		}
	}
	if files := testkit.Must(os.ReadDir(filepath.Join(dir, "draws")))(t); len(files) > len(u.runs)+kills {
		t.Errorf("%d files of draws for %d runs", len(files), len(u.runs))
	}
}
