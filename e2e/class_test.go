package e2e

import (
	"strings"
	"testing"

	"gradlab/internal/testkit"
)

func TestAStudentJoinsAndFollowsTheTeacher(t *testing.T) {
	s := openSite(t, "GAUSS-1777")
	teacher := s.person(t, "/teacher?key="+s.class.TeacherKey)
	teacher.untilText("[data-slot=load]", "Cores")
	teacher.audit()
	eval[bool](teacher, `location.assign("/?dataset=ripley&sampler=mgrad&sampler=pcn&pace=20"); true`)
	teacher.until(`document.querySelector("#run") && document.readyState === "complete"`)
	teacher.click("#run")
	teacher.untilText("#state", "Running")
	teacher.click("#present")

	student := s.person(t, "/lessons", "401")
	student.set("[name=code]", "laplace")
	student.click("button.primary")
	student.untilText(".problem", "not this class's")
	student.audit()
	student.set("[name=code]", "gauss 1777")
	student.click("button.primary")
	student.until(`location.pathname === "/lessons" && document.readyState === "complete"`)

	student.click("#follow")
	student.untilText("main", "watching somebody else's run")
	teacher.set("[name=fit]", "pcn")
	student.until(`document.querySelector("[name=fit]").value === "pcn" && !document.querySelector("#toggle")?.checkVisibility()`)
	student.click("nav a[href='/runs']")
	student.until(`document.querySelector("main").textContent.includes("none yet") && document.querySelector("#follow").ariaPressed === "false"`)
}

func TestRunsAreRenamedFoundAndDeleted(t *testing.T) {
	s := newSite(t)
	for _, dataset := range []string{"motorcycle", "ripley"} {
		testkit.NewClient(t, s.URL).Start(`{"dataset": "` + dataset + `", "samplers": [{"name": "pcn"}], "burn_in": 10, "draws": 10}`)
	}
	p := s.open(t, "/runs")
	p.click("[data-rename]")
	p.set("#rename input", "<b>Week 3</b>")
	p.click("#rename .primary")
	p.untilText("tbody", "<b>Week 3</b>")
	p.visit("/runs?q=week")
	if rows := p.text("tbody"); !strings.Contains(rows, "ripley") || strings.Contains(rows, "motorcycle") {
		t.Errorf("the search finds %q", rows)
	}
	p.click("[data-delete]")
	p.click("#delete .primary")
	p.untilText("main", "No run matches")
	if left := s.latest(t, 9); len(left) != 1 || left[0].Record.Data.Name != "motorcycle" {
		t.Errorf("%d runs are left", len(left))
	}
}
