package e2e

import (
	"fmt"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"gradlab/internal/teach/guides"
	"gradlab/internal/teach/lessons"
	"gradlab/internal/testkit"
)

// typeset waits for the glossary, and checks that every formula is set and each of its letters is explained.
func (p *tab) typeset() {
	p.t.Helper()
	p.until(`"explained" in document.body.dataset`)
	const faults = `[...document.querySelectorAll(".tex:not(:has(math)), mi:not(.term, .term *)")].map(e => e.textContent)
		.filter(text => /\p{L}/u.test(text) && !/^(log|exp|min|sin|cos|tan)$/.test(text)).join(" ")`
	if unexplained := eval[string](p, faults); unexplained != "" {
		p.t.Errorf("%s has %s", p.address(), unexplained)
	}
}

func TestEveryLessonRunsAndTestsItsClaims(t *testing.T) {
	testkit.Long(t)
	s := newSite(t)
	for _, l := range lessons.All {
		t.Run(l.Name, func(t *testing.T) {
			testkit.SkipUnlessChosen(t, l.Name, "step", "directions")
			p := s.open(t, "/lessons/"+l.Name)
			wrong := (l.Answer + 1) % len(l.Choices)
			p.click(fmt.Sprintf("[name=guess][value='%d']", wrong))
			p.click("#run")
			p.untilText(".reply.wrong", l.Replies[wrong])
			if l.Experiment != nil {
				for _, run := range s.latest(t, 9) {
					testkit.Must(0, run.SetPace(0))(t)
				}
				p.untilText("[data-slot=claims]", "Holds.")
			}
			p.allDrawn()
			p.typeset()
			if evidence := p.text(".evidence"); strings.Contains(evidence, "Not with") || !strings.Contains(evidence, "Holds.") {
				t.Errorf("%s: %s", l.Name, evidence)
			}
			for _, link := range []string{".try a", ".text a"} {
				if status := eval[int](p, `fetch(document.querySelector(%q)?.href ?? "/").then(answer => answer.status)`, link); status != 200 {
					t.Errorf("a link of %s answers %d", l.Name, status)
				}
			}
		})
	}
}

func TestEverySamplerHasALivePictureAndItsFormulas(t *testing.T) {
	testkit.Long(t)
	s := newSite(t)
	for _, g := range guides.All {
		t.Run(g.Name, func(t *testing.T) {
			testkit.SkipUnlessChosen(t, g.Name, "mgrad", "split-hmc", "site-joint")
			p := s.open(t, "/samplers/"+g.Name)
			p.typeset()
			p.changesWith("sampler-"+g.Name+"_1", func() { p.click("[data-play]") })
		})
	}
}

func TestAStepIsWorkedOutInLiveNumbersAndALinkRestoresIt(t *testing.T) {
	s := newSite(t)
	p := s.open(t, "/lessons/step")
	p.set("[name=from_x]", "1.6")
	p.set("[name=to_x]", "2.2")
	p.untilText(".working tbody tr:last-child", "0.407")
	p.untilText("#demo-ratio .note", "rejected")
	p.until(`location.search.includes("to_x=2.2")`)
	s.open(t, p.address()).untilText(".working", "0.407")
}

func TestATermExplainsItselfOnHoverFocusAndTap(t *testing.T) {
	const shown = `document.querySelector("#tip:popover-open")`
	p := newSite(t).open(t, "/lessons/step")
	p.typeset()
	x, y := p.centreOf(".formula msqrt mi")
	p.do(chromedp.MouseEvent("mouseMoved", x, y))
	p.until(shown + `.textContent.includes("step size")`)
	p.do(chromedp.KeyEvent(kb.Escape))
	p.until("!" + shown)

	eval[bool](p, `document.querySelector(".aims .term").focus(); true`)
	p.until(shown + `.textContent.includes("once the data are seen") && document.activeElement.getAttribute("aria-describedby") === "tip"`)
	p.do(chromedp.KeyEvent(kb.Enter))
	p.untilText(":target dt", "posterior")

	// The stage's ranking is redrawn as it runs, and its terms are marked again each time.
	p.visit("/?stage&burn_in=200&draws=200&pace=full")
	p.untilFinished()
	p.until(`"explained" in document.body.dataset && !document.querySelector(".unseen .term")`)
	p.do(chromedp.EmulateViewport(1024, 768, chromedp.EmulateTouch))
	for selector, meaning := range map[string]string{"label[for=target] .term": "aims for", "[data-slot=ranking] tbody .term": "/samplers/"} {
		p.until(`document.querySelector(%q)`, selector)
		p.swipe(selector, 0, 0)
		p.until(shown+`.innerHTML.includes(%q)`, meaning)
		p.swipe("#state", 0, 0)
		p.until("!" + shown)
	}
}

func TestALessonPrintsWholeInPapersColours(t *testing.T) {
	p := newSite(t).open(t, "/lessons/directions")
	p.click("#theme")
	p.until(`document.querySelector("[data-plot=own-curve_1] .placeholder").hidden`)
	eval[bool](p, `dispatchEvent(new Event("beforeprint"))`)
	p.allDrawn()
	p.until(`document.documentElement.dataset.theme === "light" && !document.querySelector("details:not([open])") && !document.querySelector(".top").checkVisibility()
		&& [...document.querySelectorAll("canvas")].every(canvas => canvas.getBoundingClientRect().width < 670)`)
	eval[bool](p, `dispatchEvent(new Event("afterprint"))`)
	p.until(`document.documentElement.dataset.theme === "dark" && !document.querySelector("#answer").open`)
}
