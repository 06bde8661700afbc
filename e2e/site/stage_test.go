package site

import (
	"testing"

	"gradlab/e2e/browser"
)

func TestTheStageByMouse(t *testing.T) {
	browser.Everywhere(t, func(t *testing.T, at *browser.Place) {
		p := at.Open(t, "/", "WebSocket")
		for _, plot := range []string{"fit", "shrinkage", "trace", "acf"} {
			p.ChangesWith(plot, func() {})
		}
		p.UntilText(".tuning", "accepts 5")
		p.Until(browser.IterationsDone + " > 8000") // long enough to be kept as the previous race
		x, y := p.CentreOf("#target")
		p.Restarts(func() { p.Drag(x, y, x+300, y) })
		p.UntilText(".tuning", "accepts 9")
		p.UntilText("#previous", "δ-target 55%")
		p.Restarts(func() { p.Click("[data-undo]") })

		p.Click("#draw")
		p.Until("%s", browser.DrawnVariance(2))
		before := browser.Eval[float64](p, "%s", browser.DrawnVariance(2))
		x, y = p.CentreOf(".handle:nth-child(3)")
		p.Drag(x, y, x, y-70)
		p.Until("%s > %v", browser.DrawnVariance(2), 2*before)
		p.ClickAt(x+50, y)
		p.Until("%s", browser.DrawnVariance(4))
		p.UntilText("#ranking", "curve")

		p.Restarts(func() { p.Click("#rewind") })
		p.Until(browser.IterationsDone + " === 8")
		p.Click("[data-action=step]")
		p.Until(browser.IterationsDone + " === 16")
		p.Until(`location.search.includes("paused=on")`)
		link := browser.Eval[string](p, `document.querySelector("[data-slot=form] a").search`)
		restored := at.Open(t, p.Address())
		restored.Until(`document.querySelector("[data-slot=form] a").search === %q && %s === 8 && document.querySelectorAll(".handle").length === 5`, link, browser.IterationsDone)

		restored.Restarts(func() { restored.Click("[value=ripley]") })
		restored.Until(`document.querySelector("#log_noise").disabled && %s !== %v`, browser.DrawnVariance(0), before)
		restored.Click("#keep")
		restored.UntilText("#targets", "mgrad\u00a055%")
		expectRuns(restored, 1) // no race was stored unasked
	})
}

// expectRuns counts those in the list of runs.
func expectRuns(p *browser.Tab, want int) {
	p.T.Helper()
	p.Visit("/runs")
	if count := browser.Eval[int](p, `document.querySelectorAll("main tbody tr").length`); count != want {
		p.T.Errorf("there are %d runs, want %d", count, want)
	}
}
