package e2e

import (
	"fmt"
	"math"
	"testing"

	"gradlab/e2e/browser"
	"gradlab/internal/testkit"
)

func TestALikelihoodIsWrittenOnThePreviewAndRun(t *testing.T) {
	const source = "def log_likelihood(x, y, se, sigma=1.0):\n    return -((y - x) / (se * sigma)) ** 2 / 2 - log(sigma)\n"
	table := "t,se,y\n"
	for i := range 30 {
		table += fmt.Sprintf("%d,%d,%.2f\n", i, 1+i%3, float64(i)+math.Sin(float64(i*i)))
	}
	p := browser.NewServer(t).Open(t, "/data").Measuring()
	write := func(text string) {
		browser.Eval[bool](p, `{
			const area = document.querySelector("[name=source]");
			area.value = %q;
			area.dispatchEvent(new Event("input", {bubbles: true}));
		}; true`, text)
	}
	p.Loads(func() { p.DropOn("h1", table) })
	p.Loads(func() { p.Set("#likelihood", "script") })
	p.UntilText("#model", "script likelihood")

	before := p.Address()
	write(source + "oops(")
	p.UntilText(".editor", "Line 3")
	testkit.Eventually(t, "the address has the script", func() bool { return p.Address() != before })
	p.Reload()
	p.Until(`document.querySelector("[name=source]").value.endsWith("oops(")`)
	p.UntilText(".problem", "line 3")

	write(source)
	p.Loads(func() { p.Click("#apply-script") })
	p.UntilText("main", `The script reads "se", which is not an input`)
	p.Fits()
	p.Loads(func() { p.Set("#own-likelihood [data-pick]", "probit") })
	p.Loads(func() { p.Click("#own-likelihood [data-bring-back]") })
	p.UntilText("#model", "sigma was fitted")

	p.Loads(func() { p.Click("#run") })
	p.Set("[name=draws]", "200")
	p.Set("[name=burn_in]", "200")
	p.RunToTheEnd()
	p.AllDrawn()
	p.UntilText("#your-likelihood", "on the latent scale only")
}
