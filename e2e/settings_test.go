package e2e

import (
	"encoding/json"
	"fmt"
	"math"
	"testing"

	"github.com/chromedp/chromedp/kb"

	"gradlab/e2e/browser"
	"gradlab/internal/testkit"
)

const (
	briefStage  = "/?stage&pace=full&burn_in=100&draws=100"
	racedFields = `new URLSearchParams(document.querySelector("[data-slot=form] a").search)`
)

// openOnTheStage waits for the run's end, by when its page has stopped rewriting the link.
func openOnTheStage(p *browser.Tab) {
	p.T.Helper()
	p.Until(`document.querySelector("[data-run][data-finished=true]")`)
	p.Click("#to-stage")
}

func TestAKeptRaceComesBackAndEachSettingCanBeTakenOff(t *testing.T) {
	p := browser.NewServer(t).Open(t, briefStage+"&target=0.3&log_noise=-1", "WebSocket")
	p.UntilFinished()
	p.Click("#keep")
	openOnTheStage(p)
	p.UntilText("[for=target] + output", "30%")
	p.Until(`document.querySelector("#log_noise").value === "-1"`)
	p.Restarts(func() { p.Click(`#given [title="Reset draws 100"]`) })
	p.Until(`!%s.has("draws") && document.querySelector("#given").textContent === "burn-in 100×"`, racedFields)
}

func TestADrawnCurveOutlivesAClickOnOtherData(t *testing.T) {
	const curve = "1:1,100:5,1000:2"
	p := browser.NewServer(t).Open(t, briefStage+"&sampler=curve&points.curve="+curve, "WebSocket")
	p.Until(`document.querySelectorAll(".handle").length === 3`)
	p.Click("[value=ripley]")
	p.Until(`%[1]s.get("dataset") === "ripley" && %[1]s.get("points.curve").split(",").length === 3`, racedFields)
	p.Click("[value=motorcycle]")
	p.Until(`%s.get("points.curve") === %q`, racedFields, curve)
}

func TestTheLongestCurveOpensOnTheStage(t *testing.T) {
	var points [][2]float64
	for i := range 256 {
		gamma := math.Pow(10, float64(i)/50)
		points = append(points, [2]float64{gamma, 500 * gamma / (500 + gamma)})
	}
	s := browser.NewServer(t)
	run := testkit.NewClient(t, s.URL).Start(fmt.Sprintf(`{"dataset": "motorcycle", "burn_in": 50, "draws": 50, "samplers": [{"name": "curve", "points": %s}]}`, testkit.Must(json.Marshal(points))(t)))
	p := s.Open(t, run[len("/api"):], "WebSocket")
	openOnTheStage(p)
	p.Until(`document.querySelectorAll(".handle").length === 256`)
	p.Restarts(func() { p.Click("#reseed") })
}

func TestKeysStepAndPauseAfterAClickAndATabbedButtonKeepsSpace(t *testing.T) {
	p := browser.NewServer(t).Open(t, "/?stage&paused=on&sampler=mgrad&chains=1", "WebSocket")
	p.Until(browser.IterationsDone + " === 1")
	for step, clicked := range []string{"#projector", "#more", "[value=motorcycle]"} {
		p.Click(clicked)
		p.TypeKeys(kb.ArrowRight)
		p.Until("%s === %d", browser.IterationsDone, step+2)
	}
	p.Click("#more")
	for _, offered := range []string{"Pause", "Play"} {
		p.TypeKeys(" ")
		p.UntilText("#toggle", offered)
	}
	p.UntilText("#more", "More")
	p.TypeKeys(kb.Tab)
	p.Press("#more", " ")
	p.UntilText("#more", "Fewer")
	p.UntilText("#toggle", "Play")

	p.Visit("/playground?left=split-hmc&log_delta_left=2")
	p.UntilText("[data-shows=log_delta_left]", "1.6")
	p.Click("#reset")
	p.TypeKeys(kb.ArrowRight)
	p.UntilText("[data-plot=left] .note", "Step 2 ")
}

func TestASweepKeepsItsChoicesAndHasItsOwnControls(t *testing.T) {
	p := browser.NewServer(t).Open(t, "/sweep?sampler=mgrad&burn_in=100&chains=1", "WebSocket")
	p.Set("[name=dataset]", "motorcycle")
	p.Set("[name=draws]", "200")
	p.Click(`.pills a[href*="over=noise"]`)
	p.Until(`document.querySelector("[name=over]").value === "noise"`)
	if got := browser.Eval[string](p, `["dataset", "draws", "sampler"].map(name => new FormData(document.querySelector("form.rail")).getAll(name)).join()`); got != "motorcycle,200,mgrad" {
		t.Errorf("the form has %s", got)
	}
	p.RunToTheEnd()
	p.Set("#longer input", "1,000")
	p.Click("#longer button")
	p.Until(`%s === 7 * 1100 && document.querySelector("[data-finished=true]")`, browser.IterationsDone)

	slow := testkit.NewClient(t, p.Place.URL).With("Content-Type", "application/x-www-form-urlencoded").
		Expect(303, "POST", "/sweep", "dataset=motorcycle&sampler=mgrad&pace=20")
	p.Visit(slow.Header.Get("Location"))
	for _, state := range []string{"Paused", "Running"} {
		p.Click("#toggle")
		p.UntilText("#state", state)
	}
	p.Click("[data-action=stop]")
	p.UntilText("#left-out", "stopped early")
}
