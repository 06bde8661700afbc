package e2e

import (
	"testing"

	"gradlab/e2e/browser"
)

func TestAnAxisOfDatesShowsAsManyAsFit(t *testing.T) {
	p := browser.NewServer(t).Open(t, "/data")
	p.BeforeEachPage(`{
		window.written = new Set();
		const { fillText } = CanvasRenderingContext2D.prototype;
		CanvasRenderingContext2D.prototype.fillText = function (text, ...place) {
			written.add(text);
			fillText.call(this, text, ...place);
		};
	}`)
	p.Upload("sales.csv", "day,y\n2020-11-01,1.5\n2021-06-01,2.5\n2022-06-01,2.1\n2023-03-01,4.2\n")
	p.RunOnPreviewed("sales.csv")
	p.Until(`written.has("2022") || written.has("Jan 2022")`)

	const ticksWithRoomFor = `import(document.querySelector("script[type=module][src$='run.js']").src.replace("run.js", "axes.js"))
		.then(({ ticksOf }) => ticksOf({ tick_sets: [[1, 2], [1, 2, 3, 4], [1, 2, 3, 4, 5, 6, 7]] }, %d).length)`
	for room, want := range map[int]int{1: 2, 4: 4, 6: 4, 20: 7} {
		if got := browser.Eval[int](p, ticksWithRoomFor, room); got != want {
			t.Errorf("with room for %d, there are %d ticks", room, got)
		}
	}
}
