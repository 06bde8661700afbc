package e2e

import (
	"net/url"
	"strings"
	"testing"

	"gradlab/e2e/browser"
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

// openScript presses a button that opens the dialog.
func openScript(p *browser.Tab, button string) {
	p.T.Helper()
	p.Click(button)
	p.Until(`document.querySelector("#script-dialog").open`)
}

func TestAScriptIsAddedToTheStageEditedKeptAndRemoved(t *testing.T) {
	s := browser.NewServer(t)
	p := s.Open(t, "/?stage&"+short, "WebSocket")
	openScript(p, "#add-script")
	p.Set("dialog [data-pick]", "carefree_walk")
	p.DoubleClick("#save-script", false)
	p.UntilText(".checks", "carefree_walk.py: shown wrong")
	p.Until(`document.querySelectorAll(".script-chip").length === 1`)

	openScript(p, ".script-chip button")
	p.Set("dialog textarea", "def step(here, delta):\n    return there, 0")
	p.Click("#save-script")
	p.UntilText("dialog [data-refusal]", "Line 2")
	p.Set("dialog textarea", ownWalk)
	p.Click("#close-script")
	openScript(p, ".script-chip button")
	p.ExpectValue("dialog textarea", fixture.Example("carefree_walk"))
	p.Click("[data-bring-back]")
	p.Set("dialog [name=label]", "mine")
	p.Click("#save-script")
	p.UntilText(".checks", "mine: no fault found")

	p.Restarts(func() { p.Click("[name=dataset][value=regression-1]") })
	p.Reload()
	p.UntilText(".checks", "mine: no fault found")
	p.Loads(func() { p.Click("#keep") })
	if shown := p.Text(".source pre"); shown != ownWalk || s.Latest(t, 1)[0].Record.Spec.Samplers[1].Source != ownWalk {
		t.Errorf("the kept run shows %q", shown)
	}

	p.Back()
	openScript(p, ".script-chip button")
	p.Restarts(func() { p.Click("#remove-script") })
	p.Until(`!document.querySelector(".checks") && !location.search.includes("script")`)
	openScript(p, "#add-script")
	p.Click("[data-bring-back]")
	p.ExpectValue("dialog textarea", ownWalk)
}

func TestTheFormTakesScriptsAndARunSaysWhatBecameOfEach(t *testing.T) {
	testkit.Long(t)
	s := browser.NewServer(t)
	p := s.Open(t, "/healthz", "404", "400", "WebSocket").Measuring()
	p.Visit("/new?" + short + scriptEntry("script", "wrong", fixture.Example("carefree_walk")) + scriptEntry("script~2", "failing", failing))
	p.Loads(func() { p.Click("[data-sampler=script] [data-again]") })
	const third = `[name="source.script~3"]`
	p.Set(third, ownWalk+"oops(")
	p.Loads(func() { p.Click("#run") })
	p.UntilText(".problem", "line 6")
	p.ExpectValue(third, ownWalk+"oops(")
	p.UntilText(".editor:has("+third+") .callout", "Line 6")
	p.Set(third, ownWalk)
	p.Fits()

	p.RunToTheEnd()
	for _, said := range []string{"wrong: shown wrong", "failing: stopped with an error. Line 2", "mine.py: no fault found"} {
		p.UntilText(".checks", said)
	}
	p.Until("%s", browser.Drawn("check-1"))
	p.Fits()
	if shown := p.Text(".sources:last-child pre"); shown != ownWalk || s.Latest(t, 1)[0].Record.Spec.Samplers[2].Source != ownWalk {
		t.Errorf("the run shows %q", shown)
	}
	p.Loads(func() { p.Click("#again") })
	p.ExpectValue(third, ownWalk)

	p.Visit("/compare?run=" + s.Latest(t, 1)[0].ID)
	p.UntilText(".checks", "shown wrong")
	if shown := p.Text(".source:last-child pre"); shown != ownWalk {
		t.Errorf("the comparison shows %q", shown)
	}
}

func TestASweepTakesAScriptFromAFile(t *testing.T) {
	testkit.Long(t)
	p := browser.NewServer(t).Open(t, "/sweep?dataset=motorcycle&sampler=mgrad&chains=1&burn_in=50&draws=50", "WebSocket")
	openScript(p, "#add-script")
	p.Upload("my walk!.py", strings.ReplaceAll(ownWalk, "\n", "\r\n"))
	p.ExpectValue("dialog textarea", ownWalk)
	p.Click("#save-script")
	p.UntilText(".script-chip", "my walk-.py")
	p.Reload()
	p.Loads(func() { p.Click(".pills a[href*=lengthscale]") })
	p.RunToTheEnd()
	p.UntilText("[data-slot=points]", "my walk-.py: no fault found")

	p.Visit("/runs")
	p.Loads(func() { p.Click("main a[href^='/sweep?']") })
	openScript(p, ".script-chip button")
	p.ExpectValue("dialog textarea", ownWalk)
}

func TestAStudentFollowsTheTeachersScriptAndEntersTheirOwn(t *testing.T) {
	testkit.Long(t)
	s := browser.NewClassroom(t, "GAUSS-1777")
	teacher, student := s.Person(t, "/teacher?key="+s.Class.TeacherKey, "WebSocket"), s.Person(t, server.JoinPath(s.Class), "WebSocket", "400")
	teacher.Visit("/?stage&" + short)
	teacher.Click("#present")
	student.Visit("/glossary")
	student.Click("#follow")
	student.UntilFinished()
	openScript(teacher, "#add-script")
	teacher.Click("#save-script")
	student.UntilText(".script-chip", "mine.py")
	student.UntilText(".checks", "no fault found")

	student.Click("#follow")
	student.Measuring().Visit("/challenge?source")
	wrong := "# " + markup + "\n" + fixture.Example("carefree_walk")
	student.Set("[name=source]", wrong)
	student.Set("[name=nickname]", "Ada")
	student.Click("#enter")
	student.UntilText("#report", "gets no place")
	student.FitsWith("#board .unplaced + .fault")

	teacher.Visit("/challenge")
	teacher.Loads(func() { teacher.Click("#board a") })
	teacher.ExpectValue("[name=source]", wrong)
}
