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

// withProgress does some work under a progress bar, and returns when the bar is gone.
func (c console) withProgress(work func() error, progress func() (share float64, stage string)) error {
	var err error
	finished := make(chan struct{})
	go func() {
		defer close(finished)
		err = crash.Guard(work)
	}()
	c.showProgress(finished, progress)
	<-finished
	return err
}

// showProgress draws a bar until finished is closed, if messages go to a terminal. It returns when it has cleared
// the bar.
func (c console) showProgress(finished <-chan struct{}, progress func() (share float64, stage string)) {
	if !isTerminal(c.messages) {
		return
	}
	const steps = 1000
	bar := progressbar.NewOptions(steps, progressbar.OptionSetWriter(c.messages), progressbar.OptionClearOnFinish(),
		progressbar.OptionSetPredictTime(true), progressbar.OptionSetWidth(30))
	ticks := time.NewTicker(100 * time.Millisecond)
	defer ticks.Stop()
	for {
		// A bar that cannot be drawn is no reason to stop the work.
		select {
		case <-finished:
			_ = bar.Finish()
			return
		case <-ticks.C:
			share, stage := progress()
			bar.Describe(stage)
			_ = bar.Set(min(int(share*steps), steps-1))
		}
	}
}
