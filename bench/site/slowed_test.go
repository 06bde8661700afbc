//go:build linux

package site

import (
	"fmt"
	"os"
	"slices"
	"testing"
	"time"

	"gradlab/e2e/browser"
)

// arithmetic times a fixed piece of work, to show by how much the browser really is slowed.
const arithmetic = `(() => {
	const began = performance.now();
	for (let i = 0, x = 1; i < 2e7; i++) if ((x = Math.sqrt(x + i)) < 0) break;
	return performance.now() - began;
})()`

// A stage draws its old race until the new one has come. Other plots are drawn only when they are answered.
const answered = `drawings.find(d => d.at > moved.at && d.done !== 0 && (!d.race || d.race !== moved.race))?.at - moved.at || 0`

func BenchmarkSliderSlowed(b *testing.B) {
	for _, c := range []struct{ name, path, slider string }{
		{"stage/target", "/", "#target"},
		{"stage/lengthscale", "/", "#log_lengthscale"},
		{"stage-on-pima/target", "/?stage&dataset=pima", "#target"},
		{"stage-on-pima/lengthscale", "/?stage&dataset=pima", "#log_lengthscale"},
		{"lesson", "/lessons/step", "[name=to_x]"},
		{"playground", "/playground?step=1000", "[name=log_delta_left]"},
	} {
		b.Run(c.name, func(b *testing.B) {
			peakMiB := watchMemory()
			defer peakMiB()
			p := open(b, &browser.NewHost(b, os.DirFS(*folder), root).Place, c.path)
			untilSaved(p)
			await(p, `drawings.some(d => d.done !== 0)`)
			p.Reach(c.slider)
			unslowed := min(await(p, arithmetic), await(p, arithmetic))
			defer slowFourfold()()
			measured := figures{"times-slower": {await(p, arithmetic) / unslowed}}
			for move := 0; b.Loop(); move++ {
				for step := range 3 {
					time.Sleep(time.Second)
					slide(p, c.slider, 0.3+0.02*float64((3*move+step)%15))
					measured.add("ms-to-answer", await(p, answered))
				}
			}
			measured.add("ms-at-worst", slices.Max(measured["ms-to-answer"]))
			measured.add("MiB-at-peak", peakMiB())
			measured.reportMedians(b)
		})
	}
}

// slide moves a slider to a share of its range.
func slide(p *browser.Tab, selector string, share float64) {
	browser.Eval[bool](p, `{
		const slider = document.querySelector(%q);
		window.moved = {at: performance.now(), race: drawings.at(-1).race};
		slider.value = Number(slider.min) + %v * (slider.max - slider.min);
		for (const type of ["input", "change"]) slider.dispatchEvent(new Event(type, {bubbles: true}));
		true
	}`, selector, share)
}

// BenchmarkExperiment has a lesson's tab run two programs: the worker for its pictures, and the keeper for its experiment.
func BenchmarkExperiment(b *testing.B) {
	for _, lesson := range []string{"shrinkage", "theta"} {
		b.Run(lesson, func(b *testing.B) {
			measured := figures{}
			for b.Loop() {
				peakMiB := watchMemory()
				p := open(b, &browser.NewHost(b, os.DirFS(*folder), root).Place, fmt.Sprintf("/lessons/%s", lesson))
				untilSaved(p)
				p.Choose("[name=guess]")
				p.Click("#run")
				p.Until(`document.querySelector(".experiment")`)
				measured.add("s-to-finish", await(p, `[...document.querySelectorAll(".experiment [data-socket]")].every(e => e.dataset.finished === "true") * performance.now()`)/1000)
				measured.add("MiB-at-peak", peakMiB())
				leave(p)
			}
			measured.reportMedians(b)
		})
	}
}
