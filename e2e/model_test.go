package e2e

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"gradlab/internal/testkit"
)

func TestAModelIsChosenWithProgressAndItsAnswersAreDrawn(t *testing.T) {
	var table strings.Builder
	table.WriteString("month,shop,idle,sales\n")
	for i := range 1100 {
		sales := float64(i)/50 + 3*math.Sin(float64(i)*math.Pi/6) + float64(2*(i%5/3)) + math.Sin(float64(i*i))
		fmt.Fprintf(&table, "%d,%s,%d,%.2f\n", i, []string{"north", "south"}[i%5/3], i*i%17, sales)
	}
	p := newSite(t).open(t, "/data")
	p.upload("sales.csv", table.String())
	p.untilText("#choosing", "Choosing a model: ")
	p.click("#choosing button")
	p.untilText("#choosing", "No model has been chosen")
	p.set("#holdout", "0.2")
	p.untilText("main", "220 of the 1100 rows")
	p.untilText("#model", "repeats every 12")
	p.click("#run")
	p.until(`document.querySelector("[name=dataset]:checked").parentNode.textContent.includes("sales.csv")`)
	p.set("[name=draws]", testkit.Size("500", ""))
	p.set("[name=burn_in]", testkit.Size("500", ""))
	p.runToTheEnd()
	p.allDrawn()
	p.untilText("[data-plot=holdout] .note", "for a linear model")
	p.changesWith("effect", func() { p.set("[name=effect]", "shop") })
	p.changesWith("residuals", func() { p.set("[name=residuals]", "month") })
}

func TestACovarianceIsAddedOnThePreview(t *testing.T) {
	p := newSite(t).open(t, "/data")
	p.upload("herd.csv", "animal,weight\nsire,3.5\ndam,1\ncalf,2\n")
	p.untilText("main", "Or your own covariance")
	p.until(`document.readyState === "complete"`)
	p.upload("kinship.csv", "1,0,0.5\n0,1,0.5\n0.5,0.5,1\n")
	p.untilText("#model", "The prior is from “kinship.csv”")
	p.click("#run")
	p.untilText("main", "from your own covariance")
}
