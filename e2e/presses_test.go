package e2e

import (
	"strings"
	"testing"

	"gradlab/e2e/browser"
	"gradlab/internal/server"
	"gradlab/internal/testkit"
)

// sendTwice sends a form again while the browser waits for the first answer.
func sendTwice(s *browser.Server, p *browser.Tab, button string) {
	p.T.Helper()
	p.Reach(button)
	release := s.HoldAnswers(p.T)
	p.Loads(func() {
		browser.Eval[bool](p, `for (const delay of [0, 150]) setTimeout(() => document.querySelector(%q).click(), delay); true`, button)
		release(2)
	})
}

func TestASecondPressStoresNothingMore(t *testing.T) {
	const small = "dataset=motorcycle&sampler=mgrad&burn_in=20&draws=20"
	s := browser.NewServer(t)
	p := s.Open(t, "/glossary", "WebSocket")
	ways := map[string]func(p *browser.Tab, button string){
		"a slow double click": func(p *browser.Tab, button string) { p.DoubleClick(button, true) },
		"two presses":         func(p *browser.Tab, button string) { sendTwice(s, p, button) },
	}
	for _, page := range []struct {
		name, path, button string
		runs               int
	}{
		{"stage", "/?stage&" + small, "#keep", 1}, {"form", "/new?" + small, "#run", 1}, {"sweep", "/sweep?over=target&" + small, "#run", 9},
	} {
		for way, press := range ways {
			t.Run(page.name+", "+way, func(t *testing.T) {
				if browser.IsFirefox() && way == "a slow double click" {
					press = func(p *browser.Tab, button string) { p.DoubleClick(button, false) } // it counts clicks by the clock
				}
				p, before := p.In(t), s.CountRuns(t)
				p.Visit(page.path)
				press(p, page.button)
				p.Until(`location.href.includes("run") && document.querySelector("[data-finished]")`)
				p.ExpectNoComplaint()
				if made := s.CountRuns(t) - before; made != page.runs {
					t.Errorf("it made %d runs, want %d", made, page.runs)
				}
			})
		}
	}

	p.Visit("/data")
	p.Loads(func() { p.DropOn("h1", "x,y\n1,0.5\n2,1.1\n3,1.4\n4,3.2\n5,2.6\n") })
	sendTwice(s, p, "#run")
	p.Visit("/data")
	if count := browser.Eval[int](p, `document.querySelectorAll(".data-set").length`); count != 1 {
		t.Errorf("there are %d data sets", count)
	}
}

func TestADoubleClickOnRunLongerIsOneRequest(t *testing.T) {
	s := browser.NewServer(t)
	p := s.Open(t, s.FinishedRun(t))
	p.UntilFinished()
	p.Set("#longer input", "80")
	p.DoubleClick("#longer button", false)
	p.UntilText("#command-text", "--draws 80")
	p.ExpectNoComplaint()
	if sent := browser.Eval[int](p, `performance.getEntriesByType("resource").filter(e => e.name.endsWith("/extend")).length`); sent != 1 {
		t.Errorf("%d requests were sent", sent)
	}
}

func TestAStudentsSecondPressStaysWithinTheQuota(t *testing.T) {
	s := browser.NewClassroom(t, "GAUSS-1777")
	p := s.Person(t, server.JoinPath(s.Class), "WebSocket")
	p.Visit("/lessons/target")
	sendTwice(s, p, "#run")
	p.Until(`document.querySelector(".experiment")`)
	p.ExpectNoComplaint()
	if made := s.CountRuns(t); made != 9 {
		t.Errorf("it made %d runs", made)
	}
}

func TestADownloadThatFailsSaysWhy(t *testing.T) {
	s := browser.NewServer(t)
	client := testkit.NewClient(t, s.URL)
	run := client.Start(`{"dataset": "motorcycle", "samplers": [{"name": "mgrad"}], "pace": 5}`)
	client.Expect(200, "POST", run+"/stop", "")
	p := s.Open(t, strings.TrimPrefix(run, "/api"), "409")
	p.UntilFinished()
	p.Click("[popovertarget=downloads]")
	p.Click("#results a")
	p.UntilText("#downloads .problem", "draws")
}

func TestAPageSaysThatTheServerIsDownUntilItIsBack(t *testing.T) {
	s := browser.NewServer(t)
	p := s.Open(t, "/sweep?over=target&dataset=motorcycle&sampler=mgrad&burn_in=20&draws=20", "WebSocket", "502", "establish")
	p.RunToTheEnd()
	p.Until(`document.querySelector(".term")`) // the glossary is the last thing that a page fetches
	s.Down.Store(true)
	s.CutSockets()
	p.UntilText("#notice", "cannot be reached")
	s.Down.Store(false)
	p.Until(`document.querySelector("#notice").textContent === ""`)
}
