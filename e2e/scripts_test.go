package e2e

import (
	"net/url"
	"strings"
	"testing"

	"gradlab/internal/script/packed"
	"gradlab/internal/server"
	"gradlab/internal/testkit"
	"gradlab/internal/testkit/fixture"
)

// markup would end an element or an attribute, or start a formula, if it were not kept as text.
const markup = `=1+1 </script></textarea></pre><b id="leak">"'&amp;`

const (
	ownWalk = "\n# " + markup + `
def step(here, delta):
    there = at(here.w + sqrt(delta * gamma) * normal())
    return there, there.log_density - here.log_density
`
	failing = "def step(here, delta):\n    return here, here.w[9999]\n"
	// short is a race that is over at once.
	short = "dataset=motorcycle&sampler=mgrad&chains=2&burn_in=100&draws=200&pace=full"
)

func scriptEntry(key, label, source string) string {
	return "&" + url.Values{"sampler": {key}, "label." + key: {label}, "source." + key: {packed.Pack(source)}}.Encode()
}

func (p *tab) expectValue(selector, want string) {
	p.t.Helper()
	p.until(`document.querySelector(%q).value === %q && !document.querySelector("#leak")`, selector, want)
}

// openScript presses a button that opens the dialog.
func (p *tab) openScript(button string) {
	p.t.Helper()
	p.click(button)
	p.until(`document.querySelector("#script-dialog").open`)
}

func TestAScriptIsAddedToTheStageEditedKeptAndRemoved(t *testing.T) {
	s := newSite(t)
	p := s.open(t, "/?stage&"+short, "WebSocket")
	p.openScript("#add-script")
	p.set("dialog [data-pick]", "carefree_walk")
	p.doubleClick("#save-script", false)
	p.untilText(".checks", "carefree_walk.py: shown wrong")
	p.until(`document.querySelectorAll(".script-chip").length === 1`)

	p.openScript(".script-chip button")
	p.set("dialog textarea", "def step(here, delta):\n    return there, 0")
	p.click("#save-script")
	p.untilText("dialog [data-refusal]", "Line 2")
	p.set("dialog textarea", ownWalk)
	p.click("#close-script")
	p.openScript(".script-chip button")
	p.expectValue("dialog textarea", fixture.Example("carefree_walk"))
	p.click("[data-bring-back]")
	p.set("dialog [name=label]", "mine")
	p.click("#save-script")
	p.untilText(".checks", "mine: no fault found")

	p.restarts(func() { p.click("[name=dataset][value=regression-1]") })
	p.reload()
	p.untilText(".checks", "mine: no fault found")
	p.loads(func() { p.click("#keep") })
	if shown := p.text(".source pre"); shown != ownWalk || s.latest(t, 1)[0].Record.Spec.Samplers[1].Source != ownWalk {
		t.Errorf("the kept run shows %q", shown)
	}

	p.back()
	p.openScript(".script-chip button")
	p.restarts(func() { p.click("#remove-script") })
	p.until(`!document.querySelector(".checks") && !location.search.includes("script")`)
	p.openScript("#add-script")
	p.click("[data-bring-back]")
	p.expectValue("dialog textarea", ownWalk)
}

func TestTheFormTakesScriptsAndARunSaysWhatBecameOfEach(t *testing.T) {
	testkit.Long(t)
	s := newSite(t)
	p := s.open(t, "/healthz", "404", "400", "WebSocket").measuring()
	p.visit("/new?" + short + scriptEntry("script", "wrong", fixture.Example("carefree_walk")) + scriptEntry("script~2", "failing", failing))
	p.loads(func() { p.click("[data-sampler=script] [data-again]") })
	const third = `[name="source.script~3"]`
	p.set(third, ownWalk+"oops(")
	p.loads(func() { p.click("#run") })
	p.untilText(".problem", "line 6")
	p.expectValue(third, ownWalk+"oops(")
	p.untilText(".editor:has("+third+") .callout", "Line 6")
	p.set(third, ownWalk)
	p.fits()

	p.runToTheEnd()
	for _, said := range []string{"wrong: shown wrong", "failing: stopped with an error. Line 2", "mine.py: no fault found"} {
		p.untilText(".checks", said)
	}
	p.until("%s", drawn("check-1"))
	p.fits()
	if shown := p.text(".sources:last-child pre"); shown != ownWalk || s.latest(t, 1)[0].Record.Spec.Samplers[2].Source != ownWalk {
		t.Errorf("the run shows %q", shown)
	}
	p.loads(func() { p.click("#again") })
	p.expectValue(third, ownWalk)

	p.visit("/compare?run=" + s.latest(t, 1)[0].ID)
	p.untilText(".checks", "shown wrong")
	if shown := p.text(".source:last-child pre"); shown != ownWalk {
		t.Errorf("the comparison shows %q", shown)
	}
}

func TestASweepTakesAScriptFromAFile(t *testing.T) {
	testkit.Long(t)
	p := newSite(t).open(t, "/sweep?dataset=motorcycle&sampler=mgrad&chains=1&burn_in=50&draws=50", "WebSocket")
	p.openScript("#add-script")
	p.upload("my walk!.py", strings.ReplaceAll(ownWalk, "\n", "\r\n"))
	p.expectValue("dialog textarea", ownWalk)
	p.click("#save-script")
	p.untilText(".script-chip", "my walk-.py")
	p.reload()
	p.loads(func() { p.click(".pills a[href*=lengthscale]") })
	p.runToTheEnd()
	p.untilText("[data-slot=points]", "my walk-.py: no fault found")

	p.visit("/runs")
	p.loads(func() { p.click("main a[href^='/sweep?']") })
	p.openScript(".script-chip button")
	p.expectValue("dialog textarea", ownWalk)
}

func TestAStudentFollowsTheTeachersScriptAndEntersTheirOwn(t *testing.T) {
	testkit.Long(t)
	s := openSite(t, "GAUSS-1777")
	teacher, student := s.person(t, "/teacher?key="+s.class.TeacherKey, "WebSocket"), s.person(t, server.JoinPath(s.class), "WebSocket", "400")
	teacher.visit("/?stage&" + short)
	teacher.click("#present")
	student.visit("/glossary")
	student.click("#follow")
	student.untilFinished()
	teacher.openScript("#add-script")
	teacher.click("#save-script")
	student.untilText(".script-chip", "mine.py")
	student.untilText(".checks", "no fault found")

	student.click("#follow")
	student.measuring().visit("/challenge?source")
	wrong := "# " + markup + "\n" + fixture.Example("carefree_walk")
	student.set("[name=source]", wrong)
	student.set("[name=nickname]", "Ada")
	student.click("#enter")
	student.untilText("#report", "gets no place")
	student.fitsWith("#board .unplaced + .fault")

	teacher.visit("/challenge")
	teacher.loads(func() { teacher.click("#board a") })
	teacher.expectValue("[name=source]", wrong)
}
