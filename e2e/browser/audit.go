package browser

import (
	_ "embed"

	"github.com/chromedp/chromedp"
)

//go:embed testdata/axe-core/axe.min.js
var axe string

// Audit checks the page as it stands: accessibility in both themes, its weight, its hosts, its plots' files, and its width on a phone.
func (p *Tab) Audit() {
	p.T.Helper()
	page := p.Address()
	Eval[bool](p, "%s; true", axe)
	for _, rules := range []string{`undefined`, `["color-contrast", "link-in-text-block"]`} { // a theme changes only colours
		Eval[bool](p, `document.querySelector("#theme").click(); true`)
		if faults := Eval[string](p, `axe.run({preload: false, resultTypes: ["violations"], runOnly: %s}).then(({violations}) => violations
			.filter(v => ["serious", "critical"].includes(v.impact)).map(v => v.id + ": " + v.nodes[0].html).join("\n"))`, rules); faults != "" {
			p.T.Errorf("%s: %s", page, faults)
		}
	}
	const loaded = `performance.getEntries().filter(e => "encodedBodySize" in e && !e.name.includes("/figures/"))`
	if bytes := Eval[int](p, loaded+`.reduce((sum, e) => sum + e.encodedBodySize, 0)`); bytes > 500_000 || bytes < 30_000 {
		p.T.Errorf("%s loads %d bytes", page, bytes)
	}
	if foreign := Eval[string](p, loaded+`.map(e => e.name).filter(name => !name.startsWith(location.origin)).join()`); foreign != "" {
		p.T.Errorf("%s loads %s", page, foreign)
	}
	const refused = `Promise.all([...document.querySelectorAll("[data-card]")].filter(card => card.checkVisibility()).slice(0, 4).map(card => card.querySelector("a[download]").href)
		.map(async file => (await fetch(file)).headers.get("Content-Type") === "image/svg+xml" ? "" : file + " ")).then(files => files.join(""))`
	if files := Eval[string](p, refused); files != "" {
		p.T.Errorf("%s cannot download %s", page, files)
	}
	p.Do(chromedp.EmulateViewport(390, 844))
	p.Until(`document.documentElement.scrollWidth <= 390`) // charts take their new size only at the next frame
	p.Do(chromedp.EmulateViewport(1920, 1080))
}
