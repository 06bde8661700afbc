//go:build unix

package cli

import (
	"os"
	"strings"
	"testing"

	"gradlab/internal/testkit"
)

// A limit on a file's size stands in for a full disk, since it needs no privileges.
func TestAFullDiskFailsTheRunAndHarmsNothingStored(t *testing.T) {
	t.Parallel()
	const small = `{"dataset": "motorcycle", "samplers": [{"name": "mgrad"}], "burn_in": 50, "draws": 50}`
	dir := t.TempDir()
	server := launch(t, []string{"sh", "-c", `ulimit -f 4000 && exec "$@"`, "sh"}, "serve", "--addr", "127.0.0.1:0", "--data-dir", dir)
	c := server.Client()
	earlier := c.Start(small)
	want := drawsOf(c, earlier, "mgrad")

	large := c.Start(`{"dataset": "motorcycle", "samplers": [{"name": "pcn"}], "burn_in": 0, "draws": 200000}`)
	if run := c.Until(large, "it fails", func(r testkit.Description) bool { return r.State == "failed" }); !strings.Contains(run.Error, "disk that holds the data folder is full") {
		t.Errorf("it failed with %q", run.Error)
	}
	if a := c.Expect(507, "POST", "/data", strings.Repeat("1,2\n", 2_000_000)); !strings.Contains(a.Body, "is full") {
		t.Errorf("an upload got %.200s", a.Body)
	}
	c.Expect(204, "DELETE", large, "")
	later := c.Start(small)
	c.Finish(later)

	server.End(os.Kill)
	c = launchServer(t, dir).Client()
	if drawsOf(c, earlier, "mgrad") != want || drawsOf(c, later, "mgrad") != want {
		t.Error("stored draws changed")
	}
}
