//go:build unix

package cli

import (
	"context"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"

	"gradlab/internal/cli/outfile"
	"gradlab/internal/testkit"
	"gradlab/internal/testkit/fixture"
)

// A pipe with a name shows when a command has begun to read it, and so has taken over Ctrl-C.
func namedPipe(t *testing.T) string {
	path := filepath.Join(t.TempDir(), "pipe.csv")
	testkit.Must(0, syscall.Mkfifo(path, 0o600))(t)
	return path
}

func expectInterrupted(t *testing.T, p *testkit.Process) {
	t.Helper()
	if status := p.End(os.Interrupt); status != 1 || !strings.Contains(p.Log.String(), "gradlab: interrupted") {
		t.Errorf("it ended with %d: %s", status, &p.Log)
	}
}

// Without the first Ctrl-C, none of these would ever end.
func TestTheFirstCtrlCEndsACommandThatWaitsForInput(t *testing.T) {
	t.Parallel()
	for _, args := range [][]string{{"diagnose"}, {"run", "--spec"}, {"run", "--data"}} {
		pipe := namedPipe(t)
		p := launch(t, nil, append(args, pipe)...)
		input := testkit.Must(os.OpenFile(pipe, os.O_WRONLY, 0))(t)
		expectInterrupted(t, p)
		testkit.Must(0, input.Close())(t)
	}
}

func TestCtrlCDuringSetUpStoresNothingAndEndsTheServerCleanly(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	server := launchServer(t, dir)
	c := server.Client()
	spec := fmt.Sprintf(`{"dataset": %q, "model": {"kernel": "exponential"}, "samplers": [{"name": "mgrad"}]}`, c.Upload(fixture.Shape{Rows: 4000, Inputs: 3}.CSV()))
	impatient := c
	impatient.HTTP.Timeout = time.Second / 2
	if _, err := impatient.Try("POST", "/api/runs", spec); !os.IsTimeout(err) {
		t.Fatalf("a set-up of half a minute ended with %v", err)
	}
	server.Await(`route=/api/runs status=503`)

	var asking sync.WaitGroup
	asking.Go(func() { _, _ = c.Try("POST", "/api/runs", spec) }) // which is cut off, or answered 503
	time.Sleep(time.Second / 4)
	if status := server.End(os.Interrupt); status != 0 {
		t.Errorf("it ended with %d: %s", status, &server.Log)
	}
	asking.Wait()
	if list := launchServer(t, dir).Client().Expect(200, "GET", "/api/runs", "").Body; !strings.Contains(list, `"runs":[]`) {
		t.Errorf("the store has %s", list)
	}
}

func TestAFileThatIsInterruptedLeavesNothing(t *testing.T) {
	dir := t.TempDir()
	ctx, interrupt := context.WithCancel(t.Context())
	defer interrupt()
	err := outfile.Write(ctx, filepath.Join(dir, "draws.csv"), func(w io.Writer) error {
		interrupt()
		testkit.Eventually(t, "the partial file goes, though its writer never returns", func() bool { return len(testkit.Must(os.ReadDir(dir))(t)) == 0 })
		_, err := io.WriteString(w, "late")
		return err
	})
	if left := testkit.Must(os.ReadDir(dir))(t); err == nil || len(left) > 0 {
		t.Errorf("it returned %v, and left %v", err, left)
	}
}
