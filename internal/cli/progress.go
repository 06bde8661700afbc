package cli

import (
	"io"
	"os"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"

	"gradlab/internal/crash"
)

func isTerminal(w io.Writer) bool {
	file, ok := w.(*os.File)
	return ok && term.IsTerminal(int(file.Fd()))
}

// withProgress does some work under a progress bar if messages go to a terminal, and returns when the bar is gone.
func (c console) withProgress(work func() error, progress func() (share float64, stage string)) error {
	finished := make(chan error, 1)
	go func() { finished <- crash.Guard(work) }()
	if !isTerminal(c.messages) {
		return <-finished
	}
	const steps = 1000
	bar := progressbar.NewOptions(steps, progressbar.OptionSetWriter(c.messages), progressbar.OptionClearOnFinish(),
		progressbar.OptionSetPredictTime(true), progressbar.OptionSetWidth(30))
	ticks := time.NewTicker(100 * time.Millisecond)
	defer ticks.Stop()
	var shown string
	for {
		// A bar that cannot be drawn is no reason to stop the work.
		select {
		case err := <-finished:
			_ = bar.Finish()
			return err
		case <-ticks.C:
			share, stage := progress()
			step := min(int(share*steps), steps-1)
			if stage != shown && int64(step) < bar.State().CurrentNum { // a stage with a count of its own
				bar.Reset()
			}
			shown = stage
			bar.Describe(stage)
			_ = bar.Set(step)
		}
	}
}
