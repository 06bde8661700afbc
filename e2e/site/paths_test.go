package site

import (
	"strings"
	"testing"

	"gradlab/e2e/browser"
)

// briefRace is over at once.
const briefRace = "/?stage&dataset=motorcycle&burn_in=100&draws=200&pace=full"

// keepARace leaves a tab on the finished run's page.
func keepARace(p *browser.Tab) {
	p.T.Helper()
	p.Visit(briefRace)
	p.Restarts(func() { p.Click("#reseed") })
	p.AllDrawn()
	p.Loads(func() { p.Click("#keep") })
	p.UntilFinished()
}

func downloadAKeptRunsFigure(t *testing.T, at *browser.Place) {
	p := at.Open(t, "", "WebSocket")
	keepARace(p)
	p.AllDrawn()
	p.Click("[data-plot=trace] [title=Download]")
	if file := p.Saved("[data-plot=trace] a[download]"); !strings.HasPrefix(file, "motorcycle-trace.svg\n") || !strings.Contains(file, "<svg") {
		t.Errorf("the figure is %q", file)
	}
	expectLiveLinks(p)
}

func TestFromTheStageToAKeptRunsFigure(t *testing.T) {
	browser.StudiedOnSite(t, downloadAKeptRunsFigure)
	t.Run("at the root of a host, while the site is being saved", func(t *testing.T) {
		downloadAKeptRunsFigure(t, &browser.NewHost(t, browser.SiteFiles(t), "").Place)
	})
}

func TestFromATableToItsPosterior(t *testing.T) {
	const houses = "sold;area;price\r\nyes;51,5;210000\r\nno;80;330000\r\nyes;62;\r\nno;120,25;480000\r\nyes;;1\r\nno;95;350000\r\n"
	browser.OnBoth(t, func(t *testing.T, at *browser.Place) {
		p := at.Open(t, "/data", "WebSocket")
		p.Loads(func() { p.DropOn("h1", houses) })
		p.RunOnPreviewed("chain-1.csv")
		p.UntilFinished()
		p.AllDrawn()
		p.Click("[popovertarget=downloads]")
		if file := p.Saved("#results a"); !strings.Contains(file, "-posterior.csv\nrow,") {
			t.Errorf("the posterior is %q", file)
		}
	})
}

// The server knows a repeat by its key, which e2e tests. The site must also not send one.
func TestADoubleClickKeepsOneRace(t *testing.T) {
	p := browser.HostSite(t).Insecure().Open(t, "")
	for before, slow := range []bool{false, !browser.IsFirefox()} { // Firefox counts clicks by the clock
		p.Visit(briefRace)
		p.UntilFinished()
		p.DoubleClick("#keep", slow)
		p.Until(`document.querySelector("[data-run][data-finished=true]")`)
		p.ExpectNoComplaint()
		expectRuns(p, before+1)
	}
}
