package e2e

import (
	"strings"
	"testing"

	"gradlab/e2e/browser"
)

// These ask nothing of the browser that Firefox's driver lacks.
func TestTheMainPaths(t *testing.T) {
	s := browser.NewServer(t)
	t.Run("from the stage to a kept run's figure", func(t *testing.T) {
		p := s.Open(t, "/?stage&dataset=motorcycle&burn_in=100&draws=200&pace=full", "WebSocket")
		p.Restarts(func() { p.Click("#reseed") })
		p.AllDrawn()
		p.Loads(func() { p.Click("#keep") })
		p.UntilFinished()
		p.AllDrawn()
		p.Click("[data-plot=trace] [title=Download]")
		if file := p.Saved("[data-plot=trace] a[download]"); !strings.HasPrefix(file, "motorcycle-trace.svg\n") || !strings.Contains(file, "<svg") {
			t.Errorf("the figure is %q", file)
		}
	})
	t.Run("from a table to its posterior", func(t *testing.T) {
		p := s.Open(t, "/data", "WebSocket")
		p.Loads(func() { p.DropOn("h1", houses) })
		p.RunOnPreviewed("chain-1.csv")
		p.UntilFinished()
		p.AllDrawn()
		p.Click("[popovertarget=downloads]")
		if file := p.Saved("#results a"); !strings.Contains(file, "-posterior.csv\nrow,") {
			t.Errorf("the posterior is %q", file)
		}
	})
	t.Run("the course", func(t *testing.T) {
		p := s.Open(t, "/playground")
		p.AllDrawn()
		p.Visit("/lessons/step")
		p.Until(`document.querySelector("math")`)
		p.AllDrawn()
	})
}
