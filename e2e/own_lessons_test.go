package e2e

import (
	"testing"

	"gradlab/e2e/browser"
	"gradlab/internal/server"
	"gradlab/internal/teach/course"
	"gradlab/internal/testkit"
)

func TestALecturersLessonWorksInHerClass(t *testing.T) {
	testkit.Long(t)
	own, _, err := course.Load("../internal/teach/course/testdata/format-1")
	s := browser.NewClassroom(t, "GAUSS-1777", func(c *server.Config) { c.Course = testkit.Must(own, err)(t) })
	p := s.Person(t, "/teacher?key="+s.Class.TeacherKey).Measuring()
	p.Visit("/lessons/everything")
	p.UntilText(".tex.unset", `\nosuchcommand`)
	p.Until(`document.querySelector(".formula mtable") && document.querySelector(".text img").naturalWidth > 0`)
	p.UntilOutcome("#task-everything-1", "wrong")

	// The second picture moves alone, and its address restores it.
	const first, second = "#demo-ratio_everything_1", "#demo-ratio_everything_2"
	p.Set("[name=from_x_2]", "2.8")
	p.UntilText(second, "moves to 0.8")
	p.Until(`location.search === "?from_x_2=2.8"`)
	p.Reload()
	p.UntilText(second, "moves to 0.8")
	p.UntilText(first, "records 1.40 again")
	svg := func(address string) string {
		return browser.Eval[string](p, `fetch(%s).then(answer => answer.text())`, address)
	}
	if svg(`document.querySelector('`+second+` a[href*=".svg"]').href`) != svg(`"/api/demos/ratio/figures/ratio_1.svg?from_x=2.8&to_x=0.8"`) {
		t.Error("the figure's file has other settings")
	}

	p.Choose("[value=voting]")
	p.Until(`document.querySelector("[data-slot=tally] math")`)
	p.Choose("[value=answer]")
	p.Audit()
	p.Fits()
}
