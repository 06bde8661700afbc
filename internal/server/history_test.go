package server

import (
	"fmt"
	"net/url"
	"path"
	"strings"
	"testing"

	"gradlab/internal/testkit"
)

func TestTheHistoryIsSearchedAndPaged(t *testing.T) {
	c := newClient(t)
	named := c.Start(quickSpec)
	c.Expect(204, "PATCH", named, `{"name": " Übung 100% "}`)
	c.Expect(400, "PATCH", named, `{"name": "two\nlines"}`)
	c.Expect(400, "PATCH", named, `{}`)
	for range 52 {
		c.Start(specOn("motorcycle"))
	}
	type page struct {
		Runs   []listedRun
		Before int
	}
	list := func(query string) page { return testkit.Decode[page](t, c.Expect(200, "GET", "/api/runs?"+query, "")) }
	first := list("")
	if rest := list(fmt.Sprint("before=", first.Before)); len(first.Runs) != 50 || len(rest.Runs) != 3 || rest.Before != 0 || rest.Runs[2].Name != "Übung 100%" {
		t.Errorf("%d runs, then %+v", len(first.Runs), rest)
	}
	for words, want := range map[string]int{"üBUNG": 1, "%": 1, "ripley ellipt": 1, "ripley pcn": 0, "' OR 1=1 --": 0, "motor": 50} {
		if got := len(list("q=" + url.QueryEscape(words)).Runs); got != want {
			t.Errorf("%q finds %d runs, want %d", words, got, want)
		}
	}
}

func TestEveryRunOfASweepOutlastsARestart(t *testing.T) {
	before := newClient(t)
	sweep := before.Browser().Expect(303, "POST", "/sweep", "dataset=motorcycle&sampler=mgrad&burn_in=50&draws=50").Header.Get("Location")

	after, ids := before.restart(t, ""), testkit.Must(url.Parse(sweep))(t).Query()["run"]
	if len(ids) != 9 {
		t.Fatalf("the sweep is at %s", sweep)
	}
	for _, id := range ids {
		after.Finish("/api/runs/" + id)
	}
}

func TestAFileStandsInForADataSetWithoutRows(t *testing.T) {
	c := newClient(t)
	c.Expect(400, "POST", "/api/runs", specOn("australian"))
	var rows strings.Builder
	for i := range 6 {
		fmt.Fprint(&rows, strings.Repeat(fmt.Sprint(i*i, ","), 14), i%2, "\n")
	}
	c.Expect(201, "POST", "/api/data?settings=australian", rows.String())
	if result := string(c.Finish(c.Start(specOn("australian"))).Result); !strings.Contains(result, `"n":6,`) {
		t.Errorf("got %.300s", result)
	}
}

func TestASweepIsOneEntryAndSeveralRunsGoAtOnceOrNotAtAll(t *testing.T) {
	s := newClass(t)
	owner, other := s.Join(joinCode), s.Join(joinCode)
	sweep := owner.Expect(303, "POST", "/sweep", "dataset=motorcycle&sampler=mgrad&burn_in=50&draws=50").Header.Get("Location")
	points := strings.Join(testkit.Must(url.Parse(sweep))(t).Query()["run"], ",")
	single, foreign := path.Base(owner.Start(quickSpec)), path.Base(other.Start(quickSpec))
	entries := func(query string) int {
		return strings.Count(owner.Expect(200, "GET", "/runs"+query, "").Body, "data-ids=")
	}
	if entries("") != 2 || entries("?q=sweep") != 1 || !strings.Contains(owner.Expect(200, "GET", "/runs", "").Body, `data-ids="`+points+`"`) {
		t.Errorf("a sweep and a run make %d entries", entries(""))
	}

	owner.Expect(400, "DELETE", "/api/runs", "")
	owner.Expect(403, "DELETE", "/api/runs?id="+single+","+foreign, "")
	owner.Expect(200, "GET", "/api/runs/"+single, "")
	owner.Expect(204, "DELETE", "/api/runs?id=gone,"+points+","+single+","+single, "")
	other.Expect(200, "GET", "/api/runs/"+foreign, "")
	if entries("") != 0 {
		t.Errorf("%d entries are left", entries(""))
	}
}
