package e2e

import (
	"testing"

	"gradlab/e2e/browser"
)

func TestASweepFillsInAndAPointOpensItsRun(t *testing.T) {
	p := browser.NewServer(t).Open(t, "/sweep?dataset=motorcycle&sampler=mgrad&burn_in=500&draws=500")
	p.RunToTheEnd()
	p.AllDrawn()
	// The highest point stands a little under the top of the plot, at its own acceptance rate.
	box := p.Box("[data-plot=sweep] .u-over")
	spot := browser.Eval[[]float64](p, `{ const canvas = document.querySelector(".canvas"); let found = [];
		for (let y = %v; y < %v && !found.length; y += 8) for (let x = %v; x < %v && !found.length; x += 8) {
			canvas.dispatchEvent(new MouseEvent("mousemove", {clientX: x, clientY: y}));
			if (canvas.style.cursor) found = [x, y];
		} found }`, int(box["top"]), box["bottom"], int(box["left"]), box["right"])
	if len(spot) == 0 {
		t.Fatal("no point is a link")
	}
	p.ClickAt(spot[0], spot[1])
	p.UntilText("#verdict", "mgrad")
}

func TestProjectorKeysAndLinksFromARun(t *testing.T) {
	const typeSize = `parseFloat(getComputedStyle(document.querySelector("main")).fontSize)`
	p := browser.NewServer(t).Open(t, "/?dataset=ripley&sampler=pcn&target.pcn=0.3&seed=77&pace=40")
	small := browser.Eval[float64](p, typeSize)
	p.Click("#projector")
	p.TypeKeys("r")
	p.UntilText("#state", "Running")
	if large := browser.Eval[float64](p, typeSize); large < 1.3*small {
		t.Errorf("the type grew from %v to %v", small, large)
	}
	p.TypeKeys("s")
	p.UntilText("#state", "Paused")
	p.TypeKeys("p")
	p.UntilText("#state", "Running")
	p.TypeKeys("f")
	p.Until(`document.fullscreenElement.dataset.plot`)
	p.TypeKeys("f")
	p.Until(`!document.fullscreenElement`)
	p.TypeKeys("q")
	p.Until(`document.querySelector("#qr img").naturalWidth > 0`)

	p.UntilText("#command-text", `"target":0.3`)
	p.Visit(browser.Eval[string](p, `document.querySelector("#again").getAttribute("href")`))
	p.Until(`document.querySelector("[name=seed]").value === "77" && document.querySelector("[name=target]").value === "0.3"`)
}
