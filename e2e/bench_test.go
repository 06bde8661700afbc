package e2e

import (
	"fmt"
	"net/url"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/cdproto/network"
	"github.com/chromedp/chromedp"
	"github.com/gorilla/websocket"

	"gradlab/e2e/browser"
	"gradlab/internal/form"
	"gradlab/internal/host"
	"gradlab/internal/plan"
	"gradlab/internal/testkit"
)

// runProbe notes when Run is clicked, and each time that the trace is drawn.
const runProbe = `
	addEventListener("click", () => sessionStorage.setItem("clicked", Date.now()), true);
	window.drawings = [];
	const clip = CanvasRenderingContext2D.prototype.clip;
	CanvasRenderingContext2D.prototype.clip = function () {
		if (this.canvas.closest("[data-plot=trace]") && Date.now() - (drawings.at(-1) ?? 0) > 8) drawings.push(Date.now());
		clip.call(this);
	};`

func probed(b *testing.B, s *browser.Server, script string) *browser.Tab {
	p := s.Open(b, "/healthz", "404", "WebSocket")
	p.BeforeEachPage(script)
	return p
}

func median(values []float64) float64 { return slices.Sorted(slices.Values(values))[len(values)/2] }

func BenchmarkFirstPlot(b *testing.B) {
	s := browser.NewServer(b)
	p := probed(b, s, runProbe)
	var delays []float64
	for b.Loop() {
		p.Visit("/new")
		time.Sleep(500 * time.Millisecond) // a person reads the form first
		p.Click("#run")
		time.Sleep(500 * time.Millisecond) // polling would take the browser's time
		p.Until("drawings.length")
		delays = append(delays, browser.Eval[float64](p, `drawings[0] - sessionStorage.getItem("clicked")`))
		testkit.Must(0, s.Runs.Delete(s.Latest(b, 1)[0].ID))(b)
	}
	b.ReportMetric(median(delays), "ms-to-first-plot")
}

func BenchmarkFrameRateWithSevenSamplers(b *testing.B) {
	for name, settings := range map[string]string{"paced": "dataset=pima", "full-speed": "dataset=pima&pace=full&draws=60000"} {
		b.Run(name, func(b *testing.B) {
			s := browser.NewServer(b)
			p := probed(b, s, runProbe)
			var rates []float64
			for b.Loop() {
				p.Visit("/?" + sevenSamplers + "&" + settings)
				p.Click("#run")
				time.Sleep(6 * time.Second)
				rates = append(rates, browser.Eval[float64](p, `1000 * (drawings.length - 1) / (drawings.at(-1) - drawings[0])`))
				testkit.Must(0, s.Runs.Delete(s.Latest(b, 1)[0].ID))(b)
			}
			b.ReportMetric(median(rates), "frames/s")
		})
	}
}

// BenchmarkWatching compares a run alone with one that a socket reads, and one that Chromium draws on the same cores.
func BenchmarkWatching(b *testing.B) {
	s := browser.NewServer(b)
	p := s.Open(b, "/healthz", "404", "WebSocket")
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
		func(id string) { p.Visit("/runs/" + id) },
	}
	query := testkit.Must(url.ParseQuery(sevenSamplers + "&dataset=pima&draws=100000"))(b)
	plan := testkit.Must(plan.Check(testkit.Must(form.Spec(query))(b), nil))(b)
	costs := make([][]float64, len(watchers))
	for b.Loop() {
		for i, watch := range watchers {
			run := testkit.Must(s.Runs.Start(b.Context(), plan, host.Options{}))(b)
			watch(run.ID)
			time.Sleep(time.Second)
			// The chains' share of the cores is steadier than their speed, which other tenants of a machine disturb.
			began, before := time.Now(), chainSeconds(run)
			time.Sleep(3 * time.Second)
			costs[i] = append(costs[i], (chainSeconds(run)-before)/time.Since(began).Seconds())
			p.Visit("/healthz")
			testkit.Must(0, s.Runs.Delete(run.ID))(b)
		}
	}
	b.ReportMetric(100*(1-median(costs[1])/median(costs[0])), "%-lost-to-a-socket")
	b.ReportMetric(100*(1-median(costs[2])/median(costs[0])), "%-lost-to-chromium")
}

func chainSeconds(run *host.Run) (total float64) {
	for _, s := range run.Analysis.Samplers {
		total += s.Chains[0].State().Seconds
	}
	return total
}

