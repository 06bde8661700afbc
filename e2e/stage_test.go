package e2e

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"gradlab/internal/testkit"
)

const raceNumber = `Number(document.querySelector("#stage").dataset.race)`

// restarts waits for the race that an action sets off.
func (p *tab) restarts(action func()) {
	p.t.Helper()
	p.until(raceNumber)
	before := eval[int](p, raceNumber)
	action()
	p.until("%s > %d", raceNumber, before)
}

func (p *tab) centreOf(selector string) (x, y float64) {
	box := p.box(selector)
	return box["x"] + box["width"]/2, box["y"] + box["height"]/2
}

func (p *tab) press(selector, keys string) {
	p.t.Helper()
	eval[bool](p, `document.querySelector(%q).focus(); true`, selector)
	p.do(chromedp.KeyEvent(keys))
}

// swipe puts a finger on an element, moves it, and lifts it.
func (p *tab) swipe(selector string, across, down float64) {
	p.t.Helper()
	x, y := p.centreOf(selector)
	touch := func(kind input.DispatchTouchEventType, points ...*input.TouchPoint) {
		testkit.Must(chromedp.Call(p.ctx, input.DispatchTouchEvent, input.DispatchTouchEventParams{Type: kind, TouchPoints: append([]*input.TouchPoint{}, points...)}))(p.t)
	}
	touch("touchStart", &input.TouchPoint{X: x, Y: y})
	for share := 0.25; share <= 1 && (across != 0 || down != 0); share += 0.25 {
		touch("touchMove", &input.TouchPoint{X: x + share*across, Y: y + share*down})
	}
	time.Sleep(150 * time.Millisecond) // a finger that is lifted on the move flings, and the next tap only stops that
	touch("touchEnd")
}

// drawnVariance is that of one of the curve's points, in the race that the server runs.
func drawnVariance(point int) string {
	return fmt.Sprintf(`Number(new URLSearchParams(document.querySelector("[data-slot=form] a").search).get("points.curve").split(",")[%d].split(":")[1])`, point)
}

// outOfView lists those of some elements that are on show, but not whole within the window and whatever scrolls around them.
func (p *tab) outOfView(selector string) string {
	return eval[string](p, `[...document.querySelectorAll(%q)].filter(e => {
		if (!e.checkVisibility({visibilityProperty: true})) return false;
		const box = e.getBoundingClientRect(), around = [new DOMRect(0, 0, innerWidth, innerHeight), e.closest(".desk, .thumbnails, body").getBoundingClientRect()];
		return around.some(a => box.left < a.left - 1 || box.right > a.right + 1 || box.top < a.top - 1 || box.bottom > a.bottom + 1);
	}).map(e => e.outerHTML.slice(0, 80)).join("\n")`, selector)
}

func TestTheStageByMouse(t *testing.T) {
	s := newSite(t)
	p := s.open(t, "/", "WebSocket")
	for _, plot := range []string{"fit", "shrinkage", "trace", "acf"} {
		p.changesWith(plot, func() {})
	}
	p.untilText(".tuning", "accepts 5")
	p.until(iterationsDone + " > 8000") // long enough to be kept as the previous race
	x, y := p.centreOf("#target")
	p.restarts(func() { p.do(chromedp.DragAndDropXY(x, y, x+300, y, 5)) })
	p.untilText(".tuning", "accepts 9")
	p.untilText("#previous", "δ-target 55%")
	p.restarts(func() { p.click("[data-undo]") })

	p.click("#draw")
	p.until("%s", drawnVariance(2))
	before := eval[float64](p, "%s", drawnVariance(2))
	x, y = p.centreOf(".handle:nth-child(3)")
	p.do(chromedp.DragAndDropXY(x, y, x, y-70, 5))
	p.until("%s > %v", drawnVariance(2), 2*before)
	p.do(chromedp.MouseClickXY(x+50, y))
	p.until("%s", drawnVariance(4))
	p.untilText("#ranking", "curve")

	p.restarts(func() { p.click("#rewind") })
	p.until(iterationsDone + " === 8")
	p.click("[data-action=step]")
	p.until(iterationsDone + " === 16")
	p.until(`location.search.includes("paused=on")`)
	link := eval[string](p, `document.querySelector("[data-slot=form] a").search`)
	restored := s.open(t, p.address())
	restored.until(`document.querySelector("[data-slot=form] a").search === %q && %s === 8 && document.querySelectorAll(".handle").length === 5`, link, iterationsDone)

	restored.restarts(func() { restored.click("[value=ripley]") })
	restored.until(`document.querySelector("#log_noise").disabled && %s !== %v`, drawnVariance(0), before)
	if kept := s.latest(t, 1); kept != nil {
		t.Fatal("a race was stored unasked")
	}
	restored.click("#keep")
	restored.untilText("#targets", "mgrad\u00a055%")
}

