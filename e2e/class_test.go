package e2e

import (
	"strings"
	"testing"

	"gradlab/e2e/browser"
	"gradlab/internal/testkit"
)

func TestAStudentJoinsAndFollowsTheTeacher(t *testing.T) {
	s := browser.NewClassroom(t, "GAUSS-1777")
	teacher := s.Person(t, "/teacher?key="+s.Class.TeacherKey)
	teacher.UntilText("[data-slot=load]", "Cores")
	teacher.Audit()
	browser.Eval[bool](teacher, `location.assign("/?dataset=ripley&sampler=mgrad&sampler=pcn&pace=20"); true`)
	teacher.Until(`document.querySelector("#run") && document.readyState === "complete"`)
	teacher.Click("#run")
	teacher.UntilText("#state", "Running")
	teacher.Click("#present")

	student := s.Person(t, "/lessons", "401")
	student.Set("[name=code]", "laplace")
	student.Click("button.primary")
	student.UntilText(".problem", "not this class's")
	student.Audit()
	student.Set("[name=code]", "gauss 1777")
	student.Click("button.primary")
	student.Until(`location.pathname === "/lessons" && document.readyState === "complete"`)

	student.Click("#follow")
	student.UntilText("main", "watching somebody else's run")
	teacher.Set("[name=fit]", "pcn")
	student.Until(`document.querySelector("[name=fit]").value === "pcn" && !document.querySelector("#toggle")?.checkVisibility()`)
	student.Click("nav a[href='/runs']")
	student.Until(`document.querySelector("main").textContent.includes("none yet") && document.querySelector("#follow").ariaPressed === "false"`)
}

func TestRunsAreRenamedFoundAndDeleted(t *testing.T) {
	s := browser.NewServer(t)
	for _, dataset := range []string{"motorcycle", "ripley"} {
		testkit.NewClient(t, s.URL).Start(`{"dataset": "` + dataset + `", "samplers": [{"name": "pcn"}], "burn_in": 10, "draws": 10}`)
	}
	p := s.Open(t, "/runs")
	p.Click("[data-rename]")
	p.Set("#rename input", "<b>Week 3</b>")
	p.Click("#rename .primary")
	p.UntilText("tbody", "<b>Week 3</b>")
	p.Visit("/runs?q=week")
	if rows := p.Text("tbody"); !strings.Contains(rows, "ripley") || strings.Contains(rows, "motorcycle") {
		t.Errorf("the search finds %q", rows)
	}
	p.Click("[data-delete]")
	p.Click("#delete .primary")
	p.UntilText("main", "No run matches")
	if left := s.Latest(t, 9); len(left) != 1 || left[0].Record.Data.Name != "motorcycle" {
		t.Errorf("%d runs are left", len(left))
	}
}
