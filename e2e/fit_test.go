package e2e

import (
	_ "embed"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/chromedp/cdproto/page"
	"github.com/chromedp/chromedp"

	"gradlab/internal/server"
	"gradlab/internal/teach/lessons"
	"gradlab/internal/testkit"
)

//go:embed testdata/misfits.js
var misfits string

type screen struct {
	width, height int64
	projector     bool
}

var smallScreens = []screen{{1024, 768, true}, {1024, 768, false}, {740, 360, false}, {360, 740, false}}

// measuring makes the tab's next pages ready for fits.
func (p *tab) measuring() *tab {
	testkit.Must(chromedp.Call(p.ctx, page.AddScriptToEvaluateOnNewDocument, page.AddScriptToEvaluateOnNewDocumentParams{Source: misfits}))(p.t)
	p.showOn(smallScreens[0])
	return p
}

func (p *tab) showOn(s screen) {
	p.do(chromedp.EmulateViewport(s.width, s.height))
	eval[bool](p, `if ("projector" in document.documentElement.dataset !== %t) document.querySelector("#projector")?.click(); true`, s.projector)
}

// fits checks the page as it stands on each small screen, for cut or overlapping text, its width, and its plots' sizes.
func (p *tab) fits() {
	p.t.Helper()
	p.until(`document.readyState === "complete"`)
	screens := slices.Clone(smallScreens)
	if eval[int64](p, `innerWidth`) != screens[0].width {
		slices.Reverse(screens) // to begin where the last check ended, which saves a drawing
	}
	for _, s := range screens {
		p.showOn(s)
		if faults := eval[[]string](p, `misfits()`); len(faults) > 0 {
			p.t.Errorf("%s at %+v:\n%s", p.address(), s, strings.Join(faults[:min(len(faults), 12)], "\n"))
		}
	}
}

// fitsWith waits for an element that the page fills in, and then checks the page.
func (p *tab) fitsWith(selector string) {
	p.t.Helper()
	p.until(`document.querySelector(%q)`, selector)
	p.fits()
}

// noWinner is a race that ends with a long verdict, and with notes under the ranking.
const noWinner = "dataset=motorcycle&sampler=mala&sampler=curve&sampler=pcn&sampler=rwm&sampler=agrad-z-joint&chains=2&burn_in=100&draws=100"

func TestTextFitsOnTheStage(t *testing.T) {
	testkit.Long(t)
	p := newSite(t).open(t, "/healthz", "404", "WebSocket").measuring()
	p.visit("/?stage&pace=200&" + strings.Replace(noWinner, "draws=100", "draws=5000", 1))
	p.choose("[data-swap]")
	p.untilText("[data-plot=acf] .note", "Provisional")
	p.click("#toggle")
	p.untilText("#state", "Paused")
	p.fits()

	p.visit("/?stage&pace=full&" + noWinner)
	p.untilFinished()
	p.untilText("#verdict", "No overall winner")
	p.fits()

	p.visit("/?stage&pace=full&dataset=mnist-small&sampler=mgrad&sampler=pcn&burn_in=20&draws=20")
	p.untilFinished()
	p.fits()
	p.showOn(smallScreens[0])
	p.until(`writtenOn(document.querySelector("[data-plot=fit] canvas")).length === 24`) // two lines under each digit
}

func TestPlotsKeepStillAndInViewWhileTheTextChanges(t *testing.T) {
	p := newSite(t).open(t, "/?stage&pace=full&burn_in=100&draws=100")
	p.untilFinished()
	const places = `new Promise(resolve => requestAnimationFrame(() => requestAnimationFrame(resolve)))
		.then(() => JSON.stringify([...document.querySelectorAll(".canvas")].map(e => e.getBoundingClientRect())))`
	for _, text := range []string{"#verdict", "[data-plot=fit] .note", "#ranking .notes"} {
		write := func(words int) string {
			eval[bool](p, `document.querySelector(%q).textContent = "word ".repeat(%d); true`, text, words)
			return eval[string](p, places)
		}
		if long, short := write(100), write(1); long != short {
			t.Errorf("as %s gets shorter, the plots move from %s to %s", text, long, short)
		}
	}
	if eval[bool](p, `document.documentElement.scrollHeight > innerHeight`) {
		t.Error("the stage scrolls at 1920 × 1080")
	}
}

func TestTextFitsOnARunsPages(t *testing.T) {
	testkit.Long(t)
	s := newSite(t)
	p := s.open(t, "/healthz", "404", "WebSocket").measuring()
	p.visit("/?pace=20&" + noWinner)
	p.click("#run")
	p.untilText("#ranking", "provisional")
	p.click("#toggle")
	p.untilText("#state", "Paused")
	p.fits()

	run := s.latest(t, 1)[0]
	testkit.Must(0, run.SetPace(0))(t)
	p.click("#toggle")
	p.untilFinished()
	p.untilText("#verdict", "No overall winner")
	eval[bool](p, `document.querySelector("#Diagnostics").open = true`)
	p.fitsWith("#Diagnostics canvas")

	p.visit("/sweep?dataset=motorcycle&sampler=mgrad&sampler=pcn&burn_in=50&draws=50")
	p.runToTheEnd()
	p.fits()
	p.visit("/compare?run=" + run.ID + "&run=" + s.latest(t, 1)[0].ID)
	p.fitsWith("canvas")
}

