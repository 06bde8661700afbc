package server

import (
	"fmt"
	"strings"
	"testing"

	"gradlab/internal/testkit"
	"gradlab/internal/testkit/fixture"
)

// scriptsOn has a right script, a wrong one and one that fails. It lacks its closing brace.
func scriptsOn(dataset string) string {
	entries := []string{fixture.Script("right", fixture.Example("pcn")), fixture.Script("wrong", fixture.Example("timid_pcn")), fixture.Script("soon", fixture.FailsAtOnce)}
	return fmt.Sprintf(`{"dataset": %q, "samplers": [%s], "burn_in": 10, "draws": 20`, dataset, strings.Join(entries, ","))
}

func TestScriptsKeepTheirDrawsTheirChecksAndTheirFailuresAcrossRestarts(t *testing.T) {
	testkit.Long(t)
	dir := t.TempDir()
	s := openSite(t, dir, "", Config{})
	whole, paused := s.Start(scriptsOn("motorcycle")+"}"), s.Start(scriptsOn("motorcycle")+`, "pace": 0.01}`)
	s.Finish(whole)
	for range 13 {
		s.Expect(200, "POST", paused+"/step", "")
	}
	before := s.Expect(200, "GET", whole, "").Body
	s.close()

	s = openSite(t, dir, "", Config{})
	if after := s.Expect(200, "GET", whole, "").Body; after != before {
		t.Errorf("the run was\n%.2000s\nand is\n%.2000s", before, after)
	}
	s.Expect(200, "POST", paused+"/pace", `{"pace": 0}`)
	s.Expect(200, "POST", paused+"/resume", "")
	result := resultOf(t, s.Finish(paused))
	if got := result.Samplers; !*got[0].Exact || *got[1].Exact || !strings.HasPrefix(got[2].Error, "line 2: ") || result.Spec.Samplers[2].Source != fixture.FailsAtOnce {
		t.Errorf("the verdict is %s", result.Verdict)
	}
	const draws = "/draws.csv?sampler=right"
	if s.Expect(200, "GET", paused+draws, "").Body != s.Expect(200, "GET", whole+draws, "").Body {
		t.Error("the paused run has other draws")
	}
	testkit.ExpectText(t, "a wrong script's file", s.Expect(200, "GET", whole+"/draws.csv?sampler=wrong", "").Header.Get("X-Gradlab-Reliable"), "false")
	testkit.ExpectText(t, "the ranking", s.Expect(200, "GET", whole+"/ranking.csv", "").Body, ",exact,", ",,true,", ",,false,")
}
