package server

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"gradlab/internal/teach/course"
	"gradlab/internal/teach/lessons"
	"gradlab/internal/testkit"
)

func withLessons(t *testing.T, dir string) Config {
	c, _, err := course.Load(dir)
	return Config{Course: testkit.Must(c, err)(t)}
}

func TestALecturersLessonsJoinTheCourse(t *testing.T) {
	s := openSite(t, t.TempDir(), joinCode, withLessons(t, "../teach/course/testdata/format-1"))
	teacher := s.teacher()
	for path, want := range map[string]string{
		"/lessons": `href="/lessons/everything"`, "/lessons/step": "Lesson 4 of 16", "/glossary": `"/lessons/step">Lesson 4<`, "/samplers/rwm": "Lesson 4: One step",
		"/lessons/sweep": "Words after it.", "/api/demos/ratio_everything_2?from_x_2=2.8": "moves to 0.8",
		"/lessons/everything?embed=ratio": `id="demo-ratio_everything_1"`,
	} {
		if !strings.Contains(teacher.Expect(200, "GET", path, "").Body, want) {
			t.Errorf("%s lacks %s", path, want)
		}
	}
	for _, page := range lessons.Pages {
		if answer := teacher.Call("GET", "/"+page, ""); answer.Status == 404 {
			t.Errorf("a lesson may link to /%s, which is not there", page)
		}
	}
	teacher.Expect(404, "POST", "/lessons/sweep/poll", "stage=voting")
	shown, _, _ := strings.Cut(teacher.Expect(303, "POST", "/lessons/everything", "guess=0").Header.Get("Location"), "#")
	if page := teacher.Expect(200, "GET", shown, "").Body; !strings.Contains(shown, "component=3") || !strings.Contains(page, "Open this run") || strings.Contains(page, "Checked just now") {
		t.Errorf("%s lacks its runs, or has claims", shown)
	}
}

func TestVotesStayWithTheQuestionThatTheyWereCastOn(t *testing.T) {
	data, folder := t.TempDir(), t.TempDir()
	var student, teacher testkit.Client
	serve := func(choices string) site {
		file := "---\ntitle: Mine\n---\n::: question\nWhich?\n- [x] a\n" + choices + ":::\n"
		testkit.Must(0, os.WriteFile(filepath.Join(folder, "step.md"), []byte(file), 0o600))(t)
		s := openSite(t, data, joinCode, withLessons(t, folder))
		student.URL, teacher.URL = s.URL, s.URL
		return s
	}
	const three, two = "- [ ] b\n- [ ] c\n", "- [ ] b\n"
	s := serve(three)
	student, teacher = s.Join(joinCode), s.teacher()
	teacher.Expect(303, "POST", "/lessons/step/poll", "stage=voting")
	student.Expect(303, "POST", "/lessons/step/vote", "guess=2")
	s.close()

	s = serve(two)
	if page := student.Expect(200, "GET", "/lessons/step", "").Body; strings.Contains(page, `id="ballot"`) {
		t.Error("a changed question is open for votes")
	}
	teacher.Expect(303, "POST", "/lessons/model/poll", "stage=voting")
	s.close()

	serve(three)
	if tally := tallyOn(student.Expect(200, "GET", "/lessons/step", "").Body); tally != "0 0 1" {
		t.Errorf("the first question's tally is %q", tally)
	}
}
