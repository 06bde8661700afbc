package browser

import (
	"context"
	"encoding/json"
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/cdproto/page"
	"github.com/chromedp/chromedp"

	"gradlab/internal/testkit"
)

// Tab is a browser tab that fails its test on any error in the console.
type Tab struct {
	T      testing.TB
	Place  *Place
	driver driver
}

// In returns the same tab for a subtest.
func (p *Tab) In(t testing.TB) *Tab { return &Tab{t, p.Place, p.driver} }

// Chromium returns the tab for chromedp. In Firefox it skips the rest of the test.
func (p *Tab) Chromium() context.Context {
	p.T.Helper()
	chromium, ok := p.driver.(chromiumTab)
	if !ok {
		p.T.Skip("the rest needs Chromium")
	}
	return chromium.ctx
}

// Do takes steps in Chromium.
func (p *Tab) Do(steps ...chromedp.Action[chromedp.Void]) {
	p.T.Helper()
	testkit.Must(0, chromiumTab{p.Chromium()}.do(steps...))(p.T)
}

// Ready is a script for a page that has loaded, and whose modules have run. On the site they may wait for a program.
const Ready = `document.readyState === "complete" && !document.documentElement.ariaBusy`

// Visit loads a page, given by the server's path for it.
func (p *Tab) Visit(path string) {
	p.T.Helper()
	p.Glance(path)
	if p.Place.IsSite {
		p.Until(Ready)
	}
}

// Glance is Visit without the wait for the site's programs.
func (p *Tab) Glance(path string) {
	p.T.Helper()
	testkit.Must(0, p.driver.navigate(p.Place.Link(path)))(p.T)
}

// Loads waits until an action has brought a new page.
func (p *Tab) Loads(action func()) {
	p.T.Helper()
	p.Until(Ready + ` && (window.isOld = true)`)
	action()
	p.Until(`!window.isOld && ` + Ready)
}

// Back goes to the page before.
func (p *Tab) Back() {
	p.T.Helper()
	p.Loads(func() { Eval[bool](p, `setTimeout(() => history.back()); true`) })
}

// Reload loads the page again.
func (p *Tab) Reload() {
	p.T.Helper()
	p.Loads(func() { Eval[bool](p, `setTimeout(() => location.reload()); true`) })
}

// Eval returns the last value of a script, which is formatted with its arguments.
func Eval[T any](p *Tab, format string, args ...any) (value T) {
	p.T.Helper()
	testkit.Must(0, json.Unmarshal(testkit.Must(p.driver.evaluate(fmt.Sprintf(format, args...), 2*time.Minute))(p.T), &value))(p.T)
	return value
}

// await waits until a JavaScript expression is truthy, and returns it as JSON. Errors count as false, since the page may be changing,
// and one that is left may never answer.
func (p *Tab) await(expression string) (value json.RawMessage) {
	p.T.Helper()
	testkit.Eventually(p.T, expression, func() bool {
		time.Sleep(20 * time.Millisecond)
		var err error
		value, err = p.driver.evaluate("(() => { try { return ("+expression+") || false } catch { return false } })()", 10*time.Second)
		return err == nil && string(value) != "false"
	})
	return value
}

// Until waits until a script, formatted with its arguments, is truthy.
func (p *Tab) Until(format string, args ...any) {
	p.T.Helper()
	p.await("Boolean(" + fmt.Sprintf(format, args...) + ")")
}

// Text returns an element's text.
func (p *Tab) Text(selector string) string {
	p.T.Helper()
	return Eval[string](p, `document.querySelector(%q).textContent`, selector)
}

// UntilText waits for some text in an element.
func (p *Tab) UntilText(selector, part string) {
	p.T.Helper()
	p.Until(`document.querySelector(%q).textContent.includes(%q)`, selector, part)
}

// BeforeEachPage runs a script ahead of the page's own, from the next visit on.
func (p *Tab) BeforeEachPage(script string) {
	p.T.Helper()
	testkit.Must(chromedp.Call(p.Chromium(), page.AddScriptToEvaluateOnNewDocument, page.AddScriptToEvaluateOnNewDocumentParams{Source: script}))(p.T)
}

// Shows reports whether an element is visible.
func (p *Tab) Shows(selector string) bool {
	p.T.Helper()
	return Eval[bool](p, `document.querySelector(%q)?.checkVisibility() ?? false`, selector)
}

// ExpectValue waits for a control's value, and checks that no text of it became HTML.
func (p *Tab) ExpectValue(selector, want string) {
	p.T.Helper()
	p.Until(`document.querySelector(%q).value === %q && !document.querySelector("#leak")`, selector, want)
}

// Box returns an element's rectangle.
func (p *Tab) Box(selector string) map[string]float64 {
	return Eval[map[string]float64](p, `document.querySelector(%q).getBoundingClientRect().toJSON()`, selector)
}

// CentreOf returns an element's middle.
func (p *Tab) CentreOf(selector string) (x, y float64) {
	box := p.Box(selector)
	return box["x"] + box["width"]/2, box["y"] + box["height"]/2
}

// Address returns the page's path and query as Visit takes them.
func (p *Tab) Address() string {
	p.T.Helper()
	return strings.TrimPrefix(Eval[string](p, `location.origin + location.pathname + location.search`), p.Place.URL)
}

// describeIfFailed says where a test has left the tab, and what the page complains of.
func (p *Tab) describeIfFailed() {
	if !p.T.Failed() {
		return
	}
	state, err := p.driver.evaluate(`[location.href, `+Ready+` ? "ready" : "not ready",
		...[...document.querySelectorAll("#notice, #loading, .problem")].filter(e => e.checkVisibility()).map(e => e.textContent)].join(" ")`, 10*time.Second)
	p.T.Logf("the tab is at %s (%v)", state, err)
}
