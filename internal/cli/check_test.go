package cli

import (
	"strings"
	"testing"

	"gradlab/internal/testkit"
	"gradlab/internal/testkit/fixture"
)

func TestCheckExitsWithZeroOnlyIfNoFaultIsFound(t *testing.T) {
	testkit.Long(t)
	t.Chdir(t.TempDir())
	for _, c := range []struct {
		source, printed string
		code            int
	}{
		{fixture.Example("pcn"), `{"exact":true,"message":"No fault found.`, 0},
		{fixture.Example("runaway_walk"), `{"exact":false,"message":"This sampler does not keep`, 1},
		{"def step(here, delta):\n    return here, -inf\n", `{"exact":null,"message":"This sampler hardly moves`, 1},
	} {
		code, out, messages := gradlab("check --json " + write(t, "mine.py", c.source))
		if code != c.code || !strings.HasPrefix(out, c.printed) || strings.Count(messages, "\n") != c.code {
			t.Errorf("%s: exit %d, printed %s, said %s", c.source, code, out, messages)
		}
		message := testkit.Decode[checkResult](t, testkit.Answer{Body: out}).Message
		if code, out, _ = gradlab("check mine.py"); code != c.code || out != message+"\n" {
			t.Errorf("%s: exit %d, printed %s", c.source, code, out)
		}
	}
}

func TestCheckGivesTheLineOfAScriptThatFails(t *testing.T) {
	t.Chdir(t.TempDir())
	expectRefusal(t, "check missing.py", "missing.py")
	expectRefusal(t, "check --json "+write(t, "typo.py", "def step(here, delta):\n    return her, 0\n"), "typo.py: line 2: ")
	expectRefusal(t, "check "+write(t, "index.py", "def step(here, delta):\n    return here, here.w[9]\n"), "index.py: line 2: ")
}
