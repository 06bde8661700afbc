package site

import (
	"fmt"
	"strings"
	"testing"

	"gradlab/e2e/browser"
	"gradlab/internal/teach/course"
	"gradlab/internal/testkit"
)

func TestAStepIsWorkedOutInLiveNumbersAndALinkRestoresIt(t *testing.T) {
	browser.Everywhere(t, func(t *testing.T, at *browser.Place) {
		p := at.Open(t, "/lessons/step")
		p.Set("[name=from_x]", "1.6")
		p.Set("[name=to_x]", "2.2")
		p.UntilText(".working tbody tr:last-child", "0.407")
		p.UntilText("#demo-ratio .note", "rejected")
		p.Until(`location.search.includes("to_x=2.2")`)
		p.Click("[data-plot=ratio_1] [title=Download]")
		if file := p.Saved("[data-plot=ratio_1] a[download]"); !strings.Contains(file, ".svg\n") || !strings.Contains(file, "<svg") {
			t.Errorf("the figure is %q", file)
		}
		at.Open(t, p.Address()).UntilText(".working", "0.407")
	})
}

func TestTheLessonMarksWhatItsReaderWrites(t *testing.T) {
	browser.StudiedOnSite(t, func(t *testing.T, at *browser.Place) {
		p := at.Open(t, "/lessons/write?answer=on")
		p.UntilOutcome("#task-metropolis", "unclear")
		p.UntilOutcome("#task-mala", "unfinished")
		write, _, _ := course.Ours().Find("write")
		mala := write.After[1].Script
		p.Retype("[name=source_mala]", mala.Start, mala.Solution)
		p.UntilOutcome("#task-mala", "passed")
		p.Reload()
		p.UntilOutcome("#task-mala", "passed")
		p.AllDrawn()
		p.Typeset()
		p.Click("#task-mala [data-restart]")
		p.UntilOutcome("#task-mala", "unfinished")
		p.Until(`Object.values(localStorage).some(draft => draft.includes("miss"))`)
	})
}

func TestEveryLessonRunsAndTestsItsClaims(t *testing.T) {
	testkit.Long(t)
	browser.Everywhere(t, func(t *testing.T, at *browser.Place) {
		for _, l := range course.Ours() {
			t.Run(l.Name, func(t *testing.T) {
				testkit.SkipUnlessChosen(t, l.Name, "step", "directions")
				p := at.Open(t, "/lessons/"+l.Name)
				wrong := (l.Answer + 1) % len(l.Choices)
				p.Click(fmt.Sprintf("[name=guess][value='%d']", wrong))
				p.Loads(func() { p.Click("#run") })
				p.UntilText(".reply.wrong", l.Replies[wrong].Source)
				if l.Experiment != nil {
					p.UntilText("[data-slot=claims]", "Holds.")
				}
				p.AllDrawn()
				p.Typeset()
				if evidence := p.Text(".evidence"); strings.Contains(evidence, "Not with") || !strings.Contains(evidence, "Holds.") {
					t.Errorf("%s: %s", l.Name, evidence)
				}
				expectLiveLinks(p)
			})
		}
	})
}

func TestALessonReadsWithItsPicturesBeforeTheEngineHasCome(t *testing.T) {
	h := browser.HostSite(t)
	release := h.Hold(".wasm")
	p := h.Insecure().Open(t, "")
	p.Glance("/lessons/step")
	p.Until(`!isSecureContext`)
	p.UntilText("h1", "One step of a sampler")
	p.Until(`document.querySelector(".formula math")`)
	p.Until("%s", browser.Drawn("ratio_1"))
	p.Until(`document.querySelector("#loading progress").checkVisibility()`)

	// What the reader has set by then is what the engine works out.
	p.Set("[name=from_x]", "1.6")
	p.Set("[name=to_x]", "2.2")
	release()
	p.UntilText(".working tbody tr:last-child", "0.407")
	p.Until(`!document.querySelector("#loading").checkVisibility()`)
}
