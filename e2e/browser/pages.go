package browser

import "fmt"

// RaceNumber is a script that counts the races of a stage.
const RaceNumber = `Number(document.querySelector("#stage").dataset.race)`

// IterationsDone is a script for a race's progress.
const IterationsDone = `document.querySelector("#progress").value`

// WrittenText is a script for the text in the editor.
const WrittenText = `document.querySelector("[name=source]").value`

// Drawn is a script for the canvas of a plot, once that has a figure.
func Drawn(plot string) string {
	return fmt.Sprintf(`document.querySelector("[data-plot=%s] .placeholder").hidden && document.querySelector("[data-plot=%[1]s] canvas")`, plot)
}

// DrawnVariance is a script for that of one of the curve's points, in the race that is being run.
func DrawnVariance(point int) string {
	return fmt.Sprintf(`Number(new URLSearchParams(document.querySelector("[data-slot=form] a").search).get("points.curve").split(",")[%d].split(":")[1])`, point)
}

// ChangesWith waits until a plot's pixels differ from what they were before an action.
func (p *Tab) ChangesWith(plot string, action func()) {
	p.T.Helper()
	p.Until("%s", Drawn(plot))
	Eval[bool](p, `Boolean(window.before = (%s).toDataURL())`, Drawn(plot))
	action()
	p.Until(`(%s).toDataURL() !== window.before`, Drawn(plot))
}

// AllDrawn checks that every plot on show has a figure, and that no raw value has leaked into the text.
func (p *Tab) AllDrawn() {
	p.T.Helper()
	p.Until(`[...document.querySelectorAll("[data-plot]")].filter(e => e.checkVisibility())
		.every(e => e.querySelector(".placeholder").hidden && e.querySelector("canvas"))`)
	if raw := Eval[string](p, `document.body.innerText.match(/.*(NaN|undefined|Inf\b|%%!).*/)?.[0] ?? ""`); raw != "" {
		p.T.Errorf("the page shows %q", raw)
	}
}

// Restarts waits for the race that an action sets off.
func (p *Tab) Restarts(action func()) {
	p.T.Helper()
	p.Until(RaceNumber)
	before := Eval[int](p, RaceNumber)
	action()
	p.Until("%s > %d", RaceNumber, before)
}

// UntilFinished waits for the end of a race.
func (p *Tab) UntilFinished() {
	p.T.Helper()
	p.Until(`document.querySelector("[data-finished=true]")`)
}

// RunToTheEnd presses the page's Run, and waits for what that starts.
func (p *Tab) RunToTheEnd() {
	p.T.Helper()
	p.Click("#run")
	p.UntilFinished()
}

// RunOnPreviewed takes the table that the page previews, and starts a run on it at full pace.
func (p *Tab) RunOnPreviewed(name string) {
	p.UntilText("main", "gaussian likelihood")
	p.Click("#run")
	p.Until(`document.querySelector("[name=dataset]:checked").parentNode.textContent.includes(%q)`, name)
	p.Click("[name=pace][value=full]")
	p.Click("#run")
}

// UntilOutcome waits for the verdict on a script.
func (p *Tab) UntilOutcome(within, outcome string) {
	p.T.Helper()
	p.Until(`document.querySelector(%q)`, within+" [data-outcome="+outcome+"]")
}

// UntilWritten waits for some text in the editor.
func (p *Tab) UntilWritten(part string) {
	p.T.Helper()
	p.Until(WrittenText+`.includes(%q)`, part)
}

// Typeset waits for the glossary, and checks that every formula is set and each of its letters is explained.
func (p *Tab) Typeset() {
	p.T.Helper()
	p.Until(`"explained" in document.body.dataset`)
	const faults = `[...document.querySelectorAll(".tex:not(:has(math)), mi:not(.term, .term *)")].map(e => e.textContent)
		.filter(text => /\p{L}/u.test(text) && !/^(log|exp|min|sin|cos|tan)$/.test(text)).join(" ")`
	if unexplained := Eval[string](p, faults); unexplained != "" {
		p.T.Errorf("%s has %s", p.Address(), unexplained)
	}
}

// ExpectNoComplaint checks that the page reports no problem.
func (p *Tab) ExpectNoComplaint() {
	p.T.Helper()
	if said := Eval[string](p, `[...document.querySelectorAll("#notice, .problem")].map(e => e.textContent).join("")`); said != "" {
		p.T.Errorf("the page says %q", said)
	}
}

// Saved presses a download's link, and returns the name and the start of the file that the page hands to the browser.
func (p *Tab) Saved(link string) string {
	p.T.Helper()
	Eval[bool](p, `window.saved = undefined;
		URL.createObjectURL = content => { window.content = content; return "blob:none" };
		HTMLAnchorElement.prototype.click = async function () { window.saved = this.download + "\n" + await window.content.slice(0, 2000).text() };
		true`)
	p.Click(link)
	p.Until(`window.saved`)
	return Eval[string](p, `window.saved`)
}
