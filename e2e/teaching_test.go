package e2e

import (
	"testing"

	"github.com/chromedp/chromedp"
)

func (p *tab) box(selector string) map[string]float64 {
	return eval[map[string]float64](p, `document.querySelector(%q).getBoundingClientRect().toJSON()`, selector)
}

func (p *tab) address() string { return eval[string](p, `location.pathname + location.search`) }

func TestThePlaygroundStepsAndALinkRestoresIt(t *testing.T) {
	s := newSite(t)
	p := s.open(t, "/playground?log_zoom=0")
	p.changesWith("left", func() { p.click("[data-action=step]") })
	p.changesWith("left", func() { p.set("[name=log_delta_left]", "0.5") })
	p.changesWith("right", func() { p.set("[name=right]", "ellipt") })
	box := p.box("[data-plot=left] .u-over")
	x, y := p.centreOf("[data-plot=left] .u-over")
	unit := min(box["width"], box["height"]) / 6.4
	p.changesWith("right", func() { p.do(chromedp.DragAndDropXY(x+1.4*unit, y-0.6*unit, x-unit, y, 4)) }) // the data point
	p.changesWith("right", func() { p.do(chromedp.DragAndDropXY(x+unit, y+unit, x, y+unit, 4)) })
	p.until(`Math.abs(document.querySelector("[name=x1]").value - 1) < 0.05`)
	p.click("[name=fast]")
	p.click("#toggle")
	p.until(`document.querySelector("[name=step]").value > 6`)
	p.click("#toggle")
	p.until(`location.search.includes("right=ellipt") && location.search.includes("y1=-") && location.search.includes("step=" + document.querySelector("[name=step]").value + "&")`)
	p.untilText("[data-plot=left] .note", "Step "+eval[string](p, `document.querySelector("[name=step]").value`)+" ")
	link, note := p.address(), p.text("[data-plot=left] .note")
	p.click("#reset")
	p.untilText("[data-plot=right] .note", "Step 1:")

	p.set("[name=likelihood]", "logistic")
	p.until(`document.querySelector("[name=log_delta_left]").value > 0.6 && document.querySelector("[name=label1]").checkVisibility()`)
	p.until(`!["y1", "p", "log_delta_right"].some(name => document.querySelector("[name=" + name + "]").checkVisibility())`)

	s.open(t, link).untilText("[data-plot=left] .note", note)
}

func TestASweepFillsInAndAPointOpensItsRun(t *testing.T) {
	p := newSite(t).open(t, "/sweep?dataset=motorcycle&sampler=mgrad&burn_in=500&draws=500")
	p.runToTheEnd()
	p.allDrawn()
	// The highest point stands a little under the top of the plot, at its own acceptance rate.
	box := p.box("[data-plot=sweep] .u-over")
	spot := eval[[]float64](p, `{ const canvas = document.querySelector(".canvas"); let found = [];
		for (let y = %v; y < %v && !found.length; y += 8) for (let x = %v; x < %v && !found.length; x += 8) {
			canvas.dispatchEvent(new MouseEvent("mousemove", {clientX: x, clientY: y}));
			if (canvas.style.cursor) found = [x, y];
		} found }`, int(box["top"]), box["bottom"], int(box["left"]), box["right"])
	if len(spot) == 0 {
		t.Fatal("no point is a link")
	}
	p.do(chromedp.MouseClickXY(spot[0], spot[1]))
	p.untilText("#verdict", "mgrad")
}

func TestProjectorKeysAndLinksFromARun(t *testing.T) {
	const typeSize = `parseFloat(getComputedStyle(document.querySelector("main")).fontSize)`
	p := newSite(t).open(t, "/?dataset=ripley&sampler=pcn&target.pcn=0.3&seed=77&pace=40")
	small := eval[float64](p, typeSize)
	p.click("#projector")
	p.do(chromedp.KeyEvent("r"))
	p.untilText("#state", "Running")
	if large := eval[float64](p, typeSize); large < 1.3*small {
		t.Errorf("the type grew from %v to %v", small, large)
	}
	p.do(chromedp.KeyEvent("s"))
	p.untilText("#state", "Paused")
	p.do(chromedp.KeyEvent("p"))
	p.untilText("#state", "Running")
	p.do(chromedp.KeyEvent("f"))
	p.until(`document.fullscreenElement.dataset.plot`)
	p.do(chromedp.KeyEvent("f"))
	p.until(`!document.fullscreenElement`)
	p.do(chromedp.KeyEvent("q"))
	p.until(`document.querySelector("#qr img").naturalWidth > 0`)

	p.untilText("#command-text", `"target":0.3`)
	p.visit(eval[string](p, `document.querySelector("#again").getAttribute("href")`))
	p.until(`document.querySelector("[name=seed]").value === "77" && document.querySelector("[name=target]").value === "0.3"`)
}
