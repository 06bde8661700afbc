package e2e

import (
	"testing"

	"gradlab/e2e/browser"
	"gradlab/internal/testkit/fixture"
)

func untilPlaceholder(p *browser.Tab, field, want string) {
	p.T.Helper()
	p.Until(`document.getElementsByName(%q)[0].placeholder === %q`, field, want)
}

func TestTheFormShowsTheBurnInThatWillBeUsed(t *testing.T) {
	s := browser.NewServer(t)
	p := s.Open(t, "/?dataset=motorcycle&sampler=curve&sampler=split-hmc&sampler=nuts&draws=100&pace=full")
	untilPlaceholder(p, "burn_in.split-hmc", "300")
	untilPlaceholder(p, "burn_in.curve", "5000")
	p.Set("[name=burn_in]", "70")
	untilPlaceholder(p, "burn_in.split-hmc", "70")
	p.Set("[name=burn_in]", "")
	p.Set("[name='points.curve']", "1000:20, 1:1")
	untilPlaceholder(p, "target.curve", "none")

	p.RunToTheEnd()
	p.AllDrawn()
	p.UntilText("#ranking", "curve has no δ: its points are used as drawn.")
	p.UntilText("#ranking", "divergences")
	p.UntilText(".about-run", "nuts is not from the paper.")
	if entries := s.Latest(t, 1)[0].Record.Entries; entries[0].BurnIn != 5000 || entries[1].BurnIn != 300 {
		t.Errorf("the burn-ins are %d and %d", entries[0].BurnIn, entries[1].BurnIn)
	}
}

func TestYourOwnTableTicksSplitHMCUnlessYouHaveChosen(t *testing.T) {
	s := browser.NewServer(t)
	p := s.Open(t, "/new")
	own := browser.Eval[string](p, `fetch("/api/data", {method: "POST", body: %q}).then(a => a.json()).then(a => a.dataset)`, fixture.Shape{Rows: 12, Inputs: 2}.CSV())
	const ticked = `new FormData(document.querySelector("form.setup")).getAll("sampler").join() === %q`
	p.Visit("/?dataset=" + own)
	p.Until(ticked, "mgrad,pcnl,ellipt,split-hmc")
	p.Click("[value=ripley]")
	p.Until(ticked, "mgrad,pcnl,ellipt")
	p.Click("#pcnl")
	p.Click("[value='" + own + "']")
	p.Until(ticked, "mgrad,ellipt")
}
