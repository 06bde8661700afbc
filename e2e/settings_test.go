package e2e

import (
	"encoding/json"
	"fmt"
	"math"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"gradlab/internal/testkit"
)

const (
	briefStage  = "/?stage&pace=full&burn_in=100&draws=100"
	racedFields = `new URLSearchParams(document.querySelector("[data-slot=form] a").search)`
)

// openOnTheStage waits for the run's end, by when its page has stopped rewriting the link.
func (p *tab) openOnTheStage() {
	p.t.Helper()
	p.until(`document.querySelector("[data-run][data-finished=true]")`)
	p.click("#to-stage")
}

func TestAKeptRaceComesBackAndEachSettingCanBeTakenOff(t *testing.T) {
	p := newSite(t).open(t, briefStage+"&target=0.3&log_noise=-1", "WebSocket")
	p.untilFinished()
	p.click("#keep")
	p.openOnTheStage()
	p.untilText("[for=target] + output", "30%")
	p.until(`document.querySelector("#log_noise").value === "-1"`)
	p.restarts(func() { p.click(`#given [title="Reset draws 100"]`) })
	p.until(`!%s.has("draws") && document.querySelector("#given").textContent === "burn-in 100×"`, racedFields)
}

func TestADrawnCurveOutlivesAClickOnOtherData(t *testing.T) {
	const curve = "1:1,100:5,1000:2"
	p := newSite(t).open(t, briefStage+"&sampler=curve&points.curve="+curve, "WebSocket")
	p.until(`document.querySelectorAll(".handle").length === 3`)
	p.click("[value=ripley]")
	p.until(`%[1]s.get("dataset") === "ripley" && %[1]s.get("points.curve").split(",").length === 3`, racedFields)
	p.click("[value=motorcycle]")
	p.until(`%s.get("points.curve") === %q`, racedFields, curve)
}

func TestTheLongestCurveOpensOnTheStage(t *testing.T) {
	var points [][2]float64
	for i := range 256 {
		gamma := math.Pow(10, float64(i)/50)
		points = append(points, [2]float64{gamma, 500 * gamma / (500 + gamma)})
	}
	s := newSite(t)
	run := testkit.NewClient(t, s.URL).Start(fmt.Sprintf(`{"dataset": "motorcycle", "burn_in": 50, "draws": 50, "samplers": [{"name": "curve", "points": %s}]}`, testkit.Must(json.Marshal(points))(t)))
	p := s.open(t, run[len("/api"):], "WebSocket")
	p.openOnTheStage()
	p.until(`document.querySelectorAll(".handle").length === 256`)
	p.restarts(func() { p.click("#reseed") })
}

func TestKeysStepAndPauseAfterAClickAndATabbedButtonKeepsSpace(t *testing.T) {
	p := newSite(t).open(t, "/?stage&paused=on&sampler=mgrad&chains=1", "WebSocket")
	p.until(iterationsDone + " === 1")
	for step, clicked := range []string{"#projector", "#more", "[value=motorcycle]"} {
		p.click(clicked)
		p.do(chromedp.KeyEvent(kb.ArrowRight))
		p.until("%s === %d", iterationsDone, step+2)
	}
	p.click("#more")
	for _, offered := range []string{"Pause", "Play"} {
		p.do(chromedp.KeyEvent(" "))
		p.untilText("#toggle", offered)
	}
	p.untilText("#more", "More")
	p.do(chromedp.KeyEvent(kb.Tab))
	p.press("#more", " ")
	p.untilText("#more", "Fewer")
	p.untilText("#toggle", "Play")

	p.visit("/playground?left=split-hmc&log_delta_left=2")
	p.untilText("[data-shows=log_delta_left]", "1.6")
	p.click("#reset")
	p.do(chromedp.KeyEvent(kb.ArrowRight))
	p.untilText("[data-plot=left] .note", "Step 2 ")
}

func TestASweepKeepsItsChoicesAndHasItsOwnControls(t *testing.T) {
	p := newSite(t).open(t, "/sweep?sampler=mgrad&burn_in=100&chains=1", "WebSocket")
	p.set("[name=dataset]", "motorcycle")
	p.set("[name=draws]", "200")
	p.click(`.pills a[href*="over=noise"]`)
	p.until(`document.querySelector("[name=over]").value === "noise"`)
	if got := eval[string](p, `["dataset", "draws", "sampler"].map(name => new FormData(document.querySelector("form.rail")).getAll(name)).join()`); got != "motorcycle,200,mgrad" {
		t.Errorf("the form has %s", got)
	}
	p.runToTheEnd()
	p.set("#longer input", "1,000")
	p.click("#longer button")
	p.until(`%s === 7 * 1100 && document.querySelector("[data-finished=true]")`, iterationsDone)

	slow := testkit.NewClient(t, p.site.URL).With("Content-Type", "application/x-www-form-urlencoded").
		Expect(303, "POST", "/sweep", "dataset=motorcycle&sampler=mgrad&pace=20")
	p.visit(slow.Header.Get("Location"))
	for _, state := range []string{"Paused", "Running"} {
		p.click("#toggle")
		p.untilText("#state", state)
	}
	p.click("[data-action=stop]")
	p.untilText("#left-out", "stopped early")
}
