package e2e

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	cdpbrowser "github.com/chromedp/cdproto/browser"
	"github.com/chromedp/chromedp"

	"gradlab/internal/testkit"
)

func (p *tab) upload(name, content string) {
	path := filepath.Join(p.t.TempDir(), name)
	testkit.Must(0, os.WriteFile(path, []byte(content), 0o600))(p.t)
	field := "[type=file][name]"
	if filepath.Ext(name) == ".py" {
		field = "[type=file][accept^='.py']"
	}
	p.do(chromedp.SetUploadFiles(chromedp.CSS(field), []string{path}))
}

// runOnPreviewed takes the table that the page previews, and starts a run on it at full pace.
func (p *tab) runOnPreviewed(name string) {
	p.untilText("main", "gaussian likelihood")
	p.click("#run")
	p.until(`document.querySelector("[name=dataset]:checked").parentNode.textContent.includes(%q)`, name)
	p.click("[name=pace][value=full]")
	p.click("#run")
}

const houses = "Sales\r\n\r\nsold;area;price\r\nyes;51,5;210000\r\nno;80;330000\r\nyes;62;\r\nno;120,25;480000\r\nyes;;1\r\nno;95;350000\r\n"

func TestFromUploadToDownload(t *testing.T) {
	p, folder := newSite(t).open(t, "/data"), t.TempDir()
	testkit.Must(chromedp.CallBrowser(p.ctx, cdpbrowser.SetDownloadBehavior, cdpbrowser.SetDownloadBehaviorParams{Behavior: "allow", DownloadPath: folder}))(t)
	downloaded := func(name string) (content []byte) {
		testkit.Eventually(t, name+" is saved", func() bool {
			content, _ = os.ReadFile(filepath.Join(folder, name))
			return len(content) > 0
		})
		return content
	}

	p.upload("it's <b>houses.csv", houses)
	p.untilText("main", "1 row (row 8) has a missing input")
	p.until(`document.readyState === "complete"`)
	p.set("#likelihood", "logistic")
	p.untilText(".problem", "third label")
	p.until(`document.readyState === "complete"`)
	p.set("#likelihood", "")
	p.runOnPreviewed("it's <b>houses.csv")
	p.untilFinished()
	p.allDrawn()

	p.click("[popovertarget=downloads]")
	p.set("#results select", "mgrad")
	p.click("#results a")
	if got := string(downloaded("mgrad-posterior.csv")); strings.Count(got, "\n") != 6 || !strings.Contains(got, "\n6,0,1,62,,") {
		t.Errorf("the posterior is\n%s", got)
	}
	p.upload("new.csv", "area,sold\n100,no\n")
	if got := string(downloaded("predictions.csv")); !strings.Contains(got, "\n2,1,0,100,,") {
		t.Errorf("the predictions are\n%s", got)
	}
}
