package server

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"gradlab/internal/testkit"
	"gradlab/internal/testkit/fixture"
)

const homeworkLessons = "../teach/homework/testdata/lessons"

// Two lessons that differ only in what they withhold must look the same, so not even a digest of a key can be public.
func TestNothingPublicDependsOnAWithheldAnswer(t *testing.T) {
	other := t.TempDir()
	otherKeys := strings.NewReplacer("0.367879", "0.5", "0.004321", "0.1", "0.314159", "20", "quokka", "wombat", "sampler: metropolis", "sampler: mala",
		"[x]", "[ ]", "[ ] They waste", "[x] They waste")
	testkit.Must(0, os.WriteFile(filepath.Join(other, "week3.md"), []byte(otherKeys.Replace(contentOf(t, homeworkLessons+"/week3.md"))), 0o600))(t)

	checks := [][2]string{{"ratio", "0.367879"}, {"repeats", "They waste draws"}}
	if !testing.Short() {
		checks = append(checks, [2]string{"curve", goodCurve}, [2]string{"walk", fixture.Example("mala")})
	}
	public := func(dir string) string {
		config := withLessons(t, dir)
		s, all := openSite(t, t.TempDir(), "", config), string(config.Course.Public())
		for _, path := range []string{"/lessons", "/lessons/week3", "/lessons/week3?answer=on&guess=1", "/lessons/week3?embed=curve", "/lessons/step", "/glossary", "/api/glossary"} {
			all += s.Call("GET", path, "").Body
		}
		for _, check := range checks {
			mark := s.Expect(200, "POST", "/api/homework/week3/"+check[0]+"/check", check[1]).Body
			expectText(t, mark, `"unmarked"`)
			all += strings.ReplaceAll(mark, check[1], "")
		}
		return all
	}
	all := public(homeworkLessons)
	expectText(t, all, "They give the peak its weight", "One in three", "Think of where")
	if secret := regexp.MustCompile(`quokka|367879|004321|314159`).FindString(all); secret != "" {
		t.Errorf("%s is public", secret)
	}
	if public(other) != all {
		t.Error("something public depends on a key")
	}
}

func TestAnOpenExerciseIsCheckedOnItsPage(t *testing.T) {
	s := openSite(t, t.TempDir(), "", withLessons(t, homeworkLessons))
	for answer, outcome := range map[string]string{"33,3%": "right", "0.34": "wrong", "a third": "undecided", "": "blank"} {
		expectText(t, s.Expect(200, "POST", "/api/homework/week3/third/check", answer).Body, `"`+outcome+`"`)
	}
	expectText(t, s.Expect(200, "POST", "/api/homework/number", "8,000").Body, "Read as 8000 or 8.")
	s.Expect(404, "POST", "/api/homework/week3/sixth/check", "1")
	s.Expect(404, "POST", "/api/homework/week4/third/check", "1")
	s.Expect(404, "GET", "/api/homework/curves/mnist", "")
}
