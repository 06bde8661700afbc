package e2e

import (
	"slices"
	"testing"
	"time"

	"github.com/chromedp/cdproto/page"
	"github.com/chromedp/chromedp"

	"gradlab/internal/testkit"
)

// probe notes when Run is clicked, and each time that the trace is drawn.
const probe = `
	addEventListener("click", () => sessionStorage.setItem("clicked", Date.now()), true);
	window.drawings = [];
	const clip = CanvasRenderingContext2D.prototype.clip;
	CanvasRenderingContext2D.prototype.clip = function () {
		if (this.canvas.closest("[data-plot=trace]") && Date.now() - (drawings.at(-1) ?? 0) > 8) drawings.push(Date.now());
		clip.call(this);
	};`

func probed(b *testing.B, s *site) *tab {
	p := s.open(b, "/", "404", "WebSocket")
	testkit.Must(chromedp.Call(p.ctx, page.AddScriptToEvaluateOnNewDocument, page.AddScriptToEvaluateOnNewDocumentParams{Source: probe}))(b)
	return p
}

func median(values []float64) float64 { return slices.Sorted(slices.Values(values))[len(values)/2] }

func BenchmarkFirstPlot(b *testing.B) {
	s := newSite(b)
	p := probed(b, s)
	var delays []float64
	for b.Loop() {
		p.visit("/")
		time.Sleep(500 * time.Millisecond) // a person reads the form first
		p.click("#run")
		time.Sleep(500 * time.Millisecond) // polling would take the browser's time
		p.until("drawings.length")
		delays = append(delays, eval[float64](p, `drawings[0] - sessionStorage.getItem("clicked")`))
		s.runs.List()[0].Delete()
	}
	b.ReportMetric(median(delays), "ms-to-first-plot")
}

func BenchmarkFrameRateWithSevenSamplers(b *testing.B) {
	for name, settings := range map[string]string{"paced": "dataset=pima", "full-speed": "dataset=pima&pace=full&draws=60000"} {
		b.Run(name, func(b *testing.B) {
			s := newSite(b)
			p := probed(b, s)
			var rates []float64
			for b.Loop() {
				p.visit("/?" + sevenSamplers + "&" + settings)
				p.click("#run")
				time.Sleep(6 * time.Second)
				rates = append(rates, eval[float64](p, `1000 * (drawings.length - 1) / (drawings.at(-1) - drawings[0])`))
				s.runs.List()[0].Delete()
			}
			b.ReportMetric(median(rates), "frames/s")
		})
	}
}
