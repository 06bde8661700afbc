package e2e

import (
	"net/url"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/cdproto/page"
	"github.com/chromedp/chromedp"
	"github.com/gorilla/websocket"

	"gradlab/internal/plan"
	"gradlab/internal/runs"
	"gradlab/internal/server/form"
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
		testkit.Must(0, s.runs.Delete(s.latest(b, 1)[0].ID))(b)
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
				testkit.Must(0, s.runs.Delete(s.latest(b, 1)[0].ID))(b)
			}
			b.ReportMetric(median(rates), "frames/s")
		})
	}
}

// BenchmarkWatching compares a run alone with one that a socket reads, and one that Chromium draws on the same cores.
func BenchmarkWatching(b *testing.B) {
	s := newSite(b)
	p := s.open(b, "/", "404", "WebSocket")
	watchers := []func(id string){
		func(string) {},
		func(id string) {
			conn, response, err := websocket.DefaultDialer.Dial(strings.Replace(s.URL, "http", "ws", 1)+"/api/runs/"+id+"/ws", nil)
			testkit.Must(0, err)(b)
			defer response.Body.Close()
			go func() {
				defer conn.Close() //nolint:errcheck // the server has closed it already
				for err == nil {
					_, _, err = conn.ReadMessage()
				}
			}()
		},
		func(id string) { p.visit("/runs/" + id) },
	}
	query := testkit.Must(url.ParseQuery(sevenSamplers + "&dataset=pima&draws=100000"))(b)
	plan := testkit.Must(plan.Check(testkit.Must(form.Spec(query))(b), nil))(b)
	costs := make([][]float64, len(watchers))
	for b.Loop() {
		for i, watch := range watchers {
			run := testkit.Must(s.runs.Start(b.Context(), plan, runs.Options{}))(b)
			watch(run.ID)
			time.Sleep(time.Second)
			// The chains' share of the cores is steadier than their speed, which other tenants of a machine disturb.
			began, before := time.Now(), chainSeconds(run)
			time.Sleep(3 * time.Second)
			costs[i] = append(costs[i], (chainSeconds(run)-before)/time.Since(began).Seconds())
			p.visit("/healthz")
			testkit.Must(0, s.runs.Delete(run.ID))(b)
		}
	}
	b.ReportMetric(100*(1-median(costs[1])/median(costs[0])), "%-lost-to-a-socket")
	b.ReportMetric(100*(1-median(costs[2])/median(costs[0])), "%-lost-to-chromium")
}

func chainSeconds(run *runs.Run) (total float64) {
	for _, s := range run.Analysis.Samplers {
		total += s.Chains[0].State().Seconds
	}
	return total
}
