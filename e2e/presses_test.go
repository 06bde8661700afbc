package e2e

import (
	"strings"
	"testing"

	"gradlab/internal/server"
	"gradlab/internal/store"
	"gradlab/internal/testkit"
)

// doubleClick clicks twice in one place. A slow hand's second click comes once the first has brought a new page.
func (p *tab) doubleClick(selector string, slow bool) {
	p.t.Helper()
	x, y := p.reach(selector)
	click := func(count int) { testkit.Must(0, p.driver.clickAt(x, y, count))(p.t) }
	if slow {
		p.loads(func() { click(1) })
	} else {
		click(1)
	}
	click(2)
}

// sendTwice sends a form again while the browser waits for the first answer.
func (p *tab) sendTwice(button string) {
	p.t.Helper()
	p.reach(button)
	release := p.site.holdAnswers(p.t)
	p.loads(func() {
		eval[bool](p, `for (const delay of [0, 150]) setTimeout(() => document.querySelector(%q).click(), delay); true`, button)
		release(2)
	})
}

func (s *site) countRuns(t testing.TB) int {
	return len(testkit.Must(s.runs.List(store.Search{Limit: 200}))(t))
}

func (p *tab) expectNoComplaint() {
	p.t.Helper()
	if said := eval[string](p, `[...document.querySelectorAll("#notice, .problem")].map(e => e.textContent).join("")`); said != "" {
		p.t.Errorf("the page says %q", said)
	}
}

func TestASecondPressStoresNothingMore(t *testing.T) {
	const small = "dataset=motorcycle&sampler=mgrad&burn_in=20&draws=20"
	s := newSite(t)
	p := s.open(t, "/glossary", "WebSocket")
	ways := map[string]func(p *tab, button string){
		"a slow double click": func(p *tab, button string) { p.doubleClick(button, true) },
		"two presses":         (*tab).sendTwice,
	}
	for _, page := range []struct {
		name, path, button string
		runs               int
	}{
		{"stage", "/?stage&" + small, "#keep", 1}, {"form", "/new?" + small, "#run", 1}, {"sweep", "/sweep?over=target&" + small, "#run", 9},
	} {
		for way, press := range ways {
			t.Run(page.name+", "+way, func(t *testing.T) {
				if sharedFirefox != nil && way == "a slow double click" {
					press = func(p *tab, button string) { p.doubleClick(button, false) } // it counts clicks by the clock
				}
				p, before := p.in(t), s.countRuns(t)
				p.visit(page.path)
				press(p, page.button)
				p.until(`location.href.includes("run") && document.querySelector("[data-finished]")`)
				p.expectNoComplaint()
				if made := s.countRuns(t) - before; made != page.runs {
					t.Errorf("it made %d runs, want %d", made, page.runs)
				}
			})
		}
	}

	p.visit("/data")
	p.loads(func() { p.dropOn("h1", "x,y\n1,0.5\n2,1.1\n3,1.4\n4,3.2\n5,2.6\n") })
	p.sendTwice("#run")
	p.visit("/data")
	if count := eval[int](p, `document.querySelectorAll(".data-set").length`); count != 1 {
		t.Errorf("there are %d data sets", count)
	}
}

func TestADoubleClickOnRunLongerIsOneRequest(t *testing.T) {
	s := newSite(t)
	p := s.open(t, s.finishedRun(t))
	p.untilFinished()
	p.set("#longer input", "80")
	p.doubleClick("#longer button", false)
	p.untilText("#command-text", "--draws 80")
	p.expectNoComplaint()
	if sent := eval[int](p, `performance.getEntriesByType("resource").filter(e => e.name.endsWith("/extend")).length`); sent != 1 {
		t.Errorf("%d requests were sent", sent)
	}
}

func TestAStudentsSecondPressStaysWithinTheQuota(t *testing.T) {
	s := openSite(t, "GAUSS-1777")
	p := s.person(t, server.JoinPath(s.class), "WebSocket")
	p.visit("/lessons/target")
	p.sendTwice("#run")
	p.until(`document.querySelector(".experiment")`)
	p.expectNoComplaint()
	if made := s.countRuns(t); made != 9 {
		t.Errorf("it made %d runs", made)
	}
}

func TestADownloadThatFailsSaysWhy(t *testing.T) {
	s := newSite(t)
	client := testkit.NewClient(t, s.URL)
	run := client.Start(`{"dataset": "motorcycle", "samplers": [{"name": "mgrad"}], "pace": 5}`)
	client.Expect(200, "POST", run+"/stop", "")
	p := s.open(t, strings.TrimPrefix(run, "/api"), "409")
	p.untilFinished()
	p.click("[popovertarget=downloads]")
	p.click("#results a")
	p.untilText("#downloads .problem", "draws")
}

func TestAPageSaysThatTheServerIsDownUntilItIsBack(t *testing.T) {
	s := newSite(t)
	p := s.open(t, "/sweep?over=target&dataset=motorcycle&sampler=mgrad&burn_in=20&draws=20", "WebSocket", "502", "establish")
	p.runToTheEnd()
	p.until(`document.querySelector(".term")`) // the glossary is the last thing that a page fetches
	s.down.Store(true)
	s.cutSockets()
	p.untilText("#notice", "cannot be reached")
	s.down.Store(false)
	p.until(`document.querySelector("#notice").textContent === ""`)
}
