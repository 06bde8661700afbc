package e2e

import (
	"context"
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/chromedp"

	"gradlab/internal/testkit"
)

// tab is a browser tab that fails its test on any error in the console.
type tab struct {
	t      testing.TB
	driver driver
	// ctx is nil in Firefox.
	ctx  context.Context
	site *site
}

// open visits a path. Console errors that contain one of expected are allowed.
func (s *site) open(t testing.TB, path string, expected ...string) *tab {
	return s.openTab(t, false, path, expected)
}

// person has a browser of their own, with its own cookies.
func (s *site) person(t testing.TB, path string, expected ...string) *tab {
	return s.openTab(t, true, path, expected)
}

func (s *site) openTab(t testing.TB, apart bool, path string, expected []string) *tab {
	p := &tab{t: t, site: s}
	onError := func(text string) {
		if !slices.ContainsFunc(expected, func(part string) bool { return strings.Contains(text, part) }) {
			t.Errorf("the console has: %s", text)
		}
	}
	if sharedFirefox != nil {
		p.driver = sharedFirefox.open(t, apart, onError)
	} else {
		chromium := openInChromium(t, apart, onError)
		p.driver, p.ctx = chromium, chromium.ctx
	}
	p.visit(path)
	return p
}

// in returns the same tab for a subtest.
func (p *tab) in(t testing.TB) *tab { return &tab{t, p.driver, p.ctx, p.site} }

func (p *tab) do(steps ...chromedp.Action[chromedp.Void]) {
	p.t.Helper()
	if p.ctx == nil {
		p.t.Skip("the rest needs Chromium")
	}
	testkit.Must(0, chromiumTab{p.ctx}.do(steps...))(p.t)
}

func (p *tab) visit(path string) {
	p.t.Helper()
	testkit.Must(0, p.driver.navigate(p.site.URL+path))(p.t)
}

// loads waits until an action has brought a new page.
func (p *tab) loads(action func()) {
	p.t.Helper()
	p.until(`document.readyState === "complete" && (window.isOld = true)`)
	action()
	p.until(`!window.isOld && document.readyState === "complete"`)
}

func (p *tab) back() {
	p.t.Helper()
	p.loads(func() { eval[bool](p, `setTimeout(() => history.back()); true`) })
}

func (p *tab) reload() {
	p.t.Helper()
	p.loads(func() { eval[bool](p, `setTimeout(() => location.reload()); true`) })
}

func eval[T any](p *tab, format string, args ...any) (value T) {
	p.t.Helper()
	testkit.Must(0, json.Unmarshal(testkit.Must(p.driver.evaluate(fmt.Sprintf(format, args...)))(p.t), &value))(p.t)
	return value
}

// await waits until a JavaScript expression is truthy, and returns it as JSON. Errors count as false, since the page may be changing.
func (p *tab) await(expression string) (value json.RawMessage) {
	p.t.Helper()
	testkit.Eventually(p.t, expression, func() bool {
		time.Sleep(20 * time.Millisecond)
		var err error
		value, err = p.driver.evaluate("(() => { try { return (" + expression + ") || false } catch { return false } })()")
		return err == nil && string(value) != "false"
	})
	return value
}

func (p *tab) until(format string, args ...any) {
	p.t.Helper()
	p.await("Boolean(" + fmt.Sprintf(format, args...) + ")")
}

// reach waits for an element to show, brings it into view, and returns its middle.
func (p *tab) reach(selector string) (x, y float64) {
	p.t.Helper()
	var middle [2]float64
	testkit.Must(0, json.Unmarshal(p.await(fmt.Sprintf(`(element => {
		let box = element.getClientRects()[0];
		const middle = () => [box.x + box.width / 2, box.y + box.height / 2];
		if (!element.contains(document.elementFromPoint(...middle()))) element.scrollIntoView({block: "center", inline: "nearest", behavior: "instant"});
		box = element.getClientRects()[0];
		return document.readyState === "complete" && middle();
	})(document.querySelector(%q))`, selector)), &middle))(p.t)
	return middle[0], middle[1]
}

func (p *tab) click(selector string) {
	p.t.Helper()
	x, y := p.reach(selector)
	testkit.Must(0, p.driver.clickAt(x, y, 1))(p.t)
}

// set changes a control as a user would.
func (p *tab) set(selector, value string) {
	p.t.Helper()
	p.until(`document.readyState === "complete" && document.querySelector(%q)`, selector)
	eval[bool](p, `{ const e = document.querySelector(%q); e.value = %q;
		["input", "change"].every(type => e.dispatchEvent(new Event(type, {bubbles: true}))) }`, selector, value)
}

func (p *tab) text(selector string) string {
	p.t.Helper()
	return eval[string](p, `document.querySelector(%q).textContent`, selector)
}

func (p *tab) untilText(selector, part string) {
	p.t.Helper()
	p.until(`document.querySelector(%q).textContent.includes(%q)`, selector, part)
}

func (p *tab) untilFinished() {
	p.t.Helper()
	p.until(`document.querySelector("[data-finished=true]")`)
}

// runToTheEnd presses the page's Run, and waits for what that starts.
func (p *tab) runToTheEnd() {
	p.t.Helper()
	p.click("#run")
	p.untilFinished()
}

func drawn(plot string) string {
	return fmt.Sprintf(`document.querySelector("[data-plot=%s] .placeholder").hidden && document.querySelector("[data-plot=%[1]s] canvas")`, plot)
}

// changesWith waits until a plot's pixels differ from what they were before an action.
func (p *tab) changesWith(plot string, action func()) {
	p.t.Helper()
	p.until("%s", drawn(plot))
	eval[bool](p, `Boolean(window.before = (%s).toDataURL())`, drawn(plot))
	action()
	p.until(`(%s).toDataURL() !== window.before`, drawn(plot))
}

// allDrawn checks that every plot on show has a figure, and that no raw value has leaked into the text.
func (p *tab) allDrawn() {
	p.t.Helper()
	p.until(`[...document.querySelectorAll("[data-plot]")].filter(e => e.checkVisibility())
		.every(e => e.querySelector(".placeholder").hidden && e.querySelector("canvas"))`)
	if raw := eval[string](p, `document.body.innerText.match(/.*(NaN|undefined|Inf\b|%%!).*/)?.[0] ?? ""`); raw != "" {
		p.t.Errorf("the page shows %q", raw)
	}
}
