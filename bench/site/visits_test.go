//go:build linux

package site

import (
	"testing"
	"time"

	"gradlab/e2e/browser"
)

// raceMoves is the time of the first picture that is further on than the race's first. The one in the HTML does not count.
const raceMoves = `drawings.filter(d => d.plot === "fit" && d.done > 0).find((d, _, all) => d.done > all[0].done)?.at`

const textShows = `performance.getEntriesByName("first-contentful-paint")[0]?.startTime`

// untilSaved returns the milliseconds since the page was asked for.
func untilSaved(p *browser.Tab) float64 {
	return await(p, `document.documentElement.dataset.offline === "saved" ? performance.now() : 0`)
}

func BenchmarkStageVisited(b *testing.B) {
	measured := figures{}
	for b.Loop() {
		line := newSlowLine(b)
		p := open(b, &line.Place, "/")
		moves := await(p, raceMoves)
		measured.add("ms-until-it-moves", moves)
		measured.add("MB-until-it-moves", line.megabytesBy(time.UnixMilli(int64(await(p, "performance.timeOrigin")+moves))))
		measured.add("s-until-saved", untilSaved(p)/1000)
		measured.add("MB-in-all", line.megabytesBy(time.Now()))
		leave(p)

		for _, visit := range []string{"second", "third"} {
			p = open(b, &line.Place, "/")
			measured.add("ms-on-a-"+visit+"-visit", await(p, raceMoves))
			time.Sleep(3 * time.Second) // a browser keeps the code that it has optimised by then
			leave(p)
		}
	}
	measured.reportMedians(b)
}

func BenchmarkLessonVisited(b *testing.B) {
	measured := figures{}
	for b.Loop() {
		p := open(b, &newSlowLine(b).Place, "/lessons/step")
		measured.add("ms-to-text", await(p, textShows))
		measured.add("ms-to-first-picture", await(p, `drawings[0]?.at`))
		untilSaved(p)
		leave(p)
	}
	measured.reportMedians(b)
}
