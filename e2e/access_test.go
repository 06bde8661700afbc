package e2e

import (
	"testing"

	"github.com/chromedp/cdproto/network"
	"github.com/chromedp/chromedp"

	"gradlab/e2e/browser"
	"gradlab/internal/testkit"
)

func TestEveryPageIsAccessibleLightAndSelfContained(t *testing.T) {
	testkit.Long(t)
	s := browser.NewServer(t)
	openUncached := func(t *testing.T, path string) *browser.Tab {
		p := s.Open(t, "/healthz", "404")
		testkit.Must(chromedp.Call(p.Chromium(), network.SetCacheDisabled, network.SetCacheDisabledParams{CacheDisabled: true}))(t)
		p.Visit(path)
		return p
	}
	for _, form := range []struct{ name, path string }{
		{"a sweep", "/sweep?dataset=motorcycle&"}, {"a run", "/?dataset=motorcycle&sampler=mgrad&sampler=agrad-z-joint&pace=full&"},
	} {
		t.Run(form.name, func(t *testing.T) {
			testkit.SkipUnlessChosen(t, form.name, "a run")
			p := openUncached(t, form.path+"burn_in=100&draws=100")
			p.Audit()
			p.RunToTheEnd()
			p.AllDrawn()
			p.Audit()
			if unnamed := browser.Eval[int](p, `[...document.querySelectorAll(".canvas")].filter(e => e.checkVisibility() && e.ariaLabel.startsWith("Waiting")).length`); unnamed > 0 {
				t.Errorf("%d plots have no text alternative", unnamed)
			}
		})
	}
	compared := "/compare?"
	for _, run := range s.Latest(t, 2) {
		compared += "&run=" + run.ID
	}
	for _, page := range []struct{ name, path, ready string }{
		{"stage", "/", "canvas"}, {"history", "/runs", "table"}, {"comparison", compared, "canvas"}, {"playground", "/playground", "canvas"},
		{"paper", "/paper", "table"}, {"lessons", "/lessons", "ol"}, {"glossary", "/glossary", "dl"}, {"samplers", "/samplers", "ul"},
		{"mgrad", "/samplers/mgrad", "canvas"}, {"challenge", "/challenge", "#board table"}, {"nowhere", "/nowhere", "h1"}, {"data", "/data", "textarea"},
	} {
		t.Run(page.name, func(t *testing.T) {
			testkit.SkipUnlessChosen(t, page.name, "stage", "playground", "mgrad")
			p := openUncached(t, page.path)
			p.Until(`document.querySelector(%q)`, page.ready)
			p.Audit()
		})
	}
	p := openUncached(t, "/data")
	p.Upload("houses.csv", houses)
	p.Until(`document.querySelector(".columns") && document.readyState === "complete"`)
	p.Audit()
	p.Visit("/lessons/directions")
	p.Click("#run")
	p.Until(`document.querySelector(".experiment")`)
	testkit.Must(0, s.Latest(t, 1)[0].SetPace(0))(t)
	p.UntilText("[data-slot=claims]", "Holds.")
	p.Audit()
}
