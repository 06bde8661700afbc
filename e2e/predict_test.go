package e2e

import (
	"os"
	"testing"

	cdpbrowser "github.com/chromedp/cdproto/browser"
	"github.com/chromedp/chromedp"

	"gradlab/internal/testkit"
)

func TestNewRowsCanBeReadAgainInAnotherWay(t *testing.T) {
	workbook := string(testkit.Must(os.ReadFile("../internal/datasets/intake/testdata/history_and_next_year.xlsx"))(t))
	p := newSite(t).open(t, "/data", "400")
	testkit.Must(chromedp.CallBrowser(p.ctx, cdpbrowser.SetDownloadBehavior, cdpbrowser.SetDownloadBehaviorParams{Behavior: "allow", DownloadPath: t.TempDir()}))(t)
	p.upload("sales.xlsx", workbook)
	p.runOnPreviewed("sales.xlsx")
	p.untilFinished()

	p.click("[popovertarget=downloads]")
	p.upload("sales.xlsx", workbook)
	p.untilText("#predict-notes", `only "Next year" was read`)
	p.set("#results [name=sheet]", "History")
	p.click("#predict-again")
	p.untilText("#predict-notes", `The sheet "History" was read`)

	p.upload("new.csv", "month\n01/02/2025\n")
	p.untilText("#predict-message", "could have the day or the month first")
	p.set("#results [name=dates]", "dmy")
	p.click("#predict-again")
	p.untilText("#predict-message", "Saved as predictions.csv")
}
