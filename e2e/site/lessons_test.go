package site

import (
	"testing"

	"gradlab/e2e/browser"
	"gradlab/internal/teach/course"
)

func TestAStepIsWorkedOutInLiveNumbersAndALinkRestoresIt(t *testing.T) {
	everywhere(t, func(t *testing.T, at *browser.Place) {
		p := at.Open(t, "/lessons/step")
		p.Set("[name=from_x]", "1.6")
		p.Set("[name=to_x]", "2.2")
		p.UntilText(".working tbody tr:last-child", "0.407")
		p.UntilText("#demo-ratio .note", "rejected")
		p.Until(`location.search.includes("to_x=2.2")`)
		at.Open(t, p.Address()).UntilText(".working", "0.407")
	})
}

func TestTheLessonMarksWhatItsReaderWrites(t *testing.T) {
	everywhere(t, func(t *testing.T, at *browser.Place) {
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
