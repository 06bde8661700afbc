package e2e

import (
	"fmt"
	"strings"
	"testing"

	"gradlab/e2e/browser"
	"gradlab/internal/server"
	"gradlab/internal/teach/course"
	"gradlab/internal/testkit"
)

func TestATeacherAndThreeStudentsVoteRevealAndCompete(t *testing.T) {
	testkit.Long(t)
	s := browser.NewClassroom(t, "GAUSS-1777")
	teacher := s.Person(t, "/teacher?key="+s.Class.TeacherKey)
	var students []*browser.Tab
	for range 3 {
		p := s.Person(t, "/healthz", "404", "400")
		p.Visit(server.JoinPath(s.Class))
		p.Visit("/glossary")
		students = append(students, p)
	}
	teacher.UntilText("[data-slot=attendance]", "joined: 3. Here now: 3. Following you: 0")
	students[0].Click("#follow")
	students[1].Click("#follow")
	teacher.UntilText("[data-slot=attendance]", "Following you: 2")

	l, _, _ := course.Ours().Find("step")
	hasAnswer := func(p *browser.Tab) bool { return strings.Contains(p.Text("body"), l.Replies[l.Answer].Source) }
	teacher.Visit("/lessons/step")
	teacher.Click("#present")
	teacher.Choose("[value=voting]")
	students[2].Choose("#asked a")
	for i, choice := range []int{0, 1, 1} {
		p := students[i]
		p.Until(`document.querySelector("#vote")`)
		p.Choose(fmt.Sprintf("[name=guess][value='%d']", choice))
		p.Choose("#vote")
		p.UntilText("#question", "Your vote is in")
		teacher.UntilText("[data-slot=votes]", fmt.Sprint("so far: ", i+1))
	}
	teacher.Audit()

	teacher.Choose("[value=tally]")
	for _, p := range students {
		p.Until(`[...document.querySelectorAll(".tally progress")].map(bar => bar.value).join() === "1,2,0"`)
		if hasAnswer(p) {
			t.Error("a student has the answer before it is revealed")
		}
	}
	teacher.Choose("[value=answer]")
	students[0].UntilText(".reply.wrong", l.Replies[0].Source)
	students[1].UntilText(".reply.right", "You were right")
	students[2].UntilText(".tally .right", "Too wide")
	teacher.UntilText("[data-slot=attendance]", "Following you: 2")

	teacher.Visit("/challenge")
	students[2].Visit("/challenge")
	for i, nickname := range []string{"<i>slow</i>", "fitted", "third"} {
		p := students[i]
		p.Until(`location.pathname === "/challenge" && document.querySelector(".handle") && document.querySelector("#board table")`)
		x, y := p.CentreOf(".handle:nth-child(2)")
		p.ChangesWith("curve", func() { p.Drag(x, y, x, y-20) })
		if points := map[string]string{"fitted": "10:10,100:90,1000:400,10000:600", "<i>slow</i>": "10:10,100:30,1000:60,10000:100"}[nickname]; points != "" {
			p.Set("[name=points]", points)
		}
		p.Set("[name=nickname]", nickname)
		p.Click("#enter")
		p.UntilText("#report", "It is on the board")
		teacher.UntilText("#board", nickname)
	}
	students[2].Set("[name=nickname]", "FITTED")
	students[2].Click("#enter")
	students[2].UntilText("#report", "somebody else has that nickname")
	students[1].UntilText("#board .own", "too close to call")
	students[0].UntilText("#board .own", "behind mgrad")
	students[0].Audit()

	browser.Eval[bool](teacher, `window.confirm = () => true; true`)
	teacher.Click("[aria-label='Remove <i>slow</i>']")
	students[2].Until(`document.querySelectorAll("#board bdi").length === 3`)
	if file := browser.Eval[string](teacher, `fetch(document.querySelector("a[href$='.csv']").href).then(answer => answer.text())`); !strings.Contains(file, "\n1,fitted,") {
		t.Errorf("the board's file is %s", file)
	}
}

func TestFollowingKeepsAStudentsOwnPrediction(t *testing.T) {
	s := browser.NewClassroom(t, "GAUSS-1777")
	teacher, student := s.Person(t, "/teacher?key="+s.Class.TeacherKey), s.Person(t, "/healthz", "404")
	student.Visit(server.JoinPath(s.Class))
	student.Visit("/lessons/model")
	student.Click("[name=guess][value='1']")
	student.Click("#follow")

	teacher.Visit("/lessons/model")
	teacher.Click("#present")
	teacher.Set("[name=seen]", "9")
	student.Until(`document.querySelector("[name=seen]").value === "9"`)
	teacher.Click("[name=guess][value='2']")
	teacher.Click("#run")
	teacher.UntilText(".reply.right", "You were right")
	student.Until(`document.querySelector("#answer").open && document.querySelector("[name=guess]:checked").value === "1"`)
	student.UntilText(".reply.wrong", "only near the measurements")
	browser.Eval[bool](teacher, `document.querySelector("#exercises").scrollIntoView(); true`)
	student.Until(`document.querySelector("#exercises").getBoundingClientRect().top < innerHeight`)
}
