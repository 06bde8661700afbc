package e2e

import (
	_ "embed"
	"testing"

	"github.com/chromedp/cdproto/network"
	"github.com/chromedp/chromedp"

	"gradlab/internal/testkit"
)

//go:embed testdata/axe-core/axe.min.js
var axe string

// audit checks the page as it stands: accessibility in both themes, its weight, its hosts, its plots' files, and its width on a phone.
func (p *tab) audit() {
	p.t.Helper()
	page := p.address()
	eval[bool](p, "%s; true", axe)
	for _, rules := range []string{`undefined`, `["color-contrast", "link-in-text-block"]`} { // a theme changes only colours
		eval[bool](p, `document.querySelector("#theme").click(); true`)
		if faults := eval[string](p, `axe.run({preload: false, resultTypes: ["violations"], runOnly: %s}).then(({violations}) => violations
			.filter(v => ["serious", "critical"].includes(v.impact)).map(v => v.id + ": " + v.nodes[0].html).join("\n"))`, rules); faults != "" {
			p.t.Errorf("%s: %s", page, faults)
		}
	}
	const loaded = `performance.getEntries().filter(e => "encodedBodySize" in e && !e.name.includes("/figures/"))`
	if bytes := eval[int](p, loaded+`.reduce((sum, e) => sum + e.encodedBodySize, 0)`); bytes > 500_000 || bytes < 30_000 {
		p.t.Errorf("%s loads %d bytes", page, bytes)
	}
	if foreign := eval[string](p, loaded+`.map(e => e.name).filter(name => !name.startsWith(location.origin)).join()`); foreign != "" {
		p.t.Errorf("%s loads %s", page, foreign)
	}
	const refused = `Promise.all([...document.querySelectorAll("[data-card]")].filter(card => card.checkVisibility()).slice(0, 4).map(card => card.querySelector("a[download]").href)
		.map(async file => (await fetch(file)).headers.get("Content-Type") === "image/svg+xml" ? "" : file + " ")).then(files => files.join(""))`
	if files := eval[string](p, refused); files != "" {
		p.t.Errorf("%s cannot download %s", page, files)
	}
	p.do(chromedp.EmulateViewport(390, 844))
	if width := eval[int](p, `document.documentElement.scrollWidth`); width > 390 {
		p.t.Errorf("%s is %d px wide on a phone", page, width)
	}
	p.do(chromedp.EmulateViewport(1920, 1080))
}

func TestEveryPageIsAccessibleLightAndSelfContained(t *testing.T) {
	testkit.Long(t)
	s := newSite(t)
	openUncached := func(t *testing.T, path string) *tab {
		p := s.open(t, "/healthz", "404")
		testkit.Must(chromedp.Call(p.ctx, network.SetCacheDisabled, network.SetCacheDisabledParams{CacheDisabled: true}))(t)
		p.visit(path)
		return p
	}
	for _, form := range []struct{ name, path string }{
		{"a sweep", "/sweep?dataset=motorcycle&"}, {"a run", "/?dataset=motorcycle&sampler=mgrad&sampler=agrad-z-joint&pace=full&"},
	} {
		t.Run(form.name, func(t *testing.T) {
			testkit.SkipUnlessChosen(t, form.name, "a run")
			p := openUncached(t, form.path+"burn_in=100&draws=100")
			p.audit()
			p.runToTheEnd()
			p.allDrawn()
			p.audit()
			if unnamed := eval[int](p, `[...document.querySelectorAll(".canvas")].filter(e => e.checkVisibility() && e.ariaLabel.startsWith("Waiting")).length`); unnamed > 0 {
				t.Errorf("%d plots have no text alternative", unnamed)
			}
		})
	}
	compared := "/compare?"
	for _, run := range s.latest(t, 2) {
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
			p.until(`document.querySelector(%q)`, page.ready)
			p.audit()
		})
	}
	p := openUncached(t, "/data")
	p.upload("houses.csv", houses)
	p.until(`document.querySelector(".columns") && document.readyState === "complete"`)
	p.audit()
	p.visit("/lessons/directions")
	p.click("#run")
	p.until(`document.querySelector(".experiment")`)
	testkit.Must(0, s.latest(t, 1)[0].SetPace(0))(t)
	p.untilText("[data-slot=claims]", "Holds.")
	p.audit()
}