// longNames is a table whose names have 80 letters: with spaces, with underscores, and with no place to break.
func longNames() string {
	long := func(start, filler string) string { return (start + strings.Repeat(filler, 80))[:80] }
	table := long("Temperature", " of the air at noon") + "," + long("site", "_where_it_was_counted") + "," + long("Yield", "PerHectareOfWheat") + "\n"
	for i := range 48 {
		table += fmt.Sprintf("%d,%s,%.2f\n", i, long([]string{"north", "south", "east", "west"}[i%4], " field"), math.Sin(float64(i)/6)+float64(i%4)+0.2*math.Sin(float64(i*i)))
	}
	return table
}

func TestTextFitsWithAUsersLongNames(t *testing.T) {
	testkit.Long(t)
	s := newSite(t)
	p := s.open(t, "/healthz", "404", "WebSocket").measuring()
	p.visit("/data")
	p.upload(strings.Repeat("harvest_", 10)+".csv", longNames())
	p.untilText("#model", "likelihood")
	p.fitsWith(".columns")
	p.click("#run")
	p.fitsWith("[name=dataset]:checked")
	dataset := eval[string](p, `document.querySelector("[name=dataset]:checked").value`)

	p.visit("/?sampler=mgrad&sampler=agrad-z-joint&burn_in=50&draws=50&pace=full&dataset=" + dataset)
	p.runToTheEnd()
	p.allDrawn()
	p.fits()
	p.choose("[popovertarget=downloads]")
	p.fitsWith("#downloads:popover-open")
	report := filepath.Join(t.TempDir(), "report.html")
	testkit.Must(0, os.WriteFile(report, []byte(eval[string](p, `fetch(document.querySelector("#report a").href).then(answer => answer.text())`)), 0o600))(t)
	p.do(chromedp.Navigate("file://" + report))
	p.fits()
	for _, path := range []string{"/data", "/runs", "/sweep?dataset=" + dataset} {
		p.visit(path)
		p.fits()
	}
	p.visit("/?stage&sampler=mgrad&burn_in=50&draws=50&pace=full&dataset=" + dataset)
	p.untilFinished()
	p.fits()

	p.visit("/data")
	p.until(`document.readyState === "complete"`)
	p.dropOn("#upload-draws .drop", strings.Replace(stanChain(0), "<b>mu", strings.Repeat("intercept", 9), 1))
	p.fitsWith(".draws canvas")
}

func TestTextFitsInTheCourse(t *testing.T) {
	testkit.Long(t)
	s := newSite(t)

	pages := []struct{ path, ready string }{
		{"/playground?left=precond&step=3", "canvas"}, {"/playground?target=typed&right=script", ".sides canvas"},
		{"/paper", "table"}, {"/glossary", "dl"},
		{"/samplers", "ul"}, {"/samplers/mgrad", "canvas"}, {"/challenge", "#board table"}, {"/nowhere", "h1"},
	}
	p := s.open(t, "/healthz", "404", "WebSocket").measuring()
	for _, v := range pages {
		p.visit(v.path)
		p.fitsWith(v.ready)
	}
	for _, l := range lessons.All {
		t.Run(l.Name, func(t *testing.T) {
			testkit.SkipUnlessChosen(t, l.Name, "directions")
			p := p.in(t)
			p.visit("/lessons/" + l.Name)
			p.click("[name=guess]")
			p.click("#run")
			p.until(`document.querySelector(".reply")`)
			if l.Experiment != nil {
				p.until(`document.querySelector(".experiment canvas")`)
				for _, run := range s.latest(t, 9) {
					_ = run.Pause() // some have ended
				}
			}
			p.fitsWith("canvas")
		})
	}
}

func TestTextFitsInAClass(t *testing.T) {
	testkit.Long(t)
	s := openSite(t, "GAUSS-1777")
	teacher, student := s.person(t, "/healthz", "404", "WebSocket").measuring(), s.person(t, "/healthz", "404", "WebSocket").measuring()
	teacher.visit("/teacher?key=" + s.class.TeacherKey)
	teacher.untilText("[data-slot=load]", "Cores")
	teacher.fits()
	teacher.visit("/lessons/step")
	teacher.choose("[value=voting]")
	teacher.fitsWith("[value=tally]")

	student.visit("/join")
	student.fits()
	student.visit(server.JoinPath(s.class))
	student.visit("/lessons")
	student.until(`!document.querySelector("#asked").hidden`)
	student.fits()
}
