package server

import (
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"gradlab/internal/store"
	"gradlab/internal/testkit"
)

func TestADamagedFileOfDrawsIsNamedAndTheRestGoesOn(t *testing.T) {
	const firstWithChecksums = 4
	rewritten := func(change func([]byte) []byte) func(string) error {
		return func(file string) error { return os.WriteFile(file, change(testkit.Must(os.ReadFile(file))(t)), 0o600) }
	}
	for _, c := range []struct {
		name  string
		since int
		harm  func(file string) error
	}{
		{"missing", 1, os.Remove},
		{"cut short", 1, rewritten(func(b []byte) []byte { return b[:len(b)-1] })},
		{"zeroed", 1, rewritten(func(b []byte) []byte { return make([]byte, len(b)) })},
		{"zeroed in its first half", 1, rewritten(func(b []byte) []byte { clear(b[:len(b)/2]); return b })},
		{"changed in a bit", firstWithChecksums, rewritten(func(b []byte) []byte { b[0] ^= 1; return b })},
	} {
		for version := c.since; version <= store.Version(); version++ {
			dir, k := copyKept(t, version)
			var finished []string
			for address := range k.Answers {
				if run, found := strings.CutSuffix(address, "/posterior.csv"); found {
					finished = append(finished, run)
				}
			}
			slices.Sort(finished)
			damaged, sound, id := finished[0], finished[1], path.Base(finished[0])
			testkit.Must(0, c.harm(filepath.Join(dir, "draws", id)))(t)

			s := openSite(t, dir, joinCode, Config{})
			owner := s.With("Cookie", k.Cookie)
			if a := owner.Call("GET", damaged+"/draws.csv?sampler=mgrad", ""); a.Status != 500 || !strings.Contains(a.Body, "draws/"+id) {
				t.Errorf("format %d, %s: got %d %.200s", version, c.name, a.Status, a.Body)
			}
			if !strings.Contains(owner.Expect(200, "GET", "/api/runs", "").Body, id) {
				t.Errorf("format %d, %s: it is not listed", version, c.name)
			}
			owner.Expect(200, "GET", sound+"/draws.csv?sampler=mgrad", "")
			owner.Expect(204, "DELETE", damaged, "")
			s.close()
		}
	}
}

func TestAStoreThatFailsIsTheServersFaultAndNotTheRequests(t *testing.T) {
	s := newClient(t)
	own := s.Upload(someRows)
	run := s.Start(specOn(own))
	s.Finish(run)
	testkit.Must(0, s.dashboard.store.Close())(t)
	form := s.Browser()
	for _, request := range []struct {
		client             testkit.Client
		method, path, body string
	}{
		{s.Client, "POST", "/api/runs", quickSpec},
		{s.Client, "POST", "/api/runs", specOn(own)},
		{s.Client, "POST", "/api/data", someRows},
		{s.Client, "POST", "/api/challenge/motorcycle/entries", `{"nickname": "Ada", "points": "1:1"}`},
		{s.Client, "GET", "/api/compare/figures/ranking.svg?run=other", ""},
		{s.Client, "GET", "/compare?run=other", ""},
		{s.Client, "GET", "/thumbnails/" + own, ""},
		{form, "POST", "/lessons/reading", ""},
	} {
		if a := request.client.Call(request.method, request.path, request.body); a.Status != 500 || !strings.Contains(a.Body, "closed") {
			t.Errorf("%s %s answers %d: %.200s", request.method, request.path, a.Status, a.Body)
		}
	}
	s.Expect(400, "POST", "/api/runs", `{"dataset": "pima"}`)
}
