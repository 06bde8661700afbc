package site

import (
	"encoding/json"
	"strings"
	"testing"

	"gradlab/e2e/browser"
	"gradlab/internal/testkit"
)

// namedControls are those that a user can change and that say something to the server. Homework is filled in later, and has its own test.
const namedControls = `[...document.querySelectorAll("main :is(input, select, textarea)[name]")]
	.filter(c => !c.disabled && !c.closest("#hand-in, [data-exercise]") && !["hidden", "file", "search"].includes(c.type))`

// shownAndDone is what each control shows, and what each download would fetch. A stage's tab is new at each load.
const shownAndDone = `[
	...` + namedControls + `.map(c => c.name + "=" + (["checkbox", "radio"].includes(c.type) ? c.checked : c.value)),
	...[...document.querySelectorAll("a[download]")].map(a => a.href.replace(/\btab=\d+/, "")),
].join("\n")`

// changeSomeOfEach gives another value to the first few controls of each type, and returns how many it changed.
const changeSomeOfEach = `{
	const seen = {};
	const chosen = ` + namedControls + `.filter(c => !c.matches(":checked, [name=over], [name=points]") && (seen[c.type] = (seen[c.type] ?? 0) + 1) <= 3);
	for (const c of chosen) {
		if (c.type === "checkbox" || c.type === "radio") c.checked = true;
		else if (c.type === "select-one") c.selectedIndex = (c.selectedIndex + 1) %% c.length;
		else if (c.type === "range") c.value = Number(c.min) + 0.4 * (c.max - c.min);
		else c.value = "2";
		for (const type of ["input", "change"]) c.dispatchEvent(new Event(type, {bubbles: true}));
	}
	chosen.length
}`

// withholdTuning keeps the playground's tuned δ from arriving, which could move a slider after the page has been noted and before it is left.
const withholdTuning = `{
	const send = fetch;
	window.fetch = (address, options) => String(address).endsWith("&tune") ? new Promise(() => {}) : send(address, options);
	true
}`

func expectShown(p *browser.Tab, when, want string) {
	p.T.Helper()
	if p.Place.IsSite { // there a page's modules run before it finds that it must load again, for its latest address
		p.Until("%s && %s === %s", browser.Ready, shownAndDone, testkit.Must(json.Marshal(want))(p.T))
	}
	got := strings.Split(browser.Eval[string](p, shownAndDone), "\n")
	for i, line := range strings.Split(want, "\n") {
		if i >= len(got) || got[i] != line {
			p.T.Fatalf("%s, the page has %q where it had %q", when, got[min(i, len(got)-1)], line)
		}
	}
}

func TestEveryPageIsAsItWasLeftAfterBackAndReload(t *testing.T) {
	browser.OnBoth(t, returnToEveryPage)
}

func returnToEveryPage(t *testing.T, at *browser.Place) {
	p := at.Open(t, "", "WebSocket", "400")
	p.Visit("/new?dataset=motorcycle&sampler=split-hmc&sampler=mgrad&burn_in=50&draws=50&pace=full")
	p.RunToTheEnd()
	run, id := p.Address(), browser.Eval[string](p, `document.querySelector("[data-run]").dataset.run`)
	for name, path := range map[string]string{
		"stage": "/?stage&dataset=motorcycle&paused=on", "form": "/new", "run": run, "history": "/runs", "sweep": "/sweep", "data": "/data",
		"comparison": "/compare?run=" + id, "playground": "/playground?step=3", "playground with scripts": "/playground?target=typed&right=script",
		"lesson":  "/lessons/step",
		"sampler": "/samplers/mgrad", "challenge": "/challenge", "challenge with a script": "/challenge?source",
	} {
		t.Run(name, func(t *testing.T) {
			if at.IsSite {
				testkit.SkipUnlessChosen(t, name, "stage", "run", "lesson")
			}
			p := p.In(t)
			p.Visit(path)
			browser.Eval[bool](p, withholdTuning)
			if browser.Eval[int](p, changeSomeOfEach) == 0 {
				t.Fatal("there is nothing to change")
			}
			browser.Eval[bool](p, `addEventListener("beforeunload", () => sessionStorage.left = %s); true`, shownAndDone)
			p.Loads(func() { browser.Eval[bool](p, `document.querySelector("nav a[href*='lessons']").click(); true`) })
			left := browser.Eval[string](p, `sessionStorage.left`)
			p.Back()
			expectShown(p, "after Back", left)
			p.Reload()
			expectShown(p, "after a reload", left)
		})
	}
}

func TestAPageThatIsLeftWhileTheEngineComesWorksAfterBack(t *testing.T) {
	h := browser.HostSite(t)
	release := h.Hold(".wasm")
	p := h.Insecure().Open(t, "")
	p.Glance("/lessons/step?from_x=1.6&to_x=2.2")
	p.Until(`document.querySelector("#loading").checkVisibility()`)
	browser.Eval[bool](p, `setTimeout(() => document.querySelector("a[href*=glossary]").click()); true`)
	p.Until(`location.pathname.includes("glossary")`)
	release()
	p.Back()
	p.UntilText(".working", "0.407")
}
