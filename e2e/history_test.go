package e2e

import (
	"testing"

	"gradlab/e2e/browser"
	"gradlab/internal/testkit"
)

func TestAStoppedRunsCommandAndSettingsFollowItAndCopiedGoes(t *testing.T) {
	s := browser.NewServer(t)
	p := s.Open(t, "/new?dataset=motorcycle&sampler=mgrad&burn_in=1&draws=100,000&pace=100")
	p.Click("#run")
	p.Until(`document.querySelector("#progress").value > 20`)
	p.Click("[popovertarget=command]")
	p.Click("#copy")
	p.Until(`document.querySelector("#copy").textContent !== "Copy"`)
	p.UntilText("#command-text", "--draws 100000")

	browser.Eval[bool](p, `!document.querySelector("[data-action=stop]").click()`) // a real click would close the popover
	p.UntilFinished()
	p.Until(`document.querySelector("#copy").textContent === "Copy"`)
	made := s.Latest(t, 1)[0].Record.ChainSets[0].Kept()
	p.Until(`document.querySelector("#command-text").textContent.endsWith("--draws %d")`, made)
	p.Until(`/draws\s*%d/.test(document.querySelector(".about-run").textContent.replaceAll(",", ""))`, made)
}

func TestTheListGivesTheLimitOfAComparisonAndDeletesPastARunThatIsGone(t *testing.T) {
	s := browser.NewServer(t)
	c := testkit.NewClient(t, s.URL)
	const spec = `{"dataset": "motorcycle", "samplers": [{"name": "pcn"}], "burn_in": 1, "draws": 1}`
	gone := c.Start(spec)
	c.Start(spec)
	p := s.Open(t, "/runs")
	browser.Eval[string](p, `document.querySelector("#comparison").dataset.most = "1"`)
	p.Click("#tick-all")
	p.UntilText("#too-many", "untick 1")
	p.Until(`document.querySelector("#comparison .primary").disabled`)

	c.Expect(204, "DELETE", gone, "")
	p.Click("#delete-ticked")
	p.Click("#delete .primary")
	p.UntilText("main", "There are none yet")
}
