package e2e

import (
	"strings"
	"testing"
)

// saved presses a download's link, and returns the name and the start of the file that the page hands to the browser.
func (p *tab) saved(link string) string {
	p.t.Helper()
	eval[bool](p, `window.saved = undefined;
		URL.createObjectURL = content => { window.content = content; return "blob:none" };
		HTMLAnchorElement.prototype.click = async function () { window.saved = this.download + "\n" + await window.content.slice(0, 2000).text() };
		true`)
	p.click(link)
	p.until(`window.saved`)
	return eval[string](p, `window.saved`)
}

// These ask nothing of the browser that Firefox's driver lacks.
func TestTheMainPaths(t *testing.T) {
	s := newSite(t)
	t.Run("from the stage to a kept run's figure", func(t *testing.T) {
		p := s.open(t, "/?stage&dataset=motorcycle&burn_in=100&draws=200&pace=full", "WebSocket")
		p.restarts(func() { p.click("#reseed") })
		p.allDrawn()
		p.loads(func() { p.click("#keep") })
		p.untilFinished()
		p.allDrawn()
		p.click("[data-plot=trace] [title=Download]")
		if file := p.saved("[data-plot=trace] a[download]"); !strings.HasPrefix(file, "motorcycle-trace.svg\n") || !strings.Contains(file, "<svg") {
			t.Errorf("the figure is %q", file)
		}
	})
	t.Run("from a table to its posterior", func(t *testing.T) {
		p := s.open(t, "/data", "WebSocket")
		p.loads(func() { p.dropOn("h1", houses) })
		p.runOnPreviewed("chain-1.csv")
		p.untilFinished()
		p.allDrawn()
		p.click("[popovertarget=downloads]")
		if file := p.saved("#results a"); !strings.Contains(file, "-posterior.csv\nrow,") {
			t.Errorf("the posterior is %q", file)
		}
	})
	t.Run("the course", func(t *testing.T) {
		p := s.open(t, "/playground")
		p.allDrawn()
		p.visit("/lessons/step")
		p.until(`document.querySelector("math")`)
		p.allDrawn()
	})
}
