package e2e

import (
	"strings"
	"testing"

	"gradlab/internal/testkit"
)

// namedControls are those that a user can change and that say something to the server.
const namedControls = `[...document.querySelectorAll("main :is(input, select, textarea)[name]")]
	.filter(c => !c.disabled && !["hidden", "file", "search"].includes(c.type))`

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

func (p *tab) expectShown(when, want string) {
	p.t.Helper()
	got := strings.Split(eval[string](p, shownAndDone), "\n")
	for i, line := range strings.Split(want, "\n") {
		if i >= len(got) || got[i] != line {
			p.t.Fatalf("%s, the page has %q where it had %q", when, got[min(i, len(got)-1)], line)
		}
	}
}

// finishedRun returns the path of its page.
func (s *site) finishedRun(t testing.TB) string {
	client := testkit.NewClient(t, s.URL)
	run := client.Start(`{"dataset": "motorcycle", "samplers": [{"name": "split-hmc"}, {"name": "mgrad"}], "burn_in": 50, "draws": 50}`)
	client.Finish(run)
	return strings.TrimPrefix(run, "/api")
}

func TestEveryPageIsAsItWasLeftAfterBackAndReload(t *testing.T) {
	s := newSite(t)
	run := s.finishedRun(t)
	p := s.open(t, "/glossary", "WebSocket", "400")
	for name, path := range map[string]string{
		"stage": "/?stage&dataset=motorcycle&paused=on", "form": "/new", "run": run, "history": "/runs", "sweep": "/sweep", "data": "/data",
		"comparison": "/compare?run=" + strings.TrimPrefix(run, "/runs/"), "playground": "/playground", "playground with scripts": "/playground?target=typed&right=script",
		"lesson":  "/lessons/step",
		"sampler": "/samplers/mgrad", "challenge": "/challenge", "challenge with a script": "/challenge?source",
	} {
		t.Run(name, func(t *testing.T) {
			p := p.in(t)
			p.visit(path)
			eval[bool](p, withholdTuning)
			if eval[int](p, changeSomeOfEach) == 0 {
				t.Fatal("there is nothing to change")
			}
			eval[bool](p, `addEventListener("beforeunload", () => sessionStorage.left = %s); true`, shownAndDone)
			p.loads(func() { eval[bool](p, `document.querySelector("nav a[href='/lessons']").click(); true`) })
			left := eval[string](p, `sessionStorage.left`)
			p.back()
			p.expectShown("after Back", left)
			p.reload()
			p.expectShown("after a reload", left)
		})
	}
}

func TestThePreviewSavesWhatItShowsAfterBack(t *testing.T) {
	p := newSite(t).open(t, "/data")
	p.loads(func() { p.dropOn("h1", "x,count\n1,0\n2,1\n3,1\n4,3\n5,2\n6,7\n7,4\n8,9\n") })
	p.loads(func() { p.set("#likelihood", "poisson") })
	p.loads(func() { p.set("#likelihood", "gaussian") })
	p.back()
	if shown := eval[string](p, `document.querySelector("#likelihood").value`); shown != "poisson" {
		t.Errorf("the likelihood's control shows %q", shown)
	}
	p.untilText("main", "poisson likelihood")
	p.loads(func() { p.click("#run") })
	p.visit("/data")
	p.untilText(".data-set", "poisson")
}

func TestAListIsUpToDateAfterBack(t *testing.T) {
	s := newSite(t)
	p := s.open(t, "/runs")
	p.loads(func() { p.click("nav a[href='/lessons']") })
	s.finishedRun(t)
	p.back()
	p.untilText("main table", "split-hmc")
}
