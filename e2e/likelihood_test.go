package e2e

import (
	"fmt"
	"math"
	"testing"

	"gradlab/internal/testkit"
)

func TestALikelihoodIsWrittenOnThePreviewAndRun(t *testing.T) {
	const source = "def log_likelihood(x, y, se, sigma=1.0):\n    return -((y - x) / (se * sigma)) ** 2 / 2 - log(sigma)\n"
	table := "t,se,y\n"
	for i := range 30 {
		table += fmt.Sprintf("%d,%d,%.2f\n", i, 1+i%3, float64(i)+math.Sin(float64(i*i)))
	}
	p := newSite(t).open(t, "/data").measuring()
	write := func(text string) {
		eval[bool](p, `{
			const area = document.querySelector("[name=source]");
			area.value = %q;
			area.dispatchEvent(new Event("input", {bubbles: true}));
		}; true`, text)
	}
	p.loads(func() { p.dropOn("h1", table) })
	p.loads(func() { p.set("#likelihood", "script") })
	p.untilText("#model", "script likelihood")

	before := p.address()
	write(source + "oops(")
	p.untilText(".editor", "Line 3")
	testkit.Eventually(t, "the address has the script", func() bool { return p.address() != before })
	p.reload()
	p.until(`document.querySelector("[name=source]").value.endsWith("oops(")`)
	p.untilText(".problem", "line 3")

	write(source)
	p.loads(func() { p.click("#apply-script") })
	p.untilText("main", `The script reads "se", which is not an input`)
	p.fits()
	p.loads(func() { p.set("#own-likelihood [data-pick]", "probit") })
	p.loads(func() { p.click("#own-likelihood [data-bring-back]") })
	p.untilText("#model", "sigma was fitted")

	p.loads(func() { p.click("#run") })
	p.set("[name=draws]", "200")
	p.set("[name=burn_in]", "200")
	p.runToTheEnd()
	p.allDrawn()
	p.untilText("#your-likelihood", "on the latent scale only")
}
