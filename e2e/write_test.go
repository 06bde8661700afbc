package e2e

import (
	"net/url"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"gradlab/internal/script/examples"
	"gradlab/internal/server"
	"gradlab/internal/teach/tasks"
	"gradlab/internal/testkit"
)

const writtenText = `document.querySelector("[name=source]").value`

// retype selects some text in an editor, and types over it.
func (p *tab) retype(editor, old, text string) {
	p.t.Helper()
	p.until(`document.querySelector(%q).closest(".coloured")`, editor)
	if !eval[bool](p, `{ const e = document.querySelector(%q), old = %q, at = e.value.indexOf(old);
		e.focus(); e.setSelectionRange(at, at + old.length); at >= 0 && document.execCommand("insertText", false, %q) }`, editor, old, text) {
		p.t.Fatalf("the editor has no %q", old)
	}
}

// typeKeys presses real keys, in either browser.
func (p *tab) typeKeys(keys string) {
	p.t.Helper()
	f, isFirefox := p.driver.(firefoxTab)
	if !isFirefox {
		p.do(chromedp.KeyEvent(keys))
		return
	}
	var actions []object
	for _, key := range strings.NewReplacer(kb.Backspace, "\ue003", kb.Tab, "\ue004", kb.Enter, "\ue006", kb.Escape, "\ue00c").Replace(keys) {
		actions = append(actions, object{"type": "keyDown", "value": string(key)}, object{"type": "keyUp", "value": string(key)})
	}
	testkit.Must(0, f.call("input.performActions", object{"context": f.context, "actions": []object{{"type": "key", "id": "keys", "actions": actions}}}, nil))(p.t)
}

func (p *tab) untilOutcome(within, outcome string) {
	p.t.Helper()
	p.until(`document.querySelector(%q)`, within+" [data-outcome="+outcome+"]")
}

func (p *tab) untilWritten(part string) {
	p.t.Helper()
	p.until(writtenText+`.includes(%q)`, part)
}

func TestAStudentMendsASamplerAndAllFollowsHerText(t *testing.T) {
	const fresh = `!document.querySelector(".stale")`
	s := openSite(t, "GAUSS-1777")
	p := s.person(t, server.JoinPath(s.class), "WebSocket")
	p.visit("/write?example=runaway_walk&dataset=motorcycle")
	p.untilOutcome("", "wrong")
	p.untilText("#verdict", "runaway-walk")
	p.until(fresh)

	p.retype("[name=source]", "here.log_density - there.log_density", "there.log_density - here.log_densty")
	if eval[bool](p, `document.querySelector("[data-outcome=wrong]") !== null || document.querySelector("#verdict").checkVisibility()`) {
		t.Error("a verdict stands beside another text")
	}
	p.untilText(".copy .faulty .callout", "Did you mean log_density?")
	p.untilText(".stale-note", "last picture")
	if word := p.text(".at-fault"); word != "log_densty" {
		t.Errorf("%q is underlined", word)
	}

	p.changesWith("left", func() { p.retype("[name=source]", "densty", "density") })
	p.untilOutcome("", "passed")
	p.set("[name=rival]", "pcn")
	p.untilText("#ranking", "pcn")
	p.until(fresh)
	p.allDrawn()
	p.expectNoComplaint()
	if eval[bool](p, `innerHeight >= 1080 && document.documentElement.scrollHeight > innerHeight`) {
		t.Error("the page scrolls at 1920 × 1080")
	}

	p.click("[popovertarget=sharing]")
	p.until(`document.querySelector("#address").value`)
	if file := p.saved("#download"); !strings.HasPrefix(file, "runaway-walk.py\n") || !strings.Contains(file, "there.log_density - here") {
		t.Errorf("the file is %q", file)
	}
	p.loads(func() { p.click("[data-send=stage]") })
	p.untilText("#ranking", "runaway-walk")
}

func TestADraftIsKeptAfterBackAReloadASecondTabAndALink(t *testing.T) {
	s := newSite(t)
	p := s.open(t, "/write?example=mala&rival=pcn", "WebSocket")
	p.retype("[name=source]", "0.574", "0.61  # δ <b>&")
	p.reload()
	p.untilWritten("0.61  # δ <b>&")
	p.click("[popovertarget=sharing]")
	p.until(`document.querySelector("#address").value`)
	link := strings.TrimPrefix(eval[string](p, `document.querySelector("#address").value`), s.URL)

	p.click("[popovertarget=library]")
	p.loads(func() { p.click("#library [href$=barker]") })
	p.untilWritten("Barker")
	p.back()
	p.untilWritten("0.61")
	p.until(`document.querySelector("[name=rival]").value === "pcn"`)

	second := s.open(t, "/write", "WebSocket")
	second.retype("[name=source]", "0.61", "0.62")
	p.untilWritten("0.62")
	second.visit(link)
	second.retype("[name=source]", "0.61  # δ <b>&", "0.63")
	p.until(`[...document.querySelectorAll("#drafts a")].map(a => a.textContent).join() === "mala-2,mala"`)
	p.untilWritten("0.62")

	second.click("[popovertarget=library]")
	for _, next := range []string{"Undo", "Delete"} {
		second.click("#drafts li:last-child button")
		second.untilText("#drafts", next)
	}
	second.until(`document.querySelectorAll("#drafts a[href]").length === 2`)

	second.visit("/write?source=" + testkit.Must(url.Parse(link))(t).Query().Get("source")[:40])
	second.untilText(".problem", "cut off")
}

