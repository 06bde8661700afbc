package e2e

import (
	"strings"
	"testing"

	"github.com/chromedp/chromedp"

	"gradlab/internal/datasets"
	"gradlab/internal/testkit"
)

const sevenSamplers = "sampler=mgrad&sampler=agrad-u&sampler=agrad-z&sampler=pcn&sampler=pcnl&sampler=pmala&sampler=ellipt"

const iterationsDone = `document.querySelector("#progress").value`

func TestARunFromTheClickToTheEnd(t *testing.T) {
	s := newSite(t)
	p := s.open(t, "/?pace=150", "WebSocket")
	p.click("#run")
	for _, plot := range []string{"trace", "acf", "shrinkage"} {
		p.changesWith(plot, func() {})
	}
	p.untilText("#state", "Running")

	p.click("#toggle")
	p.untilText("#state", "Paused")
	testkit.Must(0, s.latest(t, 1)[0].Pause())(t) // returns once the last segment is in
	paused, _ := s.latest(t, 2)[0].Record.Progress()
	p.until("%s === %d", iterationsDone, paused)
	p.click("[data-action=step]")
	p.until("%s === %d", iterationsDone, paused+3)

	p.do(chromedp.Reload())
	p.until("%s === %d", iterationsDone, paused+3)
	p.allDrawn()

	s.cutSockets()
	p.click("[data-action=step]")
	p.until("%s === %d", iterationsDone, paused+6)

	p.click("#toggle")
	p.click("#full-speed")
	p.untilFinished()
	p.allDrawn()
	if verdict := p.text("#verdict"); !strings.HasPrefix(verdict, "mgrad wins") || p.text("#state") != "Done" {
		t.Errorf("it ends %q, with %q", p.text("#state"), verdict)
	}
	if bottom := eval[float64](p, `document.querySelector(".overview").getBoundingClientRect().bottom`); bottom > 1080 {
		t.Errorf("the overview ends at %v px, below the fold", bottom)
	}
}

func TestTheViewIsSharedBetweenPlotsAndKeptInTheAddress(t *testing.T) {
	p := newSite(t).open(t, "/?dataset=ripley&sampler=mgrad&sampler=pcn&burn_in=300&draws=300&pace=full")
	p.runToTheEnd()
	box := eval[map[string]float64](p, `document.querySelector("[data-plot=trace] .u-over").getBoundingClientRect().toJSON()`)
	p.changesWith("component", func() { p.do(chromedp.DragAndDropXY(box["x"]+50, box["y"]+50, box["x"]+150, box["y"]+50, 5)) })
	p.changesWith("component", func() { p.set("[name=component]", "7") })
	p.changesWith("shrinkage", func() { p.set("[name=log_delta]", "-1") })
	p.changesWith("shrinkage", func() { p.set("[name=show]", "ratio to t") })
	p.changesWith("shrinkage", func() { p.set("[name=axes]", "linear") })
	p.changesWith("fit", func() { p.set("[name=fit]", "pcn") })
	p.until(`location.search.includes("fit=pcn")`)

	const settings = `[...document.querySelectorAll("[data-view]")].map(e => e.value + e.checked).join()`
	before := eval[string](p, settings)
	p.do(chromedp.Reload())
	if after := eval[string](p, settings); after != before || !eval[bool](p, `document.querySelector("[name=from]").value > 0`) {
		t.Errorf("the view was %s, and after a reload is %s", before, after)
	}
}

func TestTheFormKeepsWhatWasTypedAndTakesASamplerTwice(t *testing.T) {
	p := newSite(t).open(t, "/?draws=100&burn_in=100&pace=full", "400")
	p.click("[data-sampler=mgrad] [data-again]")
	p.until(`document.getElementById("mgrad~2").checked && document.readyState === "complete"`)
	p.set("[name='delta.mgrad~2']", "-3")
	p.click("#run")
	p.untilText(".problem", "delta: takes a number above 0")
	if typed := eval[string](p, `document.querySelector("[name='delta.mgrad~2']").value`); typed != "-3" {
		t.Errorf("the field now holds %q", typed)
	}
	p.set("[name='delta.mgrad~2']", "0.003")
	p.runToTheEnd()
	p.untilText("#ranking", "mgrad-2")
}

func TestEveryDataSetFillsItsPage(t *testing.T) {
	s := newSite(t)
	for _, entry := range datasets.Catalogue {
		if entry.Needs != "" {
			continue
		}
		t.Run(entry.Name, func(t *testing.T) {
			testkit.SkipUnlessChosen(t, entry.Name, "ripley", "finpines")
			p := s.open(t, "/?sampler=mgrad&burn_in=150&draws=60&pace=full&dataset="+entry.Name)
			p.runToTheEnd()
			p.allDrawn()
			p.untilText(".about-run", entry.Credit)
		})
	}
}

func TestARaceWithNoWinnerIsTakenOnFromItsVerdict(t *testing.T) {
	p := newSite(t).open(t, "/?dataset=motorcycle&sampler=mgrad&sampler=mala&burn_in=300&draws=100&pace=full", "400")
	p.runToTheEnd()
	p.untilText("#verdict", "No winner")
	p.set("#longer input", "50")
	p.click("#longer button")
	p.until(`document.body.innerText.includes("every sampler has 100 or more")`)

	p.set("[name=per]", "products")
	p.untilText("#ranking", "for 1,000 products")
	p.click("#remedy")
	p.untilText("#verdict", "mgrad wins, with at least")
	p.until(`document.querySelector("#remedy").hidden && !document.querySelector("#command-text").textContent.includes("--draws 100 ")`)
	p.click("#Accuracy summary")
	p.until("%s", drawn("error-mean"))
	p.allDrawn()
}
