package browser

import (
	_ "embed"
	"slices"
	"strings"

	"github.com/chromedp/cdproto/page"
	"github.com/chromedp/chromedp"

	"gradlab/internal/testkit"
)

//go:embed testdata/misfits.js
var misfits string

// Screen is a window's size, and whether the page is in its projector mode.
type Screen struct {
	Width, Height int64
	Projector     bool
}

// SmallScreens are those on which text must fit.
var SmallScreens = []Screen{{1024, 768, true}, {1024, 768, false}, {740, 360, false}, {360, 740, false}}

// Measuring makes the tab's next pages ready for Fits.
func (p *Tab) Measuring() *Tab {
	testkit.Must(chromedp.Call(p.Chromium(), page.AddScriptToEvaluateOnNewDocument, page.AddScriptToEvaluateOnNewDocumentParams{Source: misfits}))(p.T)
	p.ShowOn(SmallScreens[0])
	return p
}

// ShowOn resizes the tab.
func (p *Tab) ShowOn(s Screen) {
	p.Do(chromedp.EmulateViewport(s.Width, s.Height))
	Eval[bool](p, `if ("projector" in document.documentElement.dataset !== %t) document.querySelector("#projector")?.click(); true`, s.Projector)
}

// Fits checks the page as it stands on each small screen, for cut or overlapping text, its width, and its plots' sizes.
func (p *Tab) Fits() {
	p.T.Helper()
	p.Until(Ready)
	screens := slices.Clone(SmallScreens)
	if Eval[int64](p, `innerWidth`) != screens[0].Width {
		slices.Reverse(screens) // to begin where the last check ended, which saves a drawing
	}
	for _, s := range screens {
		p.ShowOn(s)
		if faults := Eval[[]string](p, `misfits()`); len(faults) > 0 {
			p.T.Errorf("%s at %+v:\n%s", p.Address(), s, strings.Join(faults[:min(len(faults), 12)], "\n"))
		}
	}
}

// FitsWith waits for an element that the page fills in, and then checks the page.
func (p *Tab) FitsWith(selector string) {
	p.T.Helper()
	p.Until(`document.querySelector(%q)`, selector)
	p.Fits()
}

// OutOfView lists those of some elements that are on show, but not whole within the window and whatever scrolls around them.
func (p *Tab) OutOfView(selector string) string {
	return Eval[string](p, `[...document.querySelectorAll(%q)].filter(e => {
		if (!e.checkVisibility({visibilityProperty: true})) return false;
		const box = e.getBoundingClientRect(), around = [new DOMRect(0, 0, innerWidth, innerHeight), e.closest(".desk, .thumbnails, body").getBoundingClientRect()];
		return around.some(a => box.left < a.left - 1 || box.right > a.right + 1 || box.top < a.top - 1 || box.bottom > a.bottom + 1);
	}).map(e => e.outerHTML.slice(0, 80)).join("\n")`, selector)
}
