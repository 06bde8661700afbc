package testkit

import (
	"cmp"
	"os"
	"os/exec"
	"path/filepath"
	"testing"
)

// Python returns a command that runs Python in the folder of our package. It skips the test if a module is missing.
func Python(t testing.TB, module string, args ...string) *exec.Cmd {
	t.Helper()
	python, dir := cmp.Or(os.Getenv("GRADLAB_PYTHON"), "python3"), filepath.Join(Root(), "python")
	if exec.Command(python, "-c", "import numpy, "+module).Run() != nil {
		t.Skipf("%s lacks NumPy or %s: install python/requirements.txt, or name another Python in GRADLAB_PYTHON", python, module)
	}
	command := exec.Command(python, args...)
	command.Dir, command.Env = dir, append(os.Environ(), "PYTHONPATH="+dir, "PYTHONDONTWRITEBYTECODE=1")
	return command
}
