package e2e

import (
	"fmt"
	"testing"
)

func TestADataSetIsRenamedChangedAndRemovedOnlyWhenAsked(t *testing.T) {
	p := newSite(t).open(t, "/data")
	p.loads(func() { p.upload("houses.csv", houses) })
	p.loads(func() { p.click("#run") })
	p.visit("/data")
	p.click("[aria-label^=Rename]")
	p.set("[name=title]", "Old town")
	p.loads(func() { p.click("[id^=rename] .primary") })
	p.loads(func() { p.click("[aria-label='Reopen Old town']") })

	p.loads(func() { p.click("#input-0") })
	p.loads(func() { p.click("#input-1") })
	p.untilText(".problem", "choose at least one")
	p.loads(func() { p.set("#decimal", "comma") })
	if ticked := eval[int](p, `document.querySelectorAll("[name=input]:checked").length`); ticked != 0 {
		t.Errorf("%d inputs are ticked, after the last was unticked", ticked)
	}
	p.loads(func() { p.click("#input-1") })
	p.loads(func() { p.click("#replace") })

	p.visit("/data")
	p.untilText(".data-set", "Old town")
	p.untilText(".data-set", "on area.")
	p.click("[aria-label^=Remove]")
	x, y := p.reach("[id^=remove] .primary")
	eval[bool](p, `document.addEventListener("submit", () => sessionStorage.sent = Number(sessionStorage.sent ?? 0) + 1); true`)
	eval[bool](p, `document.elementFromPoint(%v, %v).dispatchEvent(new MouseEvent("click", {bubbles: true, cancelable: true, detail: 2}))`, x, y)
	if eval[bool](p, `"sent" in sessionStorage`) {
		t.Error("the second half of a double click answered the question")
	}
	p.loads(func() { p.click("[id^=remove] .primary") })
	p.until(`!document.querySelector(".data-set")`)
}

func TestAForecastStaysOnTheFitUntilItIsTakenOff(t *testing.T) {
	p, rows := newSite(t).open(t, "/data"), "month,sales\n"
	for i := range 12 {
		rows += fmt.Sprintf("2024-%02d,%d.5\n", i+1, 10+i+i%3)
	}
	p.upload("sales.csv", rows)
	p.runOnPreviewed("sales.csv")
	p.untilFinished()
	p.click("[popovertarget=downloads]")
	p.upload("new.csv", "month\n2025-01\n2025-06\n")
	p.untilText("#predict-message", "drawn on the fit")
	p.click("#forecast-show")
	p.untilText("[data-plot=fit] .note", "With 2 predicted rows")
	p.until(`location.search.includes("forecast=")`)
	p.reload()
	p.untilText("[data-plot=fit] .legend", "95% for a new observation")
	p.click("[popovertarget=downloads]")
	p.click("#forecast-clear")
	p.until(`!document.querySelector("[data-plot=fit] .note").textContent.includes("predicted")`)
}
