package e2e

import (
	"testing"

	"gradlab/internal/testkit"
)

func TestAStoppedRunsCommandAndSettingsFollowItAndCopiedGoes(t *testing.T) {
	p := newSite(t).open(t, "/new?dataset=motorcycle&sampler=mgrad&burn_in=1&draws=100,000&pace=100")
	p.click("#run")
	p.until(`document.querySelector("#progress").value > 20`)
	p.click("[popovertarget=command]")
	p.click("#copy")
	p.until(`document.querySelector("#copy").textContent !== "Copy"`)
	p.untilText("#command-text", "--draws 100000")

	eval[bool](p, `!document.querySelector("[data-action=stop]").click()`) // a real click would close the popover
	p.untilFinished()
	p.until(`document.querySelector("#copy").textContent === "Copy"`)
	made := p.site.latest(t, 1)[0].Record.ChainSets[0].Kept()
	p.until(`document.querySelector("#command-text").textContent.endsWith("--draws %d")`, made)
	p.until(`/draws\s*%d/.test(document.querySelector(".about-run").textContent.replaceAll(",", ""))`, made)
}

func TestTheListGivesTheLimitOfAComparisonAndDeletesPastARunThatIsGone(t *testing.T) {
	s := newSite(t)
	c := testkit.NewClient(t, s.URL)
	const spec = `{"dataset": "motorcycle", "samplers": [{"name": "pcn"}], "burn_in": 1, "draws": 1}`
	gone := c.Start(spec)
	c.Start(spec)
	p := s.open(t, "/runs")
	eval[string](p, `document.querySelector("#comparison").dataset.most = "1"`)
	p.click("#tick-all")
	p.untilText("#too-many", "untick 1")
	p.until(`document.querySelector("#comparison .primary").disabled`)

	c.Expect(204, "DELETE", gone, "")
	p.click("#delete-ticked")
	p.click("#delete .primary")
	p.untilText("main", "There are none yet")
}
