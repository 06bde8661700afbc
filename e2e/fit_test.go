package e2e

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"

	"gradlab/e2e/browser"
	"gradlab/internal/server"
	"gradlab/internal/teach/course"
	"gradlab/internal/testkit"
)

// noWinner is a race that ends with a long verdict, and with notes under the ranking.
const noWinner = "dataset=motorcycle&sampler=mala&sampler=curve&sampler=pcn&sampler=rwm&sampler=agrad-z-joint&chains=2&burn_in=100&draws=100"

func TestTextFitsOnTheStage(t *testing.T) {
	testkit.Long(t)
	p := browser.NewServer(t).Open(t, "/healthz", "404", "WebSocket").Measuring()
	p.Visit("/?stage&pace=200&" + strings.Replace(noWinner, "draws=100", "draws=5000", 1))
	p.Choose("[data-swap]")
	p.UntilText("[data-plot=acf] .note", "Provisional")
	p.Click("#toggle")
	p.UntilText("#state", "Paused")
	p.Fits()

	p.Visit("/?stage&pace=full&" + noWinner)
	p.UntilFinished()
	p.UntilText("#verdict", "No overall winner")
	p.Fits()

	p.Visit("/?stage&pace=full&dataset=mnist-small&sampler=mgrad&sampler=pcn&burn_in=20&draws=20")
	p.UntilFinished()
	p.Fits()
	p.ShowOn(browser.SmallScreens[0])
	p.Until(`writtenOn(document.querySelector("[data-plot=fit] canvas")).length === 24`) // two lines under each digit
}

func TestPlotsKeepStillAndInViewWhileTheTextChanges(t *testing.T) {
	p := browser.NewServer(t).Open(t, "/?stage&pace=full&burn_in=100&draws=100")
	p.UntilFinished()
	const places = `new Promise(resolve => requestAnimationFrame(() => requestAnimationFrame(resolve)))
		.then(() => JSON.stringify([...document.querySelectorAll(".canvas")].map(e => e.getBoundingClientRect())))`
	for _, text := range []string{"#verdict", "[data-plot=fit] .note", "#ranking .notes"} {
		write := func(words int) string {
			browser.Eval[bool](p, `document.querySelector(%q).textContent = "word ".repeat(%d); true`, text, words)
			return browser.Eval[string](p, places)
		}
		if long, short := write(100), write(1); long != short {
			t.Errorf("as %s gets shorter, the plots move from %s to %s", text, long, short)
		}
	}
	if browser.Eval[bool](p, `document.documentElement.scrollHeight > innerHeight`) {
		t.Error("the stage scrolls at 1920 × 1080")
	}
}

