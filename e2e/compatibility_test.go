package e2e

import (
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/chromedp"

	"gradlab/e2e/browser"
	"gradlab/internal/testkit"
)

func TestABrowserThatLacksAFeatureIsToldSo(t *testing.T) {
	s := browser.NewServer(t)
	for feature, removal := range map[string]string{
		"popovers":     `delete HTMLElement.prototype.popover`,
		"light-dark()": `{ const supports = CSS.supports; CSS.supports = (...query) => !query.join().includes("light-dark") && supports(...query) }`,
		"CSS.supports": `delete window.CSS`,
	} {
		t.Run(feature, func(t *testing.T) {
			p := s.Open(t, "/lessons")
			if p.Shows(".unsupported") || p.Shows("noscript .unsupported") {
				t.Error("a browser that has every feature is warned")
			}
			p.BeforeEachPage(removal)
			p.Visit("/lessons")
			if !p.Shows("#old-browser") {
				t.Error("there is no notice")
			}
		})
	}
}

func TestTheNoticeIsAccessibleAndNamesTheManualsVersions(t *testing.T) {
	p := browser.NewClassroom(t, "GAUSS-1777").Open(t, "/join")
	p.BeforeEachPage(`delete HTMLElement.prototype.popover`)
	p.Visit("/join")
	p.Audit()
	manual := string(testkit.Must(os.ReadFile("../docs/dashboard.md"))(t))
	notice := strings.ReplaceAll(p.Text("#old-browser"), "\u00a0", " ")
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
	p := browser.NewServer(t).Open(t, "/lessons")
	testkit.Must(chromedp.Call(p.Chromium(), emulation.SetScriptExecutionDisabled, emulation.SetScriptExecutionDisabledParams{Value: true}))(t)
	p.Visit("/lessons")
	if !p.Shows("noscript .unsupported") || p.Shows("#old-browser") || p.Shows("#theme") {
		t.Errorf("the page shows %q", browser.Eval[string](p, `document.body.innerText`))
	}
}

func TestPlotsAndDatesAreShownInAnyLocale(t *testing.T) {
	s := browser.NewServer(t)
	client := testkit.NewClient(t, s.URL)
	run := client.Start(`{"dataset": "motorcycle", "samplers": [{"name": "mgrad"}], "burn_in": 50, "draws": 50}`)
	client.Finish(run)
	for reported, used := range map[string]string{"en-US@posix": "en-GB", "C": "en-GB", "de-DE": "de-DE"} {
		t.Run(reported, func(t *testing.T) {
			p := s.Open(t, "/lessons")
			testkit.Must(chromedp.Call(p.Chromium(), emulation.SetUserAgentOverride, emulation.SetUserAgentOverrideParams{UserAgent: "Chromium", AcceptLanguage: reported}))(t)
			p.Visit("/runs")
			if language := browser.Eval[string](p, `navigator.language`); language != reported {
				t.Fatalf("the browser reports %q", language)
			}
			p.Until(`document.querySelector("time").textContent === new Date(document.querySelector("time").dateTime)
				.toLocaleString(undefined, {dateStyle: "medium", timeStyle: "short"})`)
			for _, path := range []string{strings.TrimPrefix(run, "/api"), "/playground"} {
				p.Visit(path)
				if language := browser.Eval[string](p, `navigator.language`); language != used {
					t.Fatalf("%s draws in %q", path, language)
				}
				p.Until(`document.querySelector("[data-plot] canvas")`)
			}
		})
	}
}
