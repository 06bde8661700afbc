package e2e

import (
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/cdproto/page"
	"github.com/chromedp/chromedp"

	"gradlab/internal/testkit"
)

// beforeEachPage runs a script ahead of the page's own, from the next visit on.
func (p *tab) beforeEachPage(script string) {
	p.t.Helper()
	testkit.Must(chromedp.Call(p.ctx, page.AddScriptToEvaluateOnNewDocument, page.AddScriptToEvaluateOnNewDocumentParams{Source: script}))(p.t)
}

func (p *tab) shows(selector string) bool {
	p.t.Helper()
	return eval[bool](p, `document.querySelector(%q)?.checkVisibility() ?? false`, selector)
}

func TestABrowserThatLacksAFeatureIsToldSo(t *testing.T) {
	s := newSite(t)
	for feature, removal := range map[string]string{
		"popovers":     `delete HTMLElement.prototype.popover`,
		"light-dark()": `{ const supports = CSS.supports; CSS.supports = (...query) => !query.join().includes("light-dark") && supports(...query) }`,
		"CSS.supports": `delete window.CSS`,
	} {
		t.Run(feature, func(t *testing.T) {
			p := s.open(t, "/lessons")
			if p.shows(".unsupported") || p.shows("noscript .unsupported") {
				t.Error("a browser that has every feature is warned")
			}
			p.beforeEachPage(removal)
			p.visit("/lessons")
			if !p.shows("#old-browser") {
				t.Error("there is no notice")
			}
		})
	}
}

func TestTheNoticeIsAccessibleAndNamesTheManualsVersions(t *testing.T) {
	p := openSite(t, "GAUSS-1777").open(t, "/join")
	p.beforeEachPage(`delete HTMLElement.prototype.popover`)
	p.visit("/join")
	p.audit()
	manual := string(testkit.Must(os.ReadFile("../docs/dashboard.md"))(t))
	notice := strings.ReplaceAll(p.text("#old-browser"), "\u00a0", " ")
	versions := regexp.MustCompile(`(\w+) (\d+(?:\.\d+)?)`).FindAllStringSubmatch(notice, -1)
	if len(versions) == 0 {
		t.Errorf("the notice names no browser: %s", notice)
	}
	for _, version := range versions {
		if !regexp.MustCompile(`\|[^|\n]*` + version[1] + `[^|\n]*\| ` + regexp.QuoteMeta(version[2]) + ` \|`).MatchString(manual) {
			t.Errorf("the manual's table lacks %s", version[0])
		}
	}
}

func TestABrowserWithoutJavaScriptIsToldSo(t *testing.T) {
	p := newSite(t).open(t, "/lessons")
	testkit.Must(chromedp.Call(p.ctx, emulation.SetScriptExecutionDisabled, emulation.SetScriptExecutionDisabledParams{Value: true}))(t)
	p.visit("/lessons")
	if !p.shows("noscript .unsupported") || p.shows("#old-browser") || p.shows("#theme") {
		t.Errorf("the page shows %q", eval[string](p, `document.body.innerText`))
	}
}

func TestPlotsAndDatesAreShownInAnyLocale(t *testing.T) {
	s := newSite(t)
	client := testkit.NewClient(t, s.URL)
	run := client.Start(`{"dataset": "motorcycle", "samplers": [{"name": "mgrad"}], "burn_in": 50, "draws": 50}`)
	client.Finish(run)
	for reported, used := range map[string]string{"en-US@posix": "en-GB", "C": "en-GB", "de-DE": "de-DE"} {
		t.Run(reported, func(t *testing.T) {
			p := s.open(t, "/lessons")
			testkit.Must(chromedp.Call(p.ctx, emulation.SetUserAgentOverride, emulation.SetUserAgentOverrideParams{UserAgent: "Chromium", AcceptLanguage: reported}))(t)
			p.visit("/runs")
			if language := eval[string](p, `navigator.language`); language != reported {
				t.Fatalf("the browser reports %q", language)
			}
			p.until(`document.querySelector("time").textContent === new Date(document.querySelector("time").dateTime)
				.toLocaleString(undefined, {dateStyle: "medium", timeStyle: "short"})`)
			for _, path := range []string{strings.TrimPrefix(run, "/api"), "/playground"} {
				p.visit(path)
				if language := eval[string](p, `navigator.language`); language != used {
					t.Fatalf("%s draws in %q", path, language)
				}
				p.until(`document.querySelector("[data-plot] canvas")`)
			}
		})
	}
}
