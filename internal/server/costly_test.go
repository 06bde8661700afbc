package server

import (
	"strings"
	"testing"

	"gradlab/internal/account"
	"gradlab/internal/engine/model"
	"gradlab/internal/engine/sampler"
	"gradlab/internal/host"
	"gradlab/internal/testkit"
	"gradlab/internal/testkit/fixture"
)

func TestAResumePastTheQuotaIsRefusedUnlessTheTeacherAsks(t *testing.T) {
	s := newClass(t)
	student := s.Join(joinCode)
	paused := student.Start(slowSpec)
	student.Expect(200, "POST", paused+"/pause", "")
	for range account.StudentQuota.Runs {
		student.Start(slowSpec)
	}
	if a := student.Expect(429, "POST", paused+"/resume", ""); !strings.Contains(a.Body, "the quota is 12") || student.Describe(paused).State != "paused" {
		t.Errorf("got %s", a.Body)
	}
	s.teacher().Expect(200, "POST", paused+"/resume", "")
}

func TestTheFilesOfAFailedOrPausedRunSayWhyThereAreNone(t *testing.T) {
	t.Setenv("TMPDIR", t.TempDir()) // for the crash's trace
	s := newClass(t)
	teacher, draft := s.teacher(), fixture.Draft(t, slowSpec, nil)
	draft.Samplers[0].New = func(*model.Evaluator, sampler.Options) sampler.Transition { panic("broken") }
	failed := testkit.Must(s.dashboard.runs.Start(t.Context(), draft, host.Options{}))(t)
	<-failed.Finished()
	for _, file := range []string{"draws.csv", "draws.zip", "posterior.csv", "report.html"} {
		expectText(t, teacher.Expect(409, "GET", "/api/runs/"+failed.ID+"/"+file, "").Body, "the run failed: a bug in gradlab stopped this: broken")
	}
	paused := teacher.Start(slowSpec)
	teacher.Expect(200, "POST", paused+"/pause", "")
	expectText(t, teacher.Expect(409, "GET", paused+"/draws.csv", "").Body, "is paused")
}
