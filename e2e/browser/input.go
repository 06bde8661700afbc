package browser

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"time"

	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/chromedp"

	"gradlab/internal/testkit"
)

// Reach waits for an element to show, brings it into view, and returns its middle.
func (p *Tab) Reach(selector string) (x, y float64) {
	p.T.Helper()
	var middle [2]float64
	testkit.Must(0, json.Unmarshal(p.await(fmt.Sprintf(`(element => {
		let box = element.getClientRects()[0];
		const middle = () => [box.x + box.width / 2, box.y + box.height / 2];
		if (!element.contains(document.elementFromPoint(...middle()))) element.scrollIntoView({block: "center", inline: "nearest", behavior: "instant"});
		box = element.getClientRects()[0];
		return `+Ready+` && middle();
	})(document.querySelector(%q))`, selector)), &middle))(p.T)
	return middle[0], middle[1]
}

// Click presses the mouse on an element.
func (p *Tab) Click(selector string) {
	p.T.Helper()
	x, y := p.Reach(selector)
	testkit.Must(0, p.driver.clickAt(x, y, 1))(p.T)
}

// DoubleClick clicks twice in one place. A slow hand's second click comes once the first has brought a new page.
func (p *Tab) DoubleClick(selector string, slow bool) {
	p.T.Helper()
	x, y := p.Reach(selector)
	click := func(count int) { testkit.Must(0, p.driver.clickAt(x, y, count))(p.T) }
	if slow {
		p.Loads(func() { click(1) })
	} else {
		click(1)
	}
	click(2)
}

// Choose clicks something on a page that may be about to load again, once that has.
func (p *Tab) Choose(selector string) {
	p.T.Helper()
	p.Until(Ready+` && document.querySelector(%q).checkVisibility() && (document.querySelector(%[1]q).click(), true)`, selector)
}

// Set changes a control as a user would.
func (p *Tab) Set(selector, value string) {
	p.T.Helper()
	p.Until(Ready+` && document.querySelector(%q)`, selector)
	Eval[bool](p, `{ const e = document.querySelector(%q); e.value = %q;
		["input", "change"].every(type => e.dispatchEvent(new Event(type, {bubbles: true}))) }`, selector, value)
}

// Drag presses the mouse at a point, moves it, and lets go.
func (p *Tab) Drag(x, y, toX, toY float64) {
	p.T.Helper()
	testkit.Must(0, p.driver.drag(x, y, toX, toY))(p.T)
}

// ClickAt presses the mouse at a point.
func (p *Tab) ClickAt(x, y float64) {
	p.T.Helper()
	testkit.Must(0, p.driver.clickAt(x, y, 1))(p.T)
}

// TypeKeys presses real keys, named as in package kb.
func (p *Tab) TypeKeys(keys string) {
	p.T.Helper()
	testkit.Must(0, p.driver.typeKeys(keys))(p.T)
}

// Press gives an element the focus, and types.
func (p *Tab) Press(selector, keys string) {
	p.T.Helper()
	Eval[bool](p, `document.querySelector(%q).focus(); true`, selector)
	p.TypeKeys(keys)
}

// Retype selects some text in an editor, and types over it.
func (p *Tab) Retype(editor, old, text string) {
	p.T.Helper()
	p.Until(`document.querySelector(%q).closest(".coloured")`, editor)
	if !Eval[bool](p, `{ const e = document.querySelector(%q), old = %q, at = e.value.indexOf(old);
		e.focus(); e.setSelectionRange(at, at + old.length); at >= 0 && document.execCommand("insertText", false, %q) }`, editor, old, text) {
		p.T.Fatalf("the editor has no %q", old)
	}
}

// Swipe puts a finger on an element, moves it, and lifts it.
func (p *Tab) Swipe(selector string, across, down float64) {
	p.T.Helper()
	x, y := p.CentreOf(selector)
	touch := func(kind input.DispatchTouchEventType, points ...*input.TouchPoint) {
		testkit.Must(chromedp.Call(p.Chromium(), input.DispatchTouchEvent, input.DispatchTouchEventParams{Type: kind, TouchPoints: append([]*input.TouchPoint{}, points...)}))(p.T)
	}
	touch("touchStart", &input.TouchPoint{X: x, Y: y})
	for share := 0.25; share <= 1 && (across != 0 || down != 0); share += 0.25 {
		touch("touchMove", &input.TouchPoint{X: x + share*across, Y: y + share*down})
	}
	time.Sleep(150 * time.Millisecond) // a finger that is lifted on the move flings, and the next tap only stops that
	touch("touchEnd")
}

// Upload chooses a file in the page's field for its kind.
func (p *Tab) Upload(name, content string) {
	path := filepath.Join(p.T.TempDir(), name)
	testkit.Must(0, os.WriteFile(path, []byte(content), 0o600))(p.T)
	field := "[type=file][name]"
	if filepath.Ext(name) == ".py" {
		field = "[type=file][accept^='.py']"
	}
	p.Do(chromedp.SetUploadFiles(chromedp.CSS(field), []string{path}))
}

// DropOn drops files on an element, as from a file manager.
func (p *Tab) DropOn(selector string, contents ...string) {
	Eval[bool](p, `{
		const dataTransfer = new DataTransfer();
		for (const [i, content] of %s.entries()) dataTransfer.items.add(new File([content], "chain-" + (i + 1) + ".csv"));
		document.querySelector(%q).dispatchEvent(new DragEvent("drop", {dataTransfer, bubbles: true, cancelable: true}));
	} true`, testkit.Must(json.Marshal(contents))(p.T), selector)
}
