package site

import (
	"strings"
	"testing"

	"gradlab/e2e/browser"
	"gradlab/internal/testkit/fixture"
)

func TestFilesOfDrawsRaceThroughTheForm(t *testing.T) {
	target := fixture.Plan(t, `{"dataset": "motorcycle", "samplers": [{"name": "mgrad"}]}`)
	browser.StudiedOnSite(t, func(t *testing.T, at *browser.Place) {
		p := at.Open(t, "/new?dataset=motorcycle&sampler=mgrad&burn_in=100&draws=100&pace=full", "400", "WebSocket")
		p.Click("#outside")
		if file := p.Saved("[data-target-link]"); !strings.HasPrefix(file, "motorcycle-target.zip\n") {
			t.Errorf("the target is %.40q", file)
		}
		p.DropOn(".outside-entry .drop", "mu,tau\n1,2\n3,5\n")
		p.UntilText(".outside-entry [data-unread]", "no columns are named x[1]")
		p.DropOn(".outside-entry .drop", fixture.FileOf(fixture.ExactBatch(target, 0, 0, 150)), fixture.FileOf(fixture.ExactBatch(target, 1, 0, 150)))
		p.Until(`location.search.includes("upload.outside")`)

		p.Reload()
		p.UntilText(".chosen-files", "2 chains of 150 draws, with no costs")
		p.Set(`[name="seconds.outside"]`, "soon")
		p.Loads(func() { p.Click("#run") })
		p.UntilText(".setup > .problem", "seconds.outside")
		p.UntilText(".chosen-files", "2 chains of 150 draws")

		p.Set(`[name="seconds.outside"]`, "0.25")
		p.Loads(func() { p.Click("#run") })
		p.UntilFinished()
		p.UntilText(".arrivals", "Complete, with 300 draws.")
		p.UntilText("#ranking", "0.250†")
	})
}
