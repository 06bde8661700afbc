package e2e

import (
	"fmt"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"

	"gradlab/internal/server"
	"gradlab/internal/teach/lessons"
	"gradlab/internal/testkit"
)

// choose clicks something on a page that may be about to load again, once that has.
func (p *tab) choose(selector string) {
	p.t.Helper()
	p.until(`document.readyState === "complete" && document.querySelector(%q).checkVisibility() && (document.querySelector(%[1]q).click(), true)`, selector)
}

func TestATeacherAndThreeStudentsVoteRevealAndCompete(t *testing.T) {
	testkit.Long(t)
	s := openSite(t, "GAUSS-1777")
	teacher := s.person(t, "/teacher?key="+s.class.TeacherKey)
	var students []*tab
	for range 3 {
		p := s.person(t, "/healthz", "404", "400")
		p.visit(server.JoinPath(s.class))
		p.visit("/glossary")
		students = append(students, p)
	}
	teacher.untilText("[data-slot=attendance]", "joined: 3. Here now: 3. Following you: 0")
	students[0].click("#follow")
	students[1].click("#follow")
	teacher.untilText("[data-slot=attendance]", "Following you: 2")

	l, _, _ := lessons.Find("step")
	hasAnswer := func(p *tab) bool { return strings.Contains(p.text("body"), l.Replies[l.Answer]) }
	teacher.visit("/lessons/step")
	teacher.click("#present")
	teacher.choose("[value=voting]")
	students[2].choose("#asked a")
	for i, choice := range []int{0, 1, 1} {
		p := students[i]
		p.until(`document.querySelector("#vote")`)
		p.choose(fmt.Sprintf("[name=guess][value='%d']", choice))
		p.choose("#vote")
		p.untilText("#question", "Your vote is in")
		teacher.untilText("[data-slot=votes]", fmt.Sprint("so far: ", i+1))
	}
	teacher.audit()

	teacher.choose("[value=tally]")
	for _, p := range students {
		p.until(`[...document.querySelectorAll(".tally progress")].map(bar => bar.value).join() === "1,2,0"`)
		if hasAnswer(p) {
			t.Error("a student has the answer before it is revealed")
		}
	}
	teacher.choose("[value=answer]")
	students[0].untilText(".reply.wrong", l.Replies[0])
	students[1].untilText(".reply.right", "You were right")
	students[2].untilText(".tally .right", "Too wide")
	teacher.untilText("[data-slot=attendance]", "Following you: 2")

	teacher.visit("/challenge")
	students[2].visit("/challenge")
	for i, nickname := range []string{"<i>slow</i>", "fitted", "third"} {
		p := students[i]
		p.until(`location.pathname === "/challenge" && document.querySelector(".handle") && document.querySelector("#board table")`)
		x, y := p.centreOf(".handle:nth-child(2)")
		p.changesWith("curve", func() { p.do(chromedp.DragAndDropXY(x, y, x, y-20, 3)) })
		if points := map[string]string{"fitted": "10:10,100:90,1000:400,10000:600", "<i>slow</i>": "10:10,100:30,1000:60,10000:100"}[nickname]; points != "" {
			p.set("[name=points]", points)
		}
		p.set("[name=nickname]", nickname)
		p.click("#enter")
		p.untilText("#report", "It is on the board")
		teacher.untilText("#board", nickname)
	}
	students[2].set("[name=nickname]", "FITTED")
	students[2].click("#enter")
	students[2].untilText("#report", "somebody else has that nickname")
	students[1].untilText("#board .own", "too close to call")
	students[0].untilText("#board .own", "behind mgrad")
	students[0].audit()

	eval[bool](teacher, `window.confirm = () => true; true`)
	teacher.click("[aria-label='Remove <i>slow</i>']")
	students[2].until(`document.querySelectorAll("#board bdi").length === 3`)
	if file := eval[string](teacher, `fetch(document.querySelector("a[href$='.csv']").href).then(answer => answer.text())`); !strings.Contains(file, "\n1,fitted,") {
		t.Errorf("the board's file is %s", file)
	}
}

func TestFollowingKeepsAStudentsOwnPrediction(t *testing.T) {
	s := openSite(t, "GAUSS-1777")
	teacher, student := s.person(t, "/teacher?key="+s.class.TeacherKey), s.person(t, "/healthz", "404")
	student.visit(server.JoinPath(s.class))
	student.visit("/lessons/model")
	student.click("[name=guess][value='1']")
	student.click("#follow")

	teacher.visit("/lessons/model")
	teacher.click("#present")
	teacher.set("[name=seen]", "9")
	student.until(`document.querySelector("[name=seen]").value === "9"`)
	teacher.click("[name=guess][value='2']")
	teacher.click("#run")
	teacher.untilText(".reply.right", "You were right")
	student.until(`document.querySelector("#answer").open && document.querySelector("[name=guess]:checked").value === "1"`)
	student.untilText(".reply.wrong", "only near the measurements")
	eval[bool](teacher, `document.querySelector("#exercises").scrollIntoView(); true`)
	student.until(`document.querySelector("#exercises").getBoundingClientRect().top < innerHeight`)
}
