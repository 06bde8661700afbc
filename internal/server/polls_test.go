package server

import (
	"html"
	"net/url"
	"regexp"
	"slices"
	"strings"
	"testing"

	"gradlab/internal/teach/course"
	"gradlab/internal/teach/lessons"
	"gradlab/internal/testkit"
)

var tallyBar = regexp.MustCompile(`<progress max="\d+" value="(\d+)"`)

func tallyOn(page string) string {
	var counts []string
	for _, match := range tallyBar.FindAllStringSubmatch(page, -1) {
		counts = append(counts, match[1])
	}
	return strings.Join(counts, " ")
}

func givesAway(l lessons.Lesson, page string) bool {
	page = html.UnescapeString(page)
	telling := []string{"Try next.", "Holds.", "You were right", "✓", "data-slot=\"claims\""}
	for _, reply := range l.Replies {
		telling = append(telling, html.UnescapeString(reply.Inline()))
	}
	return slices.ContainsFunc(telling, func(text string) bool {
		return strings.Contains(page, text)
	})
}

func TestNoLessonHasItsAnswerUntilTheTeacherRevealsIt(t *testing.T) {
	testkit.Long(t)
	s := newClass(t)
	student, teacher := s.Join(joinCode), s.teacher()
	for _, l := range course.Ours() {
		path := "/lessons/" + l.Name
		for _, stage := range []string{"voting", "tally", "answer", ""} {
			teacher.Expect(303, "POST", path+"/poll", "stage="+stage)
			withheld, page := stage == "voting" || stage == "tally", student.Expect(200, "GET", path+"?answer=on&guess=1", "").Body
			if givesAway(l, page) == withheld || (tallyOn(page) != "") != (stage == "tally" || stage == "answer") {
				t.Errorf("%s has too much or too little at the stage %q", l.Name, stage)
			}
			if withheld && givesAway(l, student.Expect(403, "POST", path, "guess=1").Body) {
				t.Errorf("the refusal of %s has its answer", l.Name)
			}
		}
	}
}

func TestEachStudentHasOneVoteAndVotesSurviveARestart(t *testing.T) {
	const path = "/lessons/step"
	s := newClass(t)
	first, second, teacher := s.Join(joinCode), s.Join(joinCode), s.teacher()
	first.Expect(409, "POST", path+"/vote", "guess=0")
	teacher.Expect(409, "POST", path+"/poll", "stage=answer")
	teacher.Expect(400, "POST", path+"/poll", "stage=later")
	teacher.Expect(303, "POST", path+"/poll", "stage=voting")
	for _, vote := range []string{"", "guess=3", "guess=-1", "guess=x"} {
		first.Expect(400, "POST", path+"/vote", vote)
	}
	first.Expect(303, "POST", path+"/vote", "guess=0")
	second.Expect(303, "POST", path+"/vote", "guess=1")
	teacher.Expect(303, "POST", path+"/poll", "stage=voting") // a second press

	s.restart(t, joinCode, &first, &second, &teacher)
	first.Expect(303, "POST", path+"/vote", "guess=2")
	conn, _ := teacher.Dial("/api/class/ws?lesson=step")
	awaitSlot(t, conn, "votes", "far: 2")
	teacher.Expect(303, "POST", path+"/poll", "stage=answer")
	first.Expect(409, "POST", path+"/vote", "guess=1")
	page := second.Expect(200, "GET", path+"?guess=0", "").Body
	if tallyOn(page) != "0 1 1" || !strings.Contains(page, "You were right") {
		t.Errorf("the tally is %q, or the vote is not the student's prediction", tallyOn(page))
	}

	teacher.Expect(303, "POST", path+"/poll", "stage=voting")
	teacher.Expect(303, "POST", path+"/poll", "stage=tally")
	if got := tallyOn(second.Expect(200, "GET", path, "").Body); got != "0 0 0" {
		t.Errorf("a new round starts with %q", got)
	}
}

func TestEachQuestionKeepsItsVotesAndItsEarlierRounds(t *testing.T) {
	s := newClass(t)
	student, teacher := s.Join(joinCode), s.teacher()
	for _, guess := range []string{"2", "1"} {
		teacher.Expect(303, "POST", "/lessons/step/poll", "stage=voting")
		student.Expect(303, "POST", "/lessons/step/vote", "guess="+guess)
		teacher.Expect(303, "POST", "/lessons/model/poll", "stage=voting")
	}
	s.restart(t, joinCode, &student, &teacher)
	page := teacher.Expect(200, "GET", "/lessons/step", "").Body
	if l, _, _ := course.Ours().Find("step"); tallyOn(page) != "0 1 0" || !strings.Contains(page, l.Choices[2].Inline()+"</th><td>1</td>") {
		t.Errorf("the tally is %q, or the first round has gone", tallyOn(page))
	}
	desk, _ := teacher.Dial("/api/class/ws")
	awaitSlot(t, desk, "polls", "waits for you to reveal its answer. Votes: <strong>1</strong>")
}