func TestTheStageByKeyboard(t *testing.T) {
	s := newSite(t)
	p := s.open(t, "/")
	p.restarts(func() { p.press("#log_noise", kb.Home) })
	p.untilText("[for=log_noise] + output", "5")
	p.press("#log_noise", kb.Enter)
	p.restarts(func() { p.press("[value=rwm]", " ") })
	p.untilText("#ranking", "rwm")
	p.restarts(func() { p.press("[value=motorcycle]", kb.ArrowRight) })
	p.untilText(".model", "log-odds")
	p.press("#more", kb.Enter)
	p.restarts(func() { p.press("[value=precond]", " ") })

	p.press("#draw", kb.Enter)
	p.until("%s", drawnVariance(3))
	before := eval[float64](p, "%s", drawnVariance(3))
	p.press(".handle:last-child", strings.Repeat(kb.ArrowDown, 8))
	p.until("%s < %v", drawnVariance(3), before/2)
	p.press(".handle", kb.Delete)
	p.until(`document.querySelectorAll(".handle").length === 3 && document.activeElement.matches(".handle")`)
	p.press("#toggle", kb.Enter)
	p.untilText("#state", "Paused")
	if s.latest(t, 1) != nil {
		t.Error("Enter stored a run")
	}
	if !testing.Short() {
		p.audit()
	}
}

func TestTheStageByTouchKeepsAPlotBesideEachSlider(t *testing.T) {
	p := newSite(t).open(t, "/healthz", "404")
	p.do(chromedp.EmulateViewport(390, 844, chromedp.EmulateTouch, chromedp.EmulateMobile))
	p.visit("/")
	p.changesWith("fit", func() {})
	for _, slider := range []string{"#target", "#log_noise", "#log_lengthscale", "#log_variance"} {
		eval[bool](p, `document.querySelector(%q).scrollIntoView({block: "nearest"}); true`, slider)
		p.restarts(func() { p.swipe(slider, -60, 0) })
		if cut := p.outOfView(slider + ", .strip > .card"); cut != "" {
			t.Errorf("with %s, this is out of view: %s", slider, cut)
		}
	}
	eval[bool](p, `document.querySelector("[value=curve]").scrollIntoView({block: "end"}); true`)
	p.swipe("[value=curve]", 0, 0)
	p.until("%s", drawnVariance(3))
	before := eval[float64](p, "%s", drawnVariance(3))
	p.swipe(".handle:last-child", 0, -50)
	p.until("%s > %v", drawnVariance(3), 2*before)
}

func TestInAHallNothingOnTheStageOrThePlaygroundIsCutOff(t *testing.T) {
	p := newSite(t).open(t, "/?stage&paused=on", "WebSocket")
	p.click("#projector")
	for _, path := range []string{"/?stage&pace=full&dataset=ripley&sampler=mgrad&sampler=curve&sampler=pcn&sampler=nuts&draws=500", "/playground?left=precond"} {
		p.visit(path)
		for _, size := range [][2]int64{{1024, 768}, {1366, 768}, {1920, 1080}} {
			p.do(chromedp.EmulateViewport(size[0], size[1]))
			p.allDrawn()
			if cut := p.outOfView("main :is(.card, button, input, select, a)"); cut != "" || eval[bool](p, `document.documentElement.scrollHeight > innerHeight`) {
				t.Errorf("%s at %v scrolls, or cuts off %s", path, size, cut)
			}
			if legible := eval[int](p, `[...document.querySelectorAll(".canvas")].filter(e => e.clientHeight >= 140 && e.clientWidth >= 220).length`); legible < 3 && strings.Contains(path, "stage") {
				t.Errorf("at %v only %d plots are large enough", size, legible)
			}
		}
	}
}

func TestWithReducedMotionNothingPlaysByItself(t *testing.T) {
	p := newSite(t).open(t, "/healthz", "404", "WebSocket")
	still := []*emulation.MediaFeature{{Name: "prefers-reduced-motion", Value: "reduce"}}
	testkit.Must(chromedp.Call(p.ctx, emulation.SetEmulatedMedia, emulation.SetEmulatedMediaParams{Features: still}))(t)
	p.visit("/")
	p.untilFinished()
	p.restarts(func() { p.set("#log_noise", "1") })
	if pace := eval[string](p, `document.querySelector("[name=pace]").value`); pace != "full" {
		t.Errorf("the pace is %s", pace)
	}
	p.visit("/playground")
	p.untilText("[data-plot=left] .note", "Step 1 ")
	p.untilText("#toggle", "Play")
}
