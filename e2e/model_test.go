package e2e

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"gradlab/e2e/browser"
	"gradlab/internal/testkit"
)

func TestAModelIsChosenWithProgressAndItsAnswersAreDrawn(t *testing.T) {
	var table strings.Builder
	table.WriteString("month,shop,idle,sales\n")
	for i := range 1100 {
		sales := float64(i)/50 + 3*math.Sin(float64(i)*math.Pi/6) + float64(2*(i%5/3)) + math.Sin(float64(i*i))
		fmt.Fprintf(&table, "%d,%s,%d,%.2f\n", i, []string{"north", "south"}[i%5/3], i*i%17, sales)
	}
	p := browser.NewServer(t).Open(t, "/data")
	p.Upload("sales.csv", table.String())
	p.UntilText("#choosing", "Choosing a model: ")
	p.Click("#choosing button")
	p.UntilText("#choosing", "No model has been chosen")
	p.Set("#holdout", "0.2")
	p.UntilText("main", "220 of the 1100 rows")
	p.UntilText("#model", "repeats every 12")
	p.Click("#run")
	p.Until(`document.querySelector("[name=dataset]:checked").parentNode.textContent.includes("sales.csv")`)
	p.Set("[name=draws]", testkit.Size("500", ""))
	p.Set("[name=burn_in]", testkit.Size("500", ""))
	p.RunToTheEnd()
	p.AllDrawn()
	p.UntilText("[data-plot=holdout] .note", "for a linear model")
	p.ChangesWith("effect", func() { p.Set("[name=effect]", "shop") })
	p.ChangesWith("residuals", func() { p.Set("[name=residuals]", "month") })
}

func TestACovarianceIsAddedOnThePreview(t *testing.T) {
	p := browser.NewServer(t).Open(t, "/data")
	p.Upload("herd.csv", "animal,weight\nsire,3.5\ndam,1\ncalf,2\n")
	p.UntilText("main", "Or your own covariance")
	p.Until(`document.readyState === "complete"`)
	p.Upload("kinship.csv", "1,0,0.5\n0,1,0.5\n0.5,0.5,1\n")
	p.UntilText("#model", "The prior is from “kinship.csv”")
	p.Click("#run")
	p.UntilText("main", "from your own covariance")
}