func TestAClassFollowsWhatTheTeacherTypesAndKeepsItsDrafts(t *testing.T) {
	s := openSite(t, "GAUSS-1777")
	teacher, student := s.person(t, "/teacher?key="+s.class.TeacherKey, "WebSocket"), s.person(t, server.JoinPath(s.class), "WebSocket")
	student.visit("/write")
	student.retype("[name=source]", "0.234", "0.25 +")
	teacher.visit("/write")
	teacher.click("#present")
	student.click("#follow")
	student.untilWritten("0.234")
	eval[bool](student, `window.isSamePage = true`)
	teacher.retype("[name=source]", "0.234", "0.3 +")
	student.untilWritten("0.3 +")
	student.until(`window.isSamePage && Object.values(localStorage).some(draft => draft.includes("0.25 +"))`)
}

func TestTheEditorIndentsUndoesAndLetsTheKeyboardGo(t *testing.T) {
	p := newSite(t).open(t, "/write?source=", "WebSocket")
	const inEditor = `document.activeElement.name === "source"`
	expect := func(want string) {
		t.Helper()
		if got := eval[string](p, writtenText); got != want {
			t.Errorf("the text is %q, want %q", got, want)
		}
	}
	p.click("[name=source]")
	p.typeKeys("def f(x):\rif x:\rreturn “a”\r\t" + kb.Backspace + "y")
	expect("def f(x):\n    if x:\n        return \"a\"\n    y")
	eval[bool](p, `document.activeElement.setSelectionRange(10, 99); true`)
	p.typeKeys("\t")
	expect("def f(x):\n        if x:\n            return \"a\"\n        y")
	eval[bool](p, `document.execCommand("undo")`)
	expect("def f(x):\n    if x:\n        return \"a\"\n    y")
	if shown := eval[string](p, `[...document.querySelectorAll(".script-card .code-keyword")].map(e => e.textContent).join()`); shown != "def,if,return" {
		t.Errorf("the keywords are %s", shown)
	}
	p.typeKeys(kb.Escape + "\t")
	p.until("!(" + inEditor + ")")
}

func TestTheLessonMarksWhatItsReaderWrites(t *testing.T) {
	p := newSite(t).open(t, "/lessons/write?answer=on")
	p.untilOutcome("#task-metropolis", "unclear")
	p.untilOutcome("#task-mala", "unfinished")
	p.retype("[name=source_mala]", tasks.MALA.Start, tasks.MALA.Solution)
	p.untilOutcome("#task-mala", "passed")
	p.reload()
	p.untilOutcome("#task-mala", "passed")
	p.allDrawn()
	p.typeset()
	p.click("#task-mala [data-restart]")
	p.untilOutcome("#task-mala", "unfinished")
	p.until(`Object.values(localStorage).some(draft => draft.includes("miss"))`)
}

func TestTextFitsAndIsAccessibleWhereASamplerIsWritten(t *testing.T) {
	testkit.Long(t)
	p := newSite(t).open(t, "/healthz", "404", "WebSocket").measuring()
	p.visit("/write?example=short_mala&dataset=motorcycle")
	p.untilOutcome("", "wrong")
	p.until(`!document.querySelector(".stale")`)
	p.fits()
	p.showOn(screen{1920, 1080, false})
	p.allDrawn()
	p.audit()
}

// typingProbe notes the time from the last key until the picture that follows it is on the screen.
const typingProbe = `
	addEventListener("input", () => { window.typedAt = performance.now(); window.delay = 0 }, true);
	new MutationObserver(() => {
		if (document.querySelector("#steps.stale")) return;
		requestAnimationFrame(() => setTimeout(() => window.delay ||= performance.now() - window.typedAt));
	}).observe(document.querySelector("#steps"), {attributeFilter: ["class"]});
	true`

// BenchmarkTypingToPicture includes the pause that the editor waits for. The last text's race is running meanwhile.
func BenchmarkTypingToPicture(b *testing.B) {
	for _, e := range []examples.Example{examples.Samplers[1], examples.Samplers[4]} {
		b.Run(e.Name, func(b *testing.B) {
			p := newSite(b).open(b, "/write?example="+e.Name, "WebSocket")
			eval[bool](p, typingProbe)
			var delays []float64
			for b.Loop() {
				p.until(`!document.querySelector(".stale")`)
				p.retype("[name=source]", "def step", "\ndef step")
				time.Sleep(500 * time.Millisecond) // polling would take the browser's time
				p.until("window.delay")
				delays = append(delays, eval[float64](p, "delay"))
			}
			b.ReportMetric(median(delays), "ms-to-picture")
		})
	}
}
