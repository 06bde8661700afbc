package e2e

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"gradlab/e2e/browser"
)

// stanChain has a variable that mixes, one at the chain's own level, and one that is fixed.
func stanChain(level uint64) string {
	random, text := rand.New(rand.NewPCG(level, 1)), "# method = sample\nlp__,energy__,<b>mu,one\n"
	for range 300 {
		text += fmt.Sprintf("%.4f,2,%.4f,1\n", random.NormFloat64(), float64(level)+random.NormFloat64())
	}
	return text
}

func TestDroppedDrawsAreDiagnosedAndPlotted(t *testing.T) {
	p := browser.NewServer(t).Open(t, "/data")
	p.Until(`document.readyState === "complete"`)
	p.DropOn("h1", stanChain(0), stanChain(1), stanChain(2))
	p.UntilText(".reading", "The chains have not converged.")
	p.UntilText(".reading", "Found 3 chains of 300 draws, one in each file.")
	p.UntilText("[data-plot=ranks] h2", "Ranks of <b>mu")
	p.AllDrawn()
	p.Audit()

	p.Click(`.variables a[href$="?number=1"]`)
	p.UntilText("[data-plot=trace] h2", "Trace of lp__")
	p.AllDrawn()
	p.Click(`.variables a[href$="?number=3"]`)
	p.UntilText("[data-plot=acf] .placeholder", "never moved")

	p.Visit("/data")
	p.Until(`document.readyState === "complete"`)
	p.DropOn("#upload-draws .drop", stanChain(0))
	p.UntilText(".reading", "R-hat only compares its two halves")
	p.AllDrawn()
}
