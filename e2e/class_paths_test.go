package e2e

import (
	"testing"

	"github.com/chromedp/chromedp"

	"gradlab/e2e/browser"
	"gradlab/internal/server"
	"gradlab/internal/testkit"
)

// follower opens a class with a teacher who presents a page, and a student who follows her.
func follower(t *testing.T, path string) (teacher, student *browser.Tab) {
	s := browser.NewClassroom(t, "GAUSS-1777")
	teacher, student = s.Person(t, "/teacher?key="+s.Class.TeacherKey), s.Person(t, "/healthz", "404", "400")
	student.Visit(server.JoinPath(s.Class))
	student.Visit("/lessons")
	student.Click("#follow")
	teacher.Visit(path)
	teacher.Click("#present")
	student.Until(`location.pathname === %q && document.readyState === "complete"`, path)
	return teacher, student
}

func untilInView(p *browser.Tab, selector string) {
	p.T.Helper()
	p.Until(`(({top, bottom}) => top > 0 && bottom < innerHeight)(document.querySelector(%q).getBoundingClientRect())`, selector)
}

func TestAFollowerVotesAndGoesOnFollowingUntilTheTeacherLeaves(t *testing.T) {
	testkit.Long(t)
	teacher, student := follower(t, "/lessons/model")
	teacher.Set("[name=seen]", "9")
	teacher.Choose("[value=voting]")
	teacher.Until(`document.querySelector("[value=tally]") && document.querySelector("[name=seen]").value === "9"`)
	teacher.Visit("/glossary")
	student.Until(`location.pathname === "/glossary"`)

	student.Choose("#asked a")
	student.UntilText("#notice", "once you have voted")
	student.Choose("#vote")
	untilInView(student, "#question .problem")
	student.UntilText("#notice", "once you have voted")
	student.Until(`location.pathname === "/lessons/model"`)
	student.Choose("[name=guess][value='1']")
	student.Choose("#vote")
	student.Until(`location.pathname === "/glossary" && document.querySelector("#follow").ariaPressed === "true"`)
	student.UntilText("#asked", "Your vote is in")

	teacher.Do(chromedp.Navigate("about:blank"))
	student.UntilText("#notice", "when the teacher presents")
}

func TestARefusalEndsWithThePollAndTheSlidersStay(t *testing.T) {
	testkit.Long(t)
	teacher, student := follower(t, "/lessons/step")
	student.Click("#follow")
	student.Set("[name=to_x]", "2.2")
	student.Set("[name=seed]", "x")
	student.Choose("#run")
	untilInView(student, "#question .problem")
	student.Until(`document.querySelector("[name=seed]").value === "x" && !document.querySelector("#answer").open`)
	teacher.Choose("[value=voting]")
	student.Choose("#vote")
	student.UntilText("#question .problem", "choose one")
	teacher.Choose("[value=answer]")
	student.Until(`document.querySelector(".tally") && !document.querySelector(".problem") && document.querySelector("[name=to_x]").value === "2.2"`)
}

func TestACurveOutlastsAnotherDataSetAndItsReportFollowsTheBoard(t *testing.T) {
	testkit.Long(t)
	const curve = "10:10,100:90,1000:400,10000:600"
	const isBack = `document.readyState === "complete" && document.querySelector("[name=points]").value === %q`
	p := browser.NewServer(t).Open(t, "/challenge")
	p.Set("[name=points]", curve)
	p.Set("[name=nickname]", "Ada")
	p.Click(".pills a[href*=heart]")
	p.Until(`location.search.includes("heart") && document.querySelector("[name=nickname]").value === "Ada"`)
	p.Choose(".pills a[href*=motorcycle]")
	p.Until(isBack, curve)
	p.Click("[data-start-again]")
	p.Click("[data-undo]")
	p.Until(isBack, curve)

	p.Click("#enter")
	p.UntilText("#report", "It is on the board")
	browser.Eval[bool](p, `window.confirm = () => true; true`)
	p.Click("[data-remove]")
	p.UntilText("#report", "no longer on the board")
}