// stageProbe notes when the fit is drawn, with the lengthscale that the server then says it has.
const stageProbe = `
	window.fits = [];
	const clipping = CanvasRenderingContext2D.prototype.clip;
	CanvasRenderingContext2D.prototype.clip = function () {
		if (this.canvas.closest("[data-plot=fit]")) {
			const [link, done] = [document.querySelector("[data-slot=form] a").search, document.querySelector("#progress")];
			queueMicrotask(() => done.value > 0 && fits.push({at: performance.now(), link}));
		}
		clipping.call(this);
	};`

// BenchmarkStageOpens times a first visit from its request to the fit's second picture, which shows that it moves.
func BenchmarkStageOpens(b *testing.B) {
	p := probed(b, browser.NewServer(b), stageProbe)
	testkit.Must(chromedp.Call(p.Chromium(), network.SetCacheDisabled, network.SetCacheDisabledParams{CacheDisabled: true}))(b)
	var first, moved []float64
	for b.Loop() {
		p.Visit("/healthz")
		time.Sleep(500 * time.Millisecond)
		p.Visit("/")
		time.Sleep(time.Second) // polling would take the browser's time
		first, moved = append(first, browser.Eval[float64](p, `fits[0].at`)), append(moved, browser.Eval[float64](p, `fits.find(fit => fit.at > fits[0].at + 15).at`))
	}
	b.ReportMetric(median(first), "ms-to-first-plot")
	b.ReportMetric(median(moved), "ms-until-it-moves")
}

func BenchmarkStageAnswersASlider(b *testing.B) {
	for _, dataset := range []string{"motorcycle", "regression-1", "ripley", "heart", "pima"} {
		for _, slider := range []string{"target", "log_lengthscale"} {
			b.Run(dataset+"/"+slider, func(b *testing.B) {
				p := probed(b, browser.NewServer(b), stageProbe)
				p.Visit("/?stage&dataset=" + dataset)
				var delays []float64
				for b.Loop() {
					time.Sleep(time.Second)
					browser.Eval[bool](p, `window.moved = {at: performance.now(), link: fits.at(-1).link}; true`)
					p.Set("#"+slider, fmt.Sprint(0.1+0.02*float64(len(delays)%20)))
					time.Sleep(700 * time.Millisecond)
					p.Until(`fits.at(-1).link !== moved.link`)
					delays = append(delays, browser.Eval[float64](p, `fits.find(fit => fit.at > moved.at && fit.link !== moved.link).at - moved.at`))
				}
				b.ReportMetric(median(delays), "ms-to-answer")
				b.ReportMetric(slices.Max(delays), "ms-at-worst")
			})
		}
	}
}

// BenchmarkStageDragged moves a slider 60 times a second for a minute, and then reports what is left of that.
func BenchmarkStageDragged(b *testing.B) {
	s := browser.NewServer(b)
	p := probed(b, s, stageProbe)
	liveMiB := func() float64 {
		time.Sleep(time.Second)
		runtime.GC()
		runtime.GC() // which empties the pools
		var stats runtime.MemStats
		runtime.ReadMemStats(&stats)
		return float64(stats.HeapAlloc) / (1 << 20)
	}
	p.Visit("/?stage&dataset=heart&paused=on")
	p.Until("fits.length")
	p.Visit("/healthz")
	before := liveMiB()
	p.Visit("/?stage&dataset=heart")
	browser.Eval[bool](p, `{ const slider = document.querySelector("#log_lengthscale");
		window.dragging = setInterval(() => { slider.value = Math.sin(performance.now() / 900); slider.dispatchEvent(new Event("input", {bubbles: true})) }, 16); true }`)
	time.Sleep(time.Minute)
	races := browser.Eval[float64](p, `clearInterval(dragging); window.released = performance.now(); Number(document.querySelector("#stage").dataset.race)`)
	time.Sleep(time.Second)
	b.ReportMetric(races/60, "races/s")
	b.ReportMetric(max(0, browser.Eval[float64](p, `fits.find((_, i) => fits.slice(i).every(fit => fit.link === fits.at(-1).link)).at - released`)), "ms-to-catch-up")
	p.Visit("/healthz")
	b.ReportMetric(liveMiB()-before, "MiB-left")
	b.ReportMetric(float64(len(s.Latest(b, 1))+s.Runs.Load().Accounts), "runs-left")
}
