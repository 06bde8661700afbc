package e2e

import (
	"testing"

	"gradlab/internal/testkit/fixture"
)

func (p *tab) untilPlaceholder(field, want string) {
	p.t.Helper()
	p.until(`document.getElementsByName(%q)[0].placeholder === %q`, field, want)
}

func TestTheFormShowsTheBurnInThatWillBeUsed(t *testing.T) {
	s := newSite(t)
	p := s.open(t, "/?dataset=motorcycle&sampler=curve&sampler=split-hmc&sampler=nuts&draws=100&pace=full")
	p.untilPlaceholder("burn_in.split-hmc", "300")
	p.untilPlaceholder("burn_in.curve", "5000")
	p.set("[name=burn_in]", "70")
	p.untilPlaceholder("burn_in.split-hmc", "70")
	p.set("[name=burn_in]", "")
	p.set("[name='points.curve']", "1000:20, 1:1")
	p.untilPlaceholder("target.curve", "none")

	p.runToTheEnd()
	p.allDrawn()
	p.untilText("#ranking", "curve has no δ: its points are used as drawn.")
	p.untilText("#ranking", "divergences")
	p.untilText(".about-run", "nuts is not from the paper.")
	if entries := s.latest(t, 1)[0].Record.Entries; entries[0].BurnIn != 5000 || entries[1].BurnIn != 300 {
		t.Errorf("the burn-ins are %d and %d", entries[0].BurnIn, entries[1].BurnIn)
	}
}

func TestYourOwnTableTicksSplitHMCUnlessYouHaveChosen(t *testing.T) {
	s := newSite(t)
	p := s.open(t, "/new")
	own := eval[string](p, `fetch("/api/data", {method: "POST", body: %q}).then(a => a.json()).then(a => a.dataset)`, fixture.Shape{Rows: 12, Inputs: 2}.CSV())
	const ticked = `new FormData(document.querySelector("form.setup")).getAll("sampler").join() === %q`
	p.visit("/?dataset=" + own)
	p.until(ticked, "mgrad,pcnl,ellipt,split-hmc")
	p.click("[value=ripley]")
	p.until(ticked, "mgrad,pcnl,ellipt")
	p.click("#pcnl")
	p.click("[value='" + own + "']")
	p.until(ticked, "mgrad,ellipt")
}
