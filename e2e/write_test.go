package e2e

import (
	"testing"
	"time"

	"github.com/chromedp/chromedp/kb"

	"gradlab/e2e/browser"
	"gradlab/internal/script/examples"
	"gradlab/internal/server"
	"gradlab/internal/testkit"
)

func TestAClassFollowsWhatTheTeacherTypesAndKeepsItsDrafts(t *testing.T) {
	s := browser.NewClassroom(t, "GAUSS-1777")
	teacher, student := s.Person(t, "/teacher?key="+s.Class.TeacherKey, "WebSocket"), s.Person(t, server.JoinPath(s.Class), "WebSocket")
	student.Visit("/write")
	student.Retype("[name=source]", "0.234", "0.25 +")
	teacher.Visit("/write")
	teacher.Click("#present")
	student.Click("#follow")
	student.UntilWritten("0.234")
	browser.Eval[bool](student, `window.isSamePage = true`)
	teacher.Retype("[name=source]", "0.234", "0.3 +")
	student.UntilWritten("0.3 +")
	student.Until(`window.isSamePage && Object.values(localStorage).some(draft => draft.includes("0.25 +"))`)
}

func TestTheEditorIndentsUndoesAndLetsTheKeyboardGo(t *testing.T) {
	p := browser.NewServer(t).Open(t, "/write?source=", "WebSocket")
	const inEditor = `document.activeElement.name === "source"`
	expect := func(want string) {
		t.Helper()
		if got := browser.Eval[string](p, browser.WrittenText); got != want {
			t.Errorf("the text is %q, want %q", got, want)
		}
	}
	p.Click("[name=source]")
	p.TypeKeys("def f(x):\rif x:\rreturn “a”\r\t" + kb.Backspace + "y")
	expect("def f(x):\n    if x:\n        return \"a\"\n    y")
	browser.Eval[bool](p, `document.activeElement.setSelectionRange(10, 99); true`)
	p.TypeKeys("\t")
	expect("def f(x):\n        if x:\n            return \"a\"\n        y")
	browser.Eval[bool](p, `document.execCommand("undo")`)
	expect("def f(x):\n    if x:\n        return \"a\"\n    y")
	if shown := browser.Eval[string](p, `[...document.querySelectorAll(".script-card .code-keyword")].map(e => e.textContent).join()`); shown != "def,if,return" {
		t.Errorf("the keywords are %s", shown)
	}
	p.TypeKeys(kb.Escape + "\t")
	p.Until("!(" + inEditor + ")")
}

func TestTextFitsAndIsAccessibleWhereASamplerIsWritten(t *testing.T) {
	testkit.Long(t)
	p := browser.NewServer(t).Open(t, "/healthz", "404", "WebSocket").Measuring()
	p.Visit("/write?example=short_mala&dataset=motorcycle")
	p.UntilOutcome("", "wrong")
	p.Until(`!document.querySelector(".stale")`)
	p.Fits()
	p.ShowOn(browser.Screen{Width: 1920, Height: 1080})
	p.AllDrawn()
	p.Audit()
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
			p := browser.NewServer(b).Open(b, "/write?example="+e.Name, "WebSocket")
			browser.Eval[bool](p, typingProbe)
			var delays []float64
			for b.Loop() {
				p.Until(`!document.querySelector(".stale")`)
				p.Retype("[name=source]", "def step", "\ndef step")
				time.Sleep(500 * time.Millisecond) // polling would take the browser's time
				p.Until("window.delay")
				delays = append(delays, browser.Eval[float64](p, "delay"))
			}
			b.ReportMetric(median(delays), "ms-to-picture")
		})
	}
}
