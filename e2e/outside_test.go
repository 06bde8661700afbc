package e2e

import (
	"encoding/json"
	"strings"
	"testing"

	"gradlab/e2e/browser"
	"gradlab/internal/testkit"
	"gradlab/internal/testkit/fixture"
)

func TestPostedBatchesAppearWhileThePageIsOpen(t *testing.T) {
	const spec = `{"dataset": "motorcycle", "burn_in": 50, "draws": 50, "samplers": [{"name": "mgrad"}, {"name": "outside", "label": "mine (h=1)", "chains": 2, "draws": 300}]}`
	s, target := browser.NewServer(t), fixture.Plan(t, spec)
	client := testkit.NewClient(t, s.URL)
	run := client.Start(spec)
	p := s.Open(t, strings.TrimPrefix(run, "/api"))
	p.UntilText("#state", "Waiting for outside draws")
	p.UntilText("[data-plot=acf] .note", "Waiting for draws from mine (h=1).")

	p.Click(".arrivals .how")
	p.Until(`document.querySelector(".posting:popover-open")`)
	p.Audit()
	path := browser.Eval[string](p, `document.querySelector(".posting pre").textContent.match(/URL = "(.*)"/)[1].replace(location.origin, "")`)
	browser.Eval[bool](p, `document.querySelector(".posting").hidePopover(), true`)

	var rows [][]float64
	for draws, k := fixture.ExactBatch(target, 0, 0, 200).Draws, 0; k < draws.Rows; k++ {
		rows = append(rows, draws.Row(k))
	}
	client.Expect(200, "POST", path, string(testkit.Must(json.Marshal(map[string]any{"chain": 2, "from": 0, "v": rows}))(t)))
	p.UntilText(".arrivals", "200 of 600 draws so far.")
	p.UntilText("#verdict", "mine (h=1) has")
	p.UntilText("[data-plot=acf] .legend", "mine (h=1)")
	p.UntilText("[data-plot=acf-time] .note", "no seconds reported: mine (h=1).")

	p.Click("[data-end]")
	p.UntilFinished()
	p.UntilText(".arrivals", "Ended at 200 of 600 draws.")
	if p.Shows("[data-end]") {
		t.Error("an entry that has ended can still be ended")
	}
}
