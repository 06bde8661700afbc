package e2e

import (
	"testing"

	"github.com/chromedp/chromedp"

	"gradlab/internal/server"
	"gradlab/internal/testkit"
)

// follower opens a class with a teacher who presents a page, and a student who follows her.
func follower(t *testing.T, path string) (teacher, student *tab) {
	s := openSite(t, "GAUSS-1777")
	teacher, student = s.person(t, "/teacher?key="+s.class.TeacherKey), s.person(t, "/healthz", "404", "400")
	student.visit(server.JoinPath(s.class))
	student.visit("/lessons")
	student.click("#follow")
	teacher.visit(path)
	teacher.click("#present")
	student.until(`location.pathname === %q && document.readyState === "complete"`, path)
	return teacher, student
}

func (p *tab) untilInView(selector string) {
	p.t.Helper()
	p.until(`(({top, bottom}) => top > 0 && bottom < innerHeight)(document.querySelector(%q).getBoundingClientRect())`, selector)
}

func TestAFollowerVotesAndGoesOnFollowingUntilTheTeacherLeaves(t *testing.T) {
	testkit.Long(t)
	teacher, student := follower(t, "/lessons/model")
	teacher.set("[name=seen]", "9")
	teacher.choose("[value=voting]")
	teacher.until(`document.querySelector("[value=tally]") && document.querySelector("[name=seen]").value === "9"`)
	teacher.visit("/glossary")
	student.until(`location.pathname === "/glossary"`)

	student.choose("#asked a")
	student.untilText("#notice", "once you have voted")
	student.choose("#vote")
	student.untilInView("#question .problem")
	student.untilText("#notice", "once you have voted")
	student.until(`location.pathname === "/lessons/model"`)
	student.choose("[name=guess][value='1']")
	student.choose("#vote")
	student.until(`location.pathname === "/glossary" && document.querySelector("#follow").ariaPressed === "true"`)
	student.untilText("#asked", "Your vote is in")

	teacher.do(chromedp.Navigate("about:blank"))
	student.untilText("#notice", "when the teacher presents")
}

func TestARefusalEndsWithThePollAndTheSlidersStay(t *testing.T) {
	testkit.Long(t)
	teacher, student := follower(t, "/lessons/step")
	student.click("#follow")
	student.set("[name=to_x]", "2.2")
	student.set("[name=seed]", "x")
	student.choose("#run")
	student.untilInView("#question .problem")
	student.until(`document.querySelector("[name=seed]").value === "x" && !document.querySelector("#answer").open`)
	teacher.choose("[value=voting]")
	student.choose("#vote")
	student.untilText("#question .problem", "choose one")
	teacher.choose("[value=answer]")
	student.until(`document.querySelector(".tally") && !document.querySelector(".problem") && document.querySelector("[name=to_x]").value === "2.2"`)
}

func TestACurveOutlastsAnotherDataSetAndItsReportFollowsTheBoard(t *testing.T) {
	testkit.Long(t)
	const curve = "10:10,100:90,1000:400,10000:600"
	const isBack = `document.readyState === "complete" && document.querySelector("[name=points]").value === %q`
	p := newSite(t).open(t, "/challenge")
	p.set("[name=points]", curve)
	p.set("[name=nickname]", "Ada")
	p.click(".pills a[href*=heart]")
	p.until(`location.search.includes("heart") && document.querySelector("[name=nickname]").value === "Ada"`)
	p.choose(".pills a[href*=motorcycle]")
	p.until(isBack, curve)
	p.click("[data-start-again]")
	p.click("[data-undo]")
	p.until(isBack, curve)

	p.click("#enter")
	p.untilText("#report", "It is on the board")
	eval[bool](p, `window.confirm = () => true; true`)
	p.click("[data-remove]")
	p.untilText("#report", "no longer on the board")
}
