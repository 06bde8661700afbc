package e2e

import (
	"fmt"
	"os"
	"path/filepath"
	"testing"
	"time"

	"gradlab/e2e/browser"
	"gradlab/internal/testkit"
)

func appendTo(t testing.TB, path, text string) {
	file := testkit.Must(os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_APPEND, 0o600))(t)
	testkit.Must(file.WriteString(text))(t)
	testkit.Must(0, file.Close())(t)
}

func TestAWatchedFolderFillsItsPageWhichKeepsItsViewAndSaysWhenTheProgramHasGone(t *testing.T) {
	dir := t.TempDir()
	s := browser.NewWatch(t, dir)
	p := s.Open(t, "/healthz", "404", "502", "WebSocket").Measuring()
	p.Visit("/")
	p.UntilText(".reading", "Waiting for a file of draws.")
	for level := range uint64(2) {
		// Files that are long silent leave the page's text as it is, so nothing moves under a click.
		making, past := filepath.Join(dir, "making.tmp"), time.Now().Add(-100*time.Hour)
		appendTo(t, making, stanChain(3*level))
		testkit.Must(0, os.Chtimes(making, past, past))(t)
		testkit.Must(0, os.Rename(making, filepath.Join(dir, fmt.Sprint(level, ".csv"))))(t)
	}
	p.UntilText(".reading", "The chains have not converged.")
	p.UntilText("[data-plot=trace] .chosen", "<b>mu")
	p.AllDrawn()
	p.Audit()
	p.Fits()

	p.Click(`.variables a[href$="=lp__"]`)
	p.UntilText("[data-plot=trace] .chosen", "lp__")
	p.Press("[name=find]", "on")
	p.UntilText(".variables h2", "1 of 3 variables")
	p.Reload()
	p.UntilText("[data-plot=trace] .chosen", "lp__")
	p.ExpectValue("[name=find]", "on")
	browser.Eval[bool](p, `(history.back(), true)`)
	p.Until(`document.querySelector(".chosen")?.textContent === "<b>mu" && document.querySelector("[name=find]").value === ""`)

	s.Down.Store(true)
	s.CutSockets()
	p.Until(`!document.querySelector("#gone").hidden`)
	s.Down.Store(false)
	p.Until(`document.querySelector("#gone").hidden`)

	p.Visit("/watch?embed=trace&variable=lp__")
	p.UntilFinished()
	p.Until(`document.querySelector(".canvas").ariaLabel.startsWith("lp__")`)
}

// BenchmarkWatchedLineOnThePage is the time from writing a line to its being in the trace that the page has drawn.
func BenchmarkWatchedLineOnThePage(b *testing.B) {
	path := filepath.Join(b.TempDir(), "1.csv")
	appendTo(b, path, stanChain(0))
	p, rows, slowest := browser.NewWatch(b, path).Open(b, "/"), 300, time.Duration(0)
	p.AllDrawn()
	for b.Loop() {
		rows++
		began := time.Now()
		appendTo(b, path, "0.1,2,0.2,1\n")
		p.Until(`document.querySelector("[data-plot=trace] .canvas").ariaLabel.includes("up to %d,")`, rows)
		slowest = max(slowest, time.Since(began))
	}
	b.ReportMetric(float64(slowest.Milliseconds()), "slowest-ms")
}
