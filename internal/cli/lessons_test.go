package cli

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"gradlab/internal/testkit"
)

func TestLessonsAreCopiedCheckedAndNeverOverwritten(t *testing.T) {
	t.Chdir(t.TempDir())
	expect := func(args string, wantCode int, want string) {
		t.Helper()
		if code, out, messages := gradlab(args); code != wantCode || !strings.Contains(out+messages, want) {
			t.Errorf("%s exits with %d, and lacks %q: %s%s", args, code, want, out, messages)
		}
	}
	step := filepath.Join("mine", "step.md")
	expect("lessons copy mine stepp", 1, `no lesson "stepp"`)
	expect("lessons copy mine", 0, step)
	expect("lessons check mine", 0, " 2. step: One step of a sampler (yours)")
	testkit.Must(0, os.WriteFile(step, []byte("---\ntitle: Mine\n---\n::: picture ration\n:::\n"), 0o600))(t)
	expect("lessons copy mine step", 1, "nothing was written")
	expect("lessons check mine", 1, step+`:4: there is no picture "ration"`)
	expect("serve --lessons mine --data-dir data --addr 127.0.0.1:0", 1, "have 1 mistake")
	expect("lessons pictures", 0, "lean: 0")
}