func TestVotersNeverHaveTheExperimentAndTheTeacherShowsItWhenSheChooses(t *testing.T) {
	const path = "/lessons/convergence" // its experiment belongs to the part that a poll withholds
	s := newClass(t)
	student, teacher := s.Join(joinCode), s.teacher()
	next := func(address, form string) (query string) {
		return "?" + testkit.Must(url.Parse(teacher.Expect(303, "POST", address, form).Header.Get("Location")))(t).RawQuery
	}
	expect := func(when, query string, forTeacher, forStudent int) {
		t.Helper()
		count := func(c testkit.Client) int {
			return strings.Count(c.Expect(200, "GET", path+query, "").Body, `data-slot="verdict"`)
		}
		if hers, theirs := count(teacher), count(student); hers != forTeacher || theirs != forStudent || !strings.Contains(query, "slider=7") {
			t.Errorf("%s, at %s, the teacher has %d experiments and a student %d", when, query, hers, theirs)
		}
	}
	query := next(path+"?slider=7", "guess=0")
	expect("before the poll", query, 1, 1)
	query = next(path+"/poll"+query, "stage=voting")
	expect("once it is put", query, 0, 0)
	if strings.Contains(teacher.Expect(200, "GET", path+query+"&guess=0", "").Body, " checked") {
		t.Error("the teacher's own choice is on the projector")
	}
	query = next(path+query, "")
	expect("when she runs it in the vote", query, 1, 0)
	query = next(path+"/poll"+query, "stage=tally")
	expect("after the vote", query, 1, 1)
	query = next(path+"/poll"+next(path+"/poll"+query, "stage=voting"), "stage=tally")
	expect("after a second vote", query, 0, 0)
	expect("with the answer", next(path+"/poll"+query, "stage=answer"), 1, 1)
}

func TestARefusedPressShowsTheExperimentThatIsGoing(t *testing.T) {
	const path = "/lessons/target"
	student := newClass(t).Join(joinCode)
	started := testkit.Must(url.Parse(student.Expect(303, "POST", path, "seed=3").Header.Get("Location")))(t)
	for _, id := range started.Query()["run"] {
		student.Expect(200, "POST", "/api/runs/"+id+"/pace", `{"pace": 1}`)
	}
	runs := html.EscapeString("/api/sweep/ws?" + url.Values{"run": started.Query()["run"]}.Encode())
	for _, press := range []struct {
		status             int
		query, form, cause string
	}{{429, started.RawQuery, "", "the quota is 12"}, {429, "", "", "the quota is 12"}, {400, "", "seed=x", "a whole number"}} {
		page := student.Expect(press.status, "POST", path+"?"+press.query, press.form).Body
		_, underButton, _ := strings.Cut(page, `id="run"`)
		for _, part := range []string{"your experiment is still going", press.cause, runs} {
			if !strings.Contains(underButton, part) {
				t.Errorf("after %v, the page lacks %q", press, part)
			}
		}
	}
}

func TestBallotsCannotBeLinked(t *testing.T) {
	class := newClass(t).dashboard.config.Class
	ballots := []string{class.Ballot("a", "step", 1), class.Ballot("b", "step", 1), class.Ballot("a", "grid", 1), class.Ballot("a", "step", 2)}
	if slices.Sort(ballots); len(slices.Compact(ballots)) != 4 {
		t.Errorf("got %q", ballots)
	}
}

func TestTheTeacherSeesWhoHasJoinedAndWhoFollows(t *testing.T) {
	s := newClass(t)
	follower, reader, teacher := s.Join(joinCode), s.Join(joinCode), s.teacher()
	s.Join(joinCode)
	teacher.Expect(204, "PUT", "/api/class/screen", `{"address": "/lessons/step?guess=2&seed=3#question"}`)
	following, _ := follower.Dial("/api/class/ws?following")
	follower.Dial("/api/class/ws?following")
	reading, _ := reader.Dial("/api/class/ws")
	var news classNews
	if testkit.Must(0, following.ReadJSON(&news))(t); news.Address != "/lessons/step?answer=on&seed=3#question" {
		t.Errorf("the class is sent to %s", news.Address)
	}
	desk, _ := teacher.Dial("/api/class/ws")
	awaitSlot(t, desk, "attendance", "<strong>3</strong>. Here now: <strong>2</strong>. Following you: <strong>1</strong>")
	testkit.Must(0, reading.Close())(t)
	awaitSlot(t, desk, "attendance", "<strong>3</strong>. Here now: <strong>1</strong>")
}
