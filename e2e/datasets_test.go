package e2e

import (
	"fmt"
	"testing"

	"gradlab/e2e/browser"
)

func TestADataSetIsRenamedChangedAndRemovedOnlyWhenAsked(t *testing.T) {
	p := browser.NewServer(t).Open(t, "/data")
	p.Loads(func() { p.Upload("houses.csv", houses) })
	p.Loads(func() { p.Click("#run") })
	p.Visit("/data")
	p.Click("[aria-label^=Rename]")
	p.Set("[name=title]", "Old town")
	p.Loads(func() { p.Click("[id^=rename] .primary") })
	p.Loads(func() { p.Click("[aria-label='Reopen Old town']") })

	p.Loads(func() { p.Click("#input-0") })
	p.Loads(func() { p.Click("#input-1") })
	p.UntilText(".problem", "choose at least one")
	p.Loads(func() { p.Set("#decimal", "comma") })
	if ticked := browser.Eval[int](p, `document.querySelectorAll("[name=input]:checked").length`); ticked != 0 {
		t.Errorf("%d inputs are ticked, after the last was unticked", ticked)
	}
	p.Loads(func() { p.Click("#input-1") })
	p.Loads(func() { p.Click("#replace") })

	p.Visit("/data")
	p.UntilText(".data-set", "Old town")
	p.UntilText(".data-set", "on area.")
	p.Click("[aria-label^=Remove]")
	x, y := p.Reach("[id^=remove] .primary")
	browser.Eval[bool](p, `document.addEventListener("submit", () => sessionStorage.sent = Number(sessionStorage.sent ?? 0) + 1); true`)
	browser.Eval[bool](p, `document.elementFromPoint(%v, %v).dispatchEvent(new MouseEvent("click", {bubbles: true, cancelable: true, detail: 2}))`, x, y)
	if browser.Eval[bool](p, `"sent" in sessionStorage`) {
		t.Error("the second half of a double click answered the question")
	}
	p.Loads(func() { p.Click("[id^=remove] .primary") })
	p.Until(`!document.querySelector(".data-set")`)
}

func TestAForecastStaysOnTheFitUntilItIsTakenOff(t *testing.T) {
	p, rows := browser.NewServer(t).Open(t, "/data"), "month,sales\n"
	for i := range 12 {
		rows += fmt.Sprintf("2024-%02d,%d.5\n", i+1, 10+i+i%3)
	}
	p.Upload("sales.csv", rows)
	p.RunOnPreviewed("sales.csv")
	p.UntilFinished()
	p.Click("[popovertarget=downloads]")
	p.Upload("new.csv", "month\n2025-01\n2025-06\n")
	p.UntilText("#predict-message", "drawn on the fit")
	p.Click("#forecast-show")
	p.UntilText("[data-plot=fit] .note", "With 2 predicted rows")
	p.Until(`location.search.includes("forecast=")`)
	p.Reload()
	p.UntilText("[data-plot=fit] .legend", "95% for a new observation")
	p.Click("[popovertarget=downloads]")
	p.Click("#forecast-clear")
	p.Until(`!document.querySelector("[data-plot=fit] .note").textContent.includes("predicted")`)
}
