package cli

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"gradlab/internal/testkit"
)

func TestASecondServerSaysWhereTheFirstIsWhichEndsWithItsInput(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	file := filepath.Join(dir, addressFile)
	command := exec.Command(testkit.Must(os.Executable())(t), "serve", "--addr", "127.0.0.1:0", "--data-dir", dir, "--until-stdin-closes")
	command.Env = append(os.Environ(), asCommand+"=1")
	input := testkit.Must(command.StdinPipe())(t)
	first := testkit.Launch(t, command)
	url := first.Await(`gradlab is at (http://\S+) `)

	if second := launchServer(t, dir); second.Exit() != 1 || !strings.HasSuffix(second.Log.String(), "That one is at "+url+"\n") {
		t.Errorf("a second server said %q", &second.Log)
	}
	testkit.Must(0, os.WriteFile(file, []byte(url+"\nanother computer\n"), 0o600))(t)
	if second := launchServer(t, dir); second.Exit() != 1 || strings.Contains(second.Log.String(), url) {
		t.Errorf("of another computer's server, it said %q", &second.Log)
	}

	testkit.Must(0, input.Close())(t)
	if status := first.Exit(); status != 0 {
		t.Errorf("it ended with %d: %s", status, &first.Log)
	}
	if _, err := os.Stat(file); err == nil {
		t.Error("it left its address behind")
	}
}
