package cli

import (
	"os"
	"runtime"
	"slices"
	"strings"
	"testing"

	"gradlab/internal/testkit"
	"gradlab/internal/watch"
)

func TestWatchGivesTheFiguresOfDiagnoseAndStopsCleanly(t *testing.T) {
	const path = "testdata/draws/divergent.csv"
	process := launch(t, nil, "watch", path, "--addr", "127.0.0.1:0")
	c := process.Client()
	var report watch.Report
	testkit.Eventually(t, "there are figures", func() bool {
		report = testkit.Decode[watch.Report](t, c.Expect(200, "GET", "/api/watch", ""))
		return report.Draws > 0 && report.CaughtUp
	})
	for _, want := range asJSON[[]diagnosis](t, "diagnose "+path) {
		if !slices.Contains(report.Variables, want) {
			t.Errorf("%+v is not among %+v", want, report.Variables)
		}
	}
	if runtime.GOOS != "windows" && process.End(os.Interrupt) != 0 {
		t.Error("Ctrl-C is not a clean end")
	}
	if code, _, messages := gradlab("watch out --addr 0.0.0.0:8090"); code != 1 || !strings.Contains(messages, "not a loopback address") {
		t.Errorf("exit %d, with %q", code, messages)
	}
}
