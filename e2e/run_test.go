package e2e

import (
	"strings"
	"testing"

	"github.com/chromedp/chromedp"

	"gradlab/e2e/browser"
	"gradlab/internal/datasets"
	"gradlab/internal/testkit"
)

const sevenSamplers = "sampler=mgrad&sampler=agrad-u&sampler=agrad-z&sampler=pcn&sampler=pcnl&sampler=pmala&sampler=ellipt"

func TestARunFromTheClickToTheEnd(t *testing.T) {
	s := browser.NewServer(t)
	p := s.Open(t, "/?pace=150", "WebSocket")
	p.Click("#run")
	for _, plot := range []string{"trace", "acf", "shrinkage"} {
		p.ChangesWith(plot, func() {})
	}
	p.UntilText("#state", "Running")

	p.Click("#toggle")
	p.UntilText("#state", "Paused")
	testkit.Must(0, s.Latest(t, 1)[0].Pause())(t) // returns once the last segment is in
	paused, _ := s.Latest(t, 2)[0].Record.Progress()
	p.Until("%s === %d", browser.IterationsDone, paused)
	p.Click("[data-action=step]")
	p.Until("%s === %d", browser.IterationsDone, paused+3)

	p.Do(chromedp.Reload())
	p.Until("%s === %d", browser.IterationsDone, paused+3)
	p.AllDrawn()

	s.CutSockets()
	p.Click("[data-action=step]")
	p.Until("%s === %d", browser.IterationsDone, paused+6)

	p.Click("#toggle")
	p.Click("#full-speed")
	p.UntilFinished()
	p.AllDrawn()
	if verdict := p.Text("#verdict"); !strings.HasPrefix(verdict, "mgrad wins") || p.Text("#state") != "Done" {
		t.Errorf("it ends %q, with %q", p.Text("#state"), verdict)
	}
	if bottom := browser.Eval[float64](p, `document.querySelector(".overview").getBoundingClientRect().bottom`); bottom > 1080 {
		t.Errorf("the overview ends at %v px, below the fold", bottom)
	}
}

func TestTheViewIsSharedBetweenPlotsAndKeptInTheAddress(t *testing.T) {
	p := browser.NewServer(t).Open(t, "/?dataset=ripley&sampler=mgrad&sampler=pcn&burn_in=300&draws=300&pace=full")
	p.RunToTheEnd()
	box := browser.Eval[map[string]float64](p, `document.querySelector("[data-plot=trace] .u-over").getBoundingClientRect().toJSON()`)
	p.ChangesWith("component", func() { p.Drag(box["x"]+50, box["y"]+50, box["x"]+150, box["y"]+50) })
	p.ChangesWith("component", func() { p.Set("[name=component]", "7") })
	p.ChangesWith("shrinkage", func() { p.Set("[name=log_delta]", "-1") })
	p.ChangesWith("shrinkage", func() { p.Set("[name=show]", "ratio to t") })
	p.ChangesWith("shrinkage", func() { p.Set("[name=axes]", "linear") })
	p.ChangesWith("fit", func() { p.Set("[name=fit]", "pcn") })
	p.Until(`location.search.includes("fit=pcn")`)

	const settings = `[...document.querySelectorAll("[data-view]")].map(e => e.value + e.checked).join()`
	before := browser.Eval[string](p, settings)
	p.Do(chromedp.Reload())
	if after := browser.Eval[string](p, settings); after != before || !browser.Eval[bool](p, `document.querySelector("[name=from]").value > 0`) {
		t.Errorf("the view was %s, and after a reload is %s", before, after)
	}
}

func TestTheFormKeepsWhatWasTypedAndTakesASamplerTwice(t *testing.T) {
	p := browser.NewServer(t).Open(t, "/?draws=100&burn_in=100&pace=full", "400")
	p.Click("[data-sampler=mgrad] [data-again]")
	p.Until(`document.getElementById("mgrad~2").checked && document.readyState === "complete"`)
	p.Set("[name='delta.mgrad~2']", "-3")
	p.Click("#run")
	p.UntilText(".problem", "delta: takes a number above 0")
	if typed := browser.Eval[string](p, `document.querySelector("[name='delta.mgrad~2']").value`); typed != "-3" {
		t.Errorf("the field now holds %q", typed)
	}
	p.Set("[name='delta.mgrad~2']", "0.003")
	p.RunToTheEnd()
	p.UntilText("#ranking", "mgrad-2")
}

func TestEveryDataSetFillsItsPage(t *testing.T) {
	s := browser.NewServer(t)
	for _, entry := range datasets.Catalogue {
		if entry.Needs != "" {
			continue
		}
		t.Run(entry.Name, func(t *testing.T) {
			testkit.SkipUnlessChosen(t, entry.Name, "ripley", "finpines")
			p := s.Open(t, "/?sampler=mgrad&burn_in=150&draws=60&pace=full&dataset="+entry.Name)
			p.RunToTheEnd()
			p.AllDrawn()
			p.UntilText(".about-run", entry.Credit)
		})
	}
}

func TestARaceWithNoWinnerIsTakenOnFromItsVerdict(t *testing.T) {
	p := browser.NewServer(t).Open(t, "/?dataset=motorcycle&sampler=mgrad&sampler=mala&burn_in=300&draws=100&pace=full", "400")
	p.RunToTheEnd()
	p.UntilText("#verdict", "No winner")
	p.Set("#longer input", "50")
	p.Click("#longer button")
	p.Until(`document.body.innerText.includes("every sampler has 100 or more")`)

	p.Set("[name=per]", "products")
	p.UntilText("#ranking", "for 1,000 products")
	p.Click("#remedy")
	p.UntilText("#verdict", "mgrad wins, with at least")
	p.Until(`document.querySelector("#remedy").hidden && !document.querySelector("#command-text").textContent.includes("--draws 100 ")`)
	p.Click("#Accuracy summary")
	p.Until("%s", browser.Drawn("error-mean"))
	p.AllDrawn()
}
