//go:build linux

// Package site measures the site in Chromium, on a slow line and with a slow processor. All of it stays on loopback.
package site

import (
	"flag"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"github.com/chromedp/chromedp"

	"gradlab/e2e/browser"
)

var folder = flag.String("site", "", "the folder of a site that is already written")

func TestMain(m *testing.M) {
	flag.Parse()
	if flag.Lookup("test.bench").Value.String() == "" {
		return
	}
	if *folder == "" {
		dir, err := os.MkdirTemp("", "gradlab-bench-")
		if err != nil {
			panic(err)
		}
		defer func() { _ = os.RemoveAll(dir) }() // it is only a temporary folder
		*folder = filepath.Join(dir, "site")
		if said, err := exec.Command("go", "run", "gradlab/cmd/site", "--out", *folder).CombinedOutput(); err != nil {
			panic(string(said))
		}
	}
	browser.Main(m)
}

// probe notes each drawing of a plot. On a stage it has the settings and the progress of the race that was drawn.
const probe = `
	window.drawings = [];
	const clip = CanvasRenderingContext2D.prototype.clip;
	CanvasRenderingContext2D.prototype.clip = function () {
		const plot = this.canvas.closest("[data-plot]")?.dataset.plot;
		queueMicrotask(() => drawings.push({
			plot, at: performance.now(), race: document.querySelector("[data-slot=form] a")?.search, done: document.querySelector("#progress")?.value,
		}));
		clip.call(this);
	};`

func open(b *testing.B, at *browser.Place, path string) *browser.Tab {
	p := at.Open(b, "")
	p.BeforeEachPage(probe)
	p.Visit(path)
	return p
}

func leave(p *browser.Tab) { p.Do(chromedp.Navigate("about:blank")) }

// await returns a script's value once it has one. It asks seldom, since that takes the browser's time.
func await(p *browser.Tab, script string) (value float64) {
	for began := time.Now(); value == 0; value = browser.Eval[float64](p, `Number((%s) ?? 0)`, script) {
		if time.Since(began) > 5*time.Minute {
			p.T.Fatalf("gave up waiting for %s", script)
		}
		time.Sleep(500 * time.Millisecond)
	}
	return value
}

// figures are measurements by their units.
type figures map[string][]float64

func (f figures) add(unit string, value float64) { f[unit] = append(f[unit], value) }

func (f figures) reportMedians(b *testing.B) {
	b.ReportMetric(0, "ns/op")
	for unit, values := range f {
		b.ReportMetric(slices.Sorted(slices.Values(values))[len(values)/2], unit)
	}
}
