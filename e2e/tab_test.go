package e2e

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/chromedp"

	"gradlab/internal/testkit"
)

// tab is a browser tab that fails its test on any error in the console.
type tab struct {
	t    testing.TB
	ctx  context.Context
	site *site
}

// open visits a path. Console errors that contain one of expected are allowed.
func (s *site) open(t testing.TB, path string, expected ...string) *tab {
	return s.openWith(t, nil, path, expected)
}

// person has a browser of their own, with its own cookies, which acts as if it were in front.
func (s *site) person(t testing.TB, path string, expected ...string) *tab {
	p := s.openWith(t, []chromedp.ContextOption{chromedp.WithNewBrowserContext()}, path, expected)
	testkit.Must(chromedp.Call(p.ctx, emulation.SetFocusEmulationEnabled, emulation.SetFocusEmulationEnabledParams{Enabled: true}))(t)
	return p
}

func (s *site) openWith(t testing.TB, options []chromedp.ContextOption, path string, expected []string) *tab {
	ctx, closeTab := chromedp.NewContext(browser, options...)
	p := &tab{t, ctx, s}
	testkit.Must(0, chromedp.Do(ctx))(t)
	messages, read := chromedp.Console(ctx), make(chan struct{})
	go func() {
		defer close(read)
		for m, err := range messages {
			bad := m.Type == chromedp.ConsoleException || m.Type == "error"
			if err == nil && bad && !slices.ContainsFunc(expected, func(part string) bool { return strings.Contains(m.Text, part) }) {
				t.Errorf("the console has: %v", m)
			}
		}
	}()
	t.Cleanup(func() {
		closeTab()
		<-read
	})
	p.do(chromedp.EmulateViewport(1920, 1080))
	p.visit(path)
	return p
}

func (p *tab) do(steps ...chromedp.Action[chromedp.Void]) {
	p.t.Helper()
	ctx, cancel := context.WithTimeout(p.ctx, time.Minute)
	defer cancel()
	testkit.Must(0, chromedp.Do(ctx, steps...))(p.t)
}

func (p *tab) visit(path string) {
	p.t.Helper()
	p.do(chromedp.Navigate(p.site.URL + path))
}

func eval[T any](p *tab, format string, args ...any) T {
	p.t.Helper()
	return testkit.Must(chromedp.Run(p.ctx, chromedp.Evaluate[T](fmt.Sprintf(format, args...), chromedp.EvalAwaitPromise)))(p.t)
}

// until waits for a JavaScript condition. Errors count as false, since the page may be changing.
func (p *tab) until(format string, args ...any) {
	p.t.Helper()
	condition := fmt.Sprintf(format, args...)
	testkit.Eventually(p.t, condition, func() bool {
		time.Sleep(20 * time.Millisecond)
		holds, err := chromedp.Run(p.ctx, chromedp.Evaluate[bool]("(() => { try { return Boolean("+condition+") } catch { return false } })()"))
		return err == nil && holds
	})
}

func (p *tab) click(selector string) {
	p.t.Helper()
	p.do(chromedp.Click(chromedp.CSS(selector)))
}

// set changes a control as a user would.
func (p *tab) set(selector, value string) {
	p.t.Helper()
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
