package e2e

import (
	"strings"
	"testing"

	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"gradlab/e2e/browser"
	"gradlab/internal/testkit"
)

func TestTheStageByKeyboard(t *testing.T) {
	s := browser.NewServer(t)
	p := s.Open(t, "/")
	p.Restarts(func() { p.Press("#log_noise", kb.Home) })
	p.UntilText("[for=log_noise] + output", "5")
	p.Press("#log_noise", kb.Enter)
	p.Restarts(func() { p.Press("[value=rwm]", " ") })
	p.UntilText("#ranking", "rwm")
	p.Restarts(func() { p.Press("[value=motorcycle]", kb.ArrowRight) })
	p.UntilText(".model", "log-odds")
	p.Press("#more", kb.Enter)
	p.Restarts(func() { p.Press("[value=precond]", " ") })

	p.Press("#draw", kb.Enter)
	p.Until("%s", browser.DrawnVariance(3))
	before := browser.Eval[float64](p, "%s", browser.DrawnVariance(3))
	p.Press(".handle:last-child", strings.Repeat(kb.ArrowDown, 8))
	p.Until("%s < %v", browser.DrawnVariance(3), before/2)
	p.Press(".handle", kb.Delete)
	p.Until(`document.querySelectorAll(".handle").length === 3 && document.activeElement.matches(".handle")`)
	p.Press("#toggle", kb.Enter)
	p.UntilText("#state", "Paused")
	if s.Latest(t, 1) != nil {
		t.Error("Enter stored a run")
	}
	if !testing.Short() {
		p.Audit()
	}
}

func TestTheStageByTouchKeepsAPlotBesideEachSlider(t *testing.T) {
	p := browser.NewServer(t).Open(t, "/healthz", "404")
	p.Do(chromedp.EmulateViewport(390, 844, chromedp.EmulateTouch, chromedp.EmulateMobile))
	p.Visit("/")
	p.ChangesWith("fit", func() {})
	for _, slider := range []string{"#target", "#log_noise", "#log_lengthscale", "#log_variance"} {
		browser.Eval[bool](p, `document.querySelector(%q).scrollIntoView({block: "nearest"}); true`, slider)
		p.Restarts(func() { p.Swipe(slider, -60, 0) })
		if cut := p.OutOfView(slider + ", .strip > .card"); cut != "" {
			t.Errorf("with %s, this is out of view: %s", slider, cut)
		}
	}
	browser.Eval[bool](p, `document.querySelector("[value=curve]").scrollIntoView({block: "end"}); true`)
	p.Swipe("[value=curve]", 0, 0)
	p.Until("%s", browser.DrawnVariance(3))
	before := browser.Eval[float64](p, "%s", browser.DrawnVariance(3))
	p.Swipe(".handle:last-child", 0, -50)
	p.Until("%s > %v", browser.DrawnVariance(3), 2*before)
}

func TestInAHallNothingOnTheStageOrThePlaygroundIsCutOff(t *testing.T) {
	p := browser.NewServer(t).Open(t, "/?stage&paused=on", "WebSocket")
	p.Click("#projector")
	for _, path := range []string{"/?stage&pace=full&dataset=ripley&sampler=mgrad&sampler=curve&sampler=pcn&sampler=nuts&draws=500", "/playground?left=precond"} {
		p.Visit(path)
		for _, size := range [][2]int64{{1024, 768}, {1366, 768}, {1920, 1080}} {
			p.Do(chromedp.EmulateViewport(size[0], size[1]))
			p.AllDrawn()
			if cut := p.OutOfView("main :is(.card, button, input, select, a)"); cut != "" || browser.Eval[bool](p, `document.documentElement.scrollHeight > innerHeight`) {
				t.Errorf("%s at %v scrolls, or cuts off %s", path, size, cut)
			}
			if legible := browser.Eval[int](p, `[...document.querySelectorAll(".canvas")].filter(e => e.clientHeight >= 140 && e.clientWidth >= 220).length`); legible < 3 && strings.Contains(path, "stage") {
				t.Errorf("at %v only %d plots are large enough", size, legible)
			}
		}
	}
}

func TestWithReducedMotionNothingPlaysByItself(t *testing.T) {
	p := browser.NewServer(t).Open(t, "/healthz", "404", "WebSocket")
	still := []*emulation.MediaFeature{{Name: "prefers-reduced-motion", Value: "reduce"}}
	testkit.Must(chromedp.Call(p.Chromium(), emulation.SetEmulatedMedia, emulation.SetEmulatedMediaParams{Features: still}))(t)
	p.Visit("/")
	p.UntilFinished()
	p.Restarts(func() { p.Set("#log_noise", "1") })
	if pace := browser.Eval[string](p, `document.querySelector("[name=pace]").value`); pace != "full" {
		t.Errorf("the pace is %s", pace)
	}
	p.Visit("/playground")
	p.UntilText("[data-plot=left] .note", "Step 1 ")
	p.UntilText("#toggle", "Play")
}
