package visits

import (
	_ "embed"
	"html"
	"os"
	"regexp"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/chromedp/chromedp/kb"

	"gradlab/e2e/browser"
	"gradlab/internal/testkit"
)

//go:embed testdata/framed.js
var framed string

var exampleAddress = regexp.MustCompile(`http://localhost:8080[^"]*`)

// openExample serves one of the examples from an origin of its own, with its frames from a place.
func openExample(t *testing.T, name string, at *browser.Place, others ...string) *browser.Tab {
	files, page := fstest.MapFS{}, "examples/embedding/"+name
	for _, name := range append(others, page) {
		files[name] = &fstest.MapFile{Data: testkit.Must(os.ReadFile("../../" + name))(t)}
	}
	files[page].Data = exampleAddress.ReplaceAllFunc(files[page].Data, func(address []byte) []byte {
		return []byte(at.Link(strings.TrimPrefix(string(address), "http://localhost:8080")))
	})
	// Under another host's name the frames would have a process of their own, which the script below does not reach.
	h := browser.NewHost(t, files, "")
	parent := browser.Place{URL: h.URL}
	if strings.Contains(at.URL, browser.InsecureHost) {
		parent.URL = h.Insecure().URL
	}
	p := parent.Person(t, "")
	p.BeforeEachPage(framed)
	p.Visit("/" + page)
	return p
}

func clickInFrame(p *browser.Tab, frame int, part string) {
	place := browser.Eval[[2]float64](p, `placeOf(%d, %q)`, frame, part)
	p.ClickAt(place[0], place[1])
}

// expectRest waits until a race that has begun stands still, short of its end, and returns how far it came.
func expectRest(p *browser.Tab, frame int) int {
	p.T.Helper()
	browser.Eval[bool](p, `window.moved = {}; true`)
	p.Until(`(({iterations}) => {
		if (moved.iterations !== iterations) moved = {iterations, at: Date.now()};
		return Date.now() - moved.at > 700;
	})(framed(%d))`, frame)
	if browser.Eval[bool](p, `framed(%d).finished`, frame) {
		p.T.Fatal("the race ran to its end out of sight")
	}
	return browser.Eval[int](p, `moved.iterations`)
}

func TestPicturesWorkInRevealAndLeaveItsKeys(t *testing.T) {
	const reveal = "node_modules/reveal.js/dist/"
	if _, err := os.Stat("../../" + reveal); err != nil {
		t.Skip("reveal.js is not installed: run npm ci")
	}
	browser.OnBoth(t, func(t *testing.T, at *browser.Place) {
		p := openExample(t, "slides.html", at, reveal+"reveal.js", reveal+"reveal.css", reveal+"theme/white.css")
		p.Until(`framed(0).drawn && !framed(0).overflows && (window.before = framed(0).note)`)
		clickInFrame(p, 0, "slider")
		p.Until(`framed(0).note !== before && document.activeElement === document.body`)

		p.TypeKeys(kb.ArrowRight)
		p.Until(`Reveal.getIndices().h === 1 && framed(1).drawn && framed(1).iterations > 0`)
		// A slide that fades stays on the screen.
		browser.Eval[bool](p, `Reveal.configure({transition: "none"}); true`)
		p.TypeKeys(kb.PageDown)
		p.Until(`Reveal.getIndices().h === 2`)
		rested := expectRest(p, 1)

		p.Until(`framed(2).drawn && !framed(2).overflows`)
		clickInFrame(p, 2, "field")
		p.Until(`document.activeElement.matches("iframe")`)
		p.TypeKeys(kb.PageUp)
		p.Until(`Reveal.getIndices().h === 1 && framed(1).iterations > %d`, rested)
	})
}

func TestPicturesWorkInNotesAndLeaveThemAlone(t *testing.T) {
	browser.OnBoth(t, func(t *testing.T, at *browser.Place) {
		p := openExample(t, "notes.html", at)
		entries := browser.Eval[int](p, `history.length`)
		p.Until(`framed(0).drawn && framed(1).drawn && framed(1).search.includes("step=")`)
		if disturbed := browser.Eval[bool](p, `scrollY > 0 || document.activeElement !== document.body || framed(2)?.iterations > 0`); disturbed {
			t.Error("a picture scrolled the page, took its focus, or raced out of sight")
		}
		browser.Eval[bool](p, `scrollTo(0, 1e6); true`)
		p.Until(`framed(2).drawn && framed(2).iterations > 0 && framed(2).search.includes("embed=trace")`)
		browser.Eval[bool](p, `scrollTo(0, 0); for (const frame of document.querySelectorAll("iframe")) Object.assign(frame, {width: 400, height: 300});
			document.querySelectorAll("iframe")[2].style.marginTop = "100vh"; true`)
		expectRest(p, 2)
		p.Until(`!framed(0).overflows && !framed(1).overflows`)
		if now := browser.Eval[int](p, `history.length`); now != entries {
			t.Errorf("the history grew from %d entries to %d", entries, now)
		}
	})
}

var frameAddress = regexp.MustCompile(`^<iframe src="([^"]+)" title="[^"]+" width="\d+" height="\d+" loading="lazy"`)

// embed presses a button, waits for its preview, and returns the address that the dialog gives.
func embed(p *browser.Tab, button string) string {
	p.T.Helper()
	p.Click(button)
	p.Until(`document.querySelector("#embed-preview iframe").contentDocument.querySelector(".embedded canvas")`)
	code := browser.Eval[string](p, `document.querySelector("#embed-code").value`)
	match := frameAddress.FindStringSubmatch(code)
	if match == nil {
		p.T.Fatalf("the dialog gives %s", code)
	}
	return html.UnescapeString(match[1])
}

func TestTheEmbedButtonCarriesThePresentSettings(t *testing.T) {
	const preview = `document.querySelector("#embed-preview iframe").contentDocument`
	browser.OnBoth(t, func(t *testing.T, at *browser.Place) {
		p := at.Open(t, "/?stage&dataset=ripley&pace=full&draws=200&burn_in=200")
		p.Set("[name=log_variance]", "0.5")
		testkit.ExpectText(t, "the address", embed(p, "[data-embed=trace]"), at.URL, "embed=trace", "dataset=ripley", "log_variance=0.5")
		p.Until(`%s.querySelector("[name=log_variance]").value === "0.5"`, preview)
		local := !strings.Contains(at.URL, browser.InsecureHost)
		if p.Shows("[data-when=local]") != local || p.Shows("[data-when=in-browser]") || p.Shows("[data-when=on-server]") {
			t.Errorf("the wrong cautions are on show")
		}
		p.Set("#embed-theme", "dark")
		p.Until(`%s.documentElement.dataset.theme === "dark"`, preview)
		p.Click("#embed-copy")
		p.UntilText("#embed-copy", "Copied")

		p.Visit("/write?example=mala")
		p.Retype("[name=source]", "TARGET", "# mine\nTARGET")
		p.Set("[name=target]", "funnel")
		testkit.ExpectText(t, "the address", embed(p, "[data-embed=steps]"), "embed=steps", "target=funnel", "source=%7E")
		p.Until(`%s.querySelector(".steps:not(.stale)")`, preview)
		if source := browser.Eval[string](p, `import(document.querySelector("link[href$='/js/dom.js']").href.replace("dom.js", "packed.js"))
			.then(({unpack}) => unpack(%s.querySelector("[data-script]").dataset.script))`, preview); !strings.Contains(source, "# mine") {
			t.Errorf("the picture has the script %q", source)
		}
	})
}
