package e2e

import (
	"testing"

	"gradlab/e2e/browser"
)

func TestOneTableOfThePaperIsRunAndOutlivesAClickOnFull(t *testing.T) {
	p := browser.NewServer(t).Open(t, "/paper")
	p.UntilFinished()
	p.Click("#table-ripley button")
	p.UntilText("#table-ripley", "Quick scale, 2 repeats")
	p.Until("%s", browser.Drawn("trace"))

	p.Click(".scales section:not(.shown) button")
	p.Until(`document.querySelector("[data-finished=false] [value=stop]")`)
	p.UntilText("#table-ripley", "Waiting, at the full scale")
	p.Click("[value=stop]")
	p.UntilText("[data-slot=progress]", "Stopped")

	p.Click("#other-scale")
	p.UntilText("#table-ripley", "Quick scale, 2 repeats")
	if rows := browser.Eval[int](p, `fetch(document.querySelector("#table-ripley a[download]")).then(r => r.text()).then(text => text.match(/^ripley,quick,2,/gm).length)`); rows != 7 {
		t.Errorf("its CSV file has %d rows", rows)
	}
}
