package e2e

import (
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"gradlab/e2e/browser"
	"gradlab/internal/teach/guides"
	"gradlab/internal/testkit"
)

func TestEverySamplerHasALivePictureAndItsFormulas(t *testing.T) {
	testkit.Long(t)
	s := browser.NewServer(t)
	for _, g := range guides.All {
		t.Run(g.Name, func(t *testing.T) {
			testkit.SkipUnlessChosen(t, g.Name, "mgrad", "split-hmc", "site-joint")
			p := s.Open(t, "/samplers/"+g.Name)
			p.Typeset()
			p.ChangesWith("sampler-"+g.Name+"_1", func() { p.Click("[data-play]") })
		})
	}
}

func TestATermExplainsItselfOnHoverFocusAndTap(t *testing.T) {
	const shown = `document.querySelector("#tip:popover-open")`
	p := browser.NewServer(t).Open(t, "/lessons/step")
	p.Typeset()
	x, y := p.CentreOf(".formula msqrt mi")
	p.Do(chromedp.MouseEvent("mouseMoved", x, y))
	p.Until(shown + `.textContent.includes("step size")`)
	p.TypeKeys(kb.Escape)
	p.Until("!" + shown)

	browser.Eval[bool](p, `document.querySelector(".aims .term").focus(); true`)
	p.Until(shown + `.textContent.includes("once the data are seen") && document.activeElement.getAttribute("aria-describedby") === "tip"`)
	p.TypeKeys(kb.Enter)
	p.UntilText(":target dt", "posterior")

	// The stage's ranking is redrawn as it runs, and its terms are marked again each time.
	p.Visit("/?stage&burn_in=200&draws=200&pace=full")
	p.UntilFinished()
	p.Until(`"explained" in document.body.dataset && !document.querySelector(".unseen .term")`)
	p.Do(chromedp.EmulateViewport(1024, 768, chromedp.EmulateTouch))
	for selector, meaning := range map[string]string{"label[for=target] .term": "aims for", "[data-slot=ranking] tbody .term": "/samplers/"} {
		p.Until(`document.querySelector(%q)`, selector)
		p.Swipe(selector, 0, 0)
		p.Until(shown+`.innerHTML.includes(%q)`, meaning)
		p.Swipe("#state", 0, 0)
		p.Until("!" + shown)
	}
}

func TestALessonPrintsWholeInPapersColours(t *testing.T) {
	p := browser.NewServer(t).Open(t, "/lessons/directions")
	p.Click("#theme")
	p.Until(`document.querySelector("[data-plot=own-curve_1] .placeholder").hidden`)
	browser.Eval[bool](p, `dispatchEvent(new Event("beforeprint"))`)
	p.AllDrawn()
	p.Until(`document.documentElement.dataset.theme === "light" && !document.querySelector("details:not([open])") && !document.querySelector(".top").checkVisibility()
		&& [...document.querySelectorAll("canvas")].every(canvas => canvas.getBoundingClientRect().width < 670)`)
	browser.Eval[bool](p, `dispatchEvent(new Event("afterprint"))`)
	p.Until(`document.documentElement.dataset.theme === "dark" && !document.querySelector("#answer").open`)
}
