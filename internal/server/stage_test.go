package server

import (
	"encoding/json"
	"fmt"
	"html"
	"maps"
	"net/url"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/gorilla/websocket"

	"gradlab/internal/datasets"
	"gradlab/internal/form"
	"gradlab/internal/live"
	"gradlab/internal/race"
	"gradlab/internal/testkit"
)

// stageStatus is the part of a frame's status that these tests read.
type stageStatus struct {
	race.Report
	Race, Done       int
	Dataset, Problem string
	Dials            [3]float64
}

// stagePage is a stage's socket, with all that it has been sent.
type stagePage struct {
	t       *testing.T
	conn    *websocket.Conn
	Status  stageStatus
	Slots   map[string]string
	Figures map[string]json.RawMessage
}

const briefRace = "tab=a&burn_in=300&draws=300&"

func openStage(t *testing.T, c testkit.Client, view string) *stagePage {
	conn, status := c.Dial("/api/stage/ws?" + view)
	if conn == nil {
		t.Fatalf("the stage answers %d", status)
	}
	return &stagePage{t: t, conn: conn}
}

func (p *stagePage) ask(view string) {
	testkit.Must(0, p.conn.WriteJSON(live.Message{View: &view}))(p.t)
}

func (p *stagePage) until(what string, condition func() bool) {
	p.t.Helper()
	testkit.Must(0, p.conn.SetReadDeadline(time.Now().Add(90*time.Second)))(p.t)
	for !condition() {
		p.Status = stageStatus{}
		if err := p.conn.ReadJSON(p); err != nil {
			p.t.Fatalf("waiting until %s: %v, at %+v", what, err, p.Status)
		}
	}
}

func (s *site) racesUnderWay() int {
	return s.dashboard.runs.Load().Running + s.dashboard.runs.Load().Waiting
}

func TestAStageKeepsUpWithASliderAndLeavesNothing(t *testing.T) {
	s := newClass(t)
	student := s.Join(joinCode)
	p := openStage(t, student, "tab=a&pace=20")
	p.until("it moves", func() bool { return p.Status.Done > 0 })
	if len(p.Figures) != 4 || !strings.Contains(p.Slots["model"], "133") || p.Status.Dials != [3]float64{500, 0.4, 2000} {
		t.Errorf("it opens with %v, %q and %+v", maps.Keys(p.Figures), p.Slots["model"], p.Status)
	}
	const moves = 300
	for move := range moves {
		p.ask(fmt.Sprint("tab=a&pace=20&log_lengthscale=", float64(move+1)/moves))
	}
	p.until("it has the last setting", func() bool { return strings.Contains(p.Slots["form"], "lengthscale=4&") })
	if p.Status.Race > moves/2 {
		t.Errorf("it ran %d races for %d moves", p.Status.Race, moves)
	}
	testkit.Eventually(t, "one race is left", func() bool { return s.racesUnderWay() == 1 })
	student.Expect(200, "GET", "/api/stage/figures/shrinkage.svg?tab=a", "")
	s.Join(joinCode).Expect(404, "GET", "/api/stage/figures/shrinkage.svg?tab=a", "")

	p.ask("tab=a&pace=20&log_lengthscale=1&hidden=on")
	p.until("a hidden page's race waits", func() bool { return p.Status.State == race.Paused })
	testkit.Must(0, p.conn.Close())(t)
	testkit.Eventually(t, "the stage is gone", func() bool {
		return s.dashboard.runs.Load().Accounts == 0 && student.Call("GET", "/api/stage/figures/fit.svg?tab=a", "").Status == 404
	})
	if list := student.Expect(200, "GET", "/api/runs", "").Body; strings.Contains(list, `"id"`) {
		t.Errorf("it stored %s", list)
	}
}

func TestAKeptRaceHasTheStagesDrawsAndOpensThereAgain(t *testing.T) {
	c := newClient(t).Browser()
	own := c.Upload(trendTable(t))
	for _, settings := range []string{"dataset=ripley&log_variance=0.5&target=40%25", "dataset=" + own + "&log_lengthscale=-0.2&log_noise=1&target=0.4"} {
		view := briefRace + settings + "&sampler=mgrad&sampler=curve&points.curve=1:0.3,10:2&pace=full"
		p := openStage(t, c, view)
		p.until("it ends", func() bool { return p.Status.Finished })
		address := c.Expect(303, "POST", "/", view).Header.Get("Location")
		result := resultOf(t, c.Finish("/api"+address))
		if mgrad, curve := result.Spec.Samplers[0], result.Spec.Samplers[1]; *mgrad.Target != 0.4 || curve.Target != nil {
			t.Errorf("the targets are %v and %v", *mgrad.Target, curve.Target)
		}

		page := c.Expect(200, "GET", address, "").Body
		link := testkit.Must(url.Parse(html.UnescapeString(regexp.MustCompile(`id="to-stage" href="([^"]+)`).FindStringSubmatch(page)[1])))(t)
		again := openStage(t, c, link.RawQuery+"&pace=full")
		again.until("it ends", func() bool { return again.Status.Finished })
		if string(again.Figures["trace"]) != string(p.Figures["trace"]) || !strings.Contains(page, "mgrad\u00a040%") {
			t.Errorf("%s opens as another race, at %s", settings, link)
		}
	}
}

func TestAFollowerSeesTheTeachersRaceAndNoOtherStudents(t *testing.T) {
	s := newClass(t)
	teacher, other := openStage(t, s.teacher(), "tab=t&dataset=ripley&paused=on"), openStage(t, s.Join(joinCode), "tab=s&paused=on")
	for _, p := range []*stagePage{teacher, other} {
		p.until("it begins", func() bool { return p.Status.Race > 0 })
	}
	follower := openStage(t, s.Join(joinCode), "tab=f&follow=t")
	teacher.ask("tab=t&dataset=ripley&paused=on&steps=3")
	follower.until("it has the teacher's steps", func() bool { return follower.Status.Dataset == "ripley" && follower.Status.Done == 4*6 })
	follower.ask("tab=f&follow=s")
	follower.until("it has nothing", func() bool { return follower.Status.Race == 0 })
	follower.ask("tab=f&dataset=heart&paused=on")
	follower.until("it has a race of its own", func() bool { return follower.Status.Dataset == "heart" })
}

func TestLinksToTheFormStillOpenIt(t *testing.T) {
	c := newClient(t)
	for address, form := range map[string]bool{
		"/": false, "/?" + form.StageMarker + "&dataset=pima": false, "/?from=slides": false,
		"/new": true, "/?dataset=pima": true, "/?pace=150": true, "/?sampler=pcn&target.pcn=0.3": true, "/?chains=x": true,
	} {
		if page := c.Expect(200, "GET", address, "").Body; strings.Contains(page, `class="setup"`) != form || strings.Contains(page, `id="stage"`) == form {
			t.Errorf("%s opens the wrong page", address)
		}
	}
	if page := c.Expect(200, "GET", `/?stage&dataset="><i>&"><b>=1`, "").Body; strings.Contains(page, "<i>") || strings.Contains(page, "<b>") {
		t.Error("an address became markup")
	}
}

func TestEveryDataSetHasAThumbnail(t *testing.T) {
	c := newClient(t)
	for _, e := range datasets.Catalogue {
		if picture := c.Call("GET", "/thumbnails/"+e.Name, ""); e.Needs == "" && (strings.Count(picture.Body, "h0") < 50 || strings.Contains(picture.Body, "NaN")) {
			t.Errorf("%s has the thumbnail %.300s", e.Name, picture.Body)
		}
	}
}