func TestTextFitsOnARunsPages(t *testing.T) {
	testkit.Long(t)
	s := browser.NewServer(t)
	p := s.Open(t, "/healthz", "404", "WebSocket").Measuring()
	p.Visit("/?pace=20&" + noWinner)
	p.Click("#run")
	p.UntilText("#ranking", "provisional")
	p.Click("#toggle")
	p.UntilText("#state", "Paused")
	p.Fits()

	run := s.Latest(t, 1)[0]
	testkit.Must(0, run.SetPace(0))(t)
	p.Click("#toggle")
	p.UntilFinished()
	p.UntilText("#verdict", "No overall winner")
	browser.Eval[bool](p, `document.querySelector("#Diagnostics").open = true`)
	p.FitsWith("#Diagnostics canvas")

	p.Visit("/sweep?dataset=motorcycle&sampler=mgrad&sampler=pcn&burn_in=50&draws=50")
	p.RunToTheEnd()
	p.Fits()
	p.Visit("/compare?run=" + run.ID + "&run=" + s.Latest(t, 1)[0].ID)
	p.FitsWith("canvas")

	p.Visit("/new?dataset=motorcycle&sampler=outside&label.outside=" + strings.Repeat("langevin", 5))
	p.FitsWith(".outside-entry .drop")
	p.Loads(func() { p.Click("#run") })
	p.UntilText("#state", "Waiting for outside draws")
	p.Fits()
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
	s := browser.NewServer(t)
	p := s.Open(t, "/healthz", "404", "WebSocket").Measuring()
	p.Visit("/data")
	p.Upload(strings.Repeat("harvest_", 10)+".csv", longNames())
	p.UntilText("#model", "likelihood")
	p.FitsWith(".columns")
	p.Click("#run")
	p.FitsWith("[name=dataset]:checked")
	dataset := browser.Eval[string](p, `document.querySelector("[name=dataset]:checked").value`)

	p.Visit("/?sampler=mgrad&sampler=agrad-z-joint&burn_in=50&draws=50&pace=full&dataset=" + dataset)
	p.RunToTheEnd()
	p.AllDrawn()
	p.Fits()
	p.Choose("[popovertarget=downloads]")
	p.FitsWith("#downloads:popover-open")
	report := filepath.Join(t.TempDir(), "report.html")
	testkit.Must(0, os.WriteFile(report, []byte(browser.Eval[string](p, `fetch(document.querySelector("#report a").href).then(answer => answer.text())`)), 0o600))(t)
	p.Do(chromedp.Navigate("file://" + report))
	p.Fits()
	for _, path := range []string{"/data", "/runs", "/sweep?dataset=" + dataset} {
		p.Visit(path)
		p.Fits()
	}
	p.Visit("/?stage&sampler=mgrad&burn_in=50&draws=50&pace=full&dataset=" + dataset)
	p.UntilFinished()
	p.Fits()

	p.Visit("/data")
	p.Until(`document.readyState === "complete"`)
	p.DropOn("#upload-draws .drop", strings.Replace(stanChain(0), "<b>mu", strings.Repeat("intercept", 9), 1))
	p.FitsWith(".draws canvas")
}

func TestTextFitsInTheCourse(t *testing.T) {
	testkit.Long(t)
	s := browser.NewServer(t)

	pages := []struct{ path, ready string }{
		{"/playground?left=precond&step=3", "canvas"}, {"/playground?target=typed&right=script", ".sides canvas"},
		{"/paper", "table"}, {"/glossary", "dl"},
		{"/samplers", "ul"}, {"/samplers/mgrad", "canvas"}, {"/challenge", "#board table"}, {"/nowhere", "h1"},
	}
	p := s.Open(t, "/healthz", "404", "WebSocket").Measuring()
	for _, v := range pages {
		p.Visit(v.path)
		p.FitsWith(v.ready)
	}
	for _, l := range course.Ours() {
		t.Run(l.Name, func(t *testing.T) {
			testkit.SkipUnlessChosen(t, l.Name, "directions")
			p := p.In(t)
			p.Visit("/lessons/" + l.Name)
			p.Click("[name=guess]")
			p.Click("#run")
			p.Until(`document.querySelector(".reply")`)
			if l.Experiment != nil {
				p.Until(`document.querySelector(".experiment canvas")`)
				for _, run := range s.Latest(t, 9) {
					_ = run.Pause() // some have ended
				}
			}
			p.FitsWith("canvas")
		})
	}
}

func TestTextFitsInAClass(t *testing.T) {
	testkit.Long(t)
	s := browser.NewClassroom(t, "GAUSS-1777")
	teacher, student := s.Person(t, "/healthz", "404", "WebSocket").Measuring(), s.Person(t, "/healthz", "404", "WebSocket").Measuring()
	teacher.Visit("/teacher?key=" + s.Class.TeacherKey)
	teacher.UntilText("[data-slot=load]", "Cores")
	teacher.Fits()
	teacher.Visit("/lessons/step")
	teacher.Choose("[value=voting]")
	teacher.FitsWith("[value=tally]")

	student.Visit("/join")
	student.Fits()
	student.Visit(server.JoinPath(s.Class))
	student.Visit("/lessons")
	student.Until(`!document.querySelector("#asked").hidden`)
	student.Fits()
}
