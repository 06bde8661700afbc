package e2e

import (
	"os"
	"testing"

	cdpbrowser "github.com/chromedp/cdproto/browser"
	"github.com/chromedp/chromedp"

	"gradlab/e2e/browser"
	"gradlab/internal/testkit"
)

func TestNewRowsCanBeReadAgainInAnotherWay(t *testing.T) {
	workbook := string(testkit.Must(os.ReadFile("../internal/datasets/intake/testdata/history_and_next_year.xlsx"))(t))
	p := browser.NewServer(t).Open(t, "/data", "400")
	testkit.Must(chromedp.CallBrowser(p.Chromium(), cdpbrowser.SetDownloadBehavior, cdpbrowser.SetDownloadBehaviorParams{Behavior: "allow", DownloadPath: t.TempDir()}))(t)
	p.Upload("sales.xlsx", workbook)
	p.RunOnPreviewed("sales.xlsx")
	p.UntilFinished()

	p.Click("[popovertarget=downloads]")
	p.Upload("sales.xlsx", workbook)
	p.UntilText("#predict-notes", `only "Next year" was read`)
	p.Set("#results [name=sheet]", "History")
	p.Click("#predict-again")
	p.UntilText("#predict-notes", `The sheet "History" was read`)

	p.Upload("new.csv", "month\n01/02/2025\n")
	p.UntilText("#predict-message", "could have the day or the month first")
	p.Set("#results [name=dates]", "dmy")
	p.Click("#predict-again")
	p.UntilText("#predict-message", "Saved as predictions.csv")
}
