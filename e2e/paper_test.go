package e2e

import "testing"

func TestOneTableOfThePaperIsRunAndOutlivesAClickOnFull(t *testing.T) {
	p := newSite(t).open(t, "/paper")
	p.untilFinished()
	p.click("#table-ripley button")
	p.untilText("#table-ripley", "Quick scale, 2 repeats")
	p.until("%s", drawn("trace"))

	p.click(".scales section:not(.shown) button")
	p.until(`document.querySelector("[data-finished=false] [value=stop]")`)
	p.untilText("#table-ripley", "Waiting, at the full scale")
	p.click("[value=stop]")
	p.untilText("[data-slot=progress]", "Stopped")

	p.click("#other-scale")
	p.untilText("#table-ripley", "Quick scale, 2 repeats")
	if rows := eval[int](p, `fetch(document.querySelector("#table-ripley a[download]")).then(r => r.text()).then(text => text.match(/^ripley,quick,2,/gm).length)`); rows != 7 {
		t.Errorf("its CSV file has %d rows", rows)
	}
}
