package e2e

import (
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"testing"

	"gradlab/internal/testkit"
)

// dropOn drops files on an element, as from a file manager.
func (p *tab) dropOn(selector string, contents ...string) {
	eval[bool](p, `{
		const dataTransfer = new DataTransfer();
		for (const [i, content] of %s.entries()) dataTransfer.items.add(new File([content], "chain-" + (i + 1) + ".csv"));
		document.querySelector(%q).dispatchEvent(new DragEvent("drop", {dataTransfer, bubbles: true, cancelable: true}));
	} true`, testkit.Must(json.Marshal(contents))(p.t), selector)
}

// stanChain has a variable that mixes, one at the chain's own level, and one that is fixed.
func stanChain(level uint64) string {
	random, text := rand.New(rand.NewPCG(level, 1)), "# method = sample\nlp__,energy__,<b>mu,one\n"
	for range 300 {
		text += fmt.Sprintf("%.4f,2,%.4f,1\n", random.NormFloat64(), float64(level)+random.NormFloat64())
	}
	return text
}

func TestDroppedDrawsAreDiagnosedAndPlotted(t *testing.T) {
	p := newSite(t).open(t, "/data")
	p.until(`document.readyState === "complete"`)
	p.dropOn("h1", stanChain(0), stanChain(1), stanChain(2))
	p.untilText(".reading", "The chains have not converged.")
	p.untilText(".reading", "Found 3 chains of 300 draws, one in each file.")
	p.untilText("[data-plot=ranks] h2", "Ranks of <b>mu")
	p.allDrawn()
	p.audit()

	p.click(`.variables a[href="?number=1"]`)
	p.untilText("[data-plot=trace] h2", "Trace of lp__")
	p.allDrawn()
	p.click(`.variables a[href="?number=3"]`)
	p.untilText("[data-plot=acf] .placeholder", "never moved")

	p.visit("/data")
	p.until(`document.readyState === "complete"`)
	p.dropOn("#upload-draws .drop", stanChain(0))
	p.untilText(".reading", "R-hat only compares its two halves")
	p.allDrawn()
}
