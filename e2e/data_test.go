package e2e

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	cdpbrowser "github.com/chromedp/cdproto/browser"
	"github.com/chromedp/chromedp"

	"gradlab/e2e/browser"
	"gradlab/internal/testkit"
)

const houses = "Sales\r\n\r\nsold;area;price\r\nyes;51,5;210000\r\nno;80;330000\r\nyes;62;\r\nno;120,25;480000\r\nyes;;1\r\nno;95;350000\r\n"

func TestFromUploadToDownload(t *testing.T) {
	p, folder := browser.NewServer(t).Open(t, "/data"), t.TempDir()
	testkit.Must(chromedp.CallBrowser(p.Chromium(), cdpbrowser.SetDownloadBehavior, cdpbrowser.SetDownloadBehaviorParams{Behavior: "allow", DownloadPath: folder}))(t)
	downloaded := func(name string) (content []byte) {
		testkit.Eventually(t, name+" is saved", func() bool {
			content, _ = os.ReadFile(filepath.Join(folder, name))
			return len(content) > 0
		})
		return content
	}

	p.Upload("it's <b>houses.csv", houses)
	p.UntilText("main", "1 row (row 8) has a missing input")
	p.Until(`document.readyState === "complete"`)
	p.Set("#likelihood", "logistic")
	p.UntilText(".problem", "third label")
	p.Until(`document.readyState === "complete"`)
	p.Set("#likelihood", "")
	p.RunOnPreviewed("it's <b>houses.csv")
	p.UntilFinished()
	p.AllDrawn()

	p.Click("[popovertarget=downloads]")
	p.Set("#results select", "mgrad")
	p.Click("#results a")
	if got := string(downloaded("mgrad-posterior.csv")); strings.Count(got, "\n") != 6 || !strings.Contains(got, "\n6,0,1,62,,") {
		t.Errorf("the posterior is\n%s", got)
	}
	p.Upload("new.csv", "area,sold\n100,no\n")
	if got := string(downloaded("predictions.csv")); !strings.Contains(got, "\n2,1,0,100,,") {
		t.Errorf("the predictions are\n%s", got)
	}
}
