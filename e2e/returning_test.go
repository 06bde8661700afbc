package e2e

import (
	"testing"

	"gradlab/e2e/browser"
)

func TestThePreviewSavesWhatItShowsAfterBack(t *testing.T) {
	p := browser.NewServer(t).Open(t, "/data")
	p.Loads(func() { p.DropOn("h1", "x,count\n1,0\n2,1\n3,1\n4,3\n5,2\n6,7\n7,4\n8,9\n") })
	p.Loads(func() { p.Set("#likelihood", "poisson") })
	p.Loads(func() { p.Set("#likelihood", "gaussian") })
	p.Back()
	if shown := browser.Eval[string](p, `document.querySelector("#likelihood").value`); shown != "poisson" {
		t.Errorf("the likelihood's control shows %q", shown)
	}
	p.UntilText("main", "poisson likelihood")
	p.Loads(func() { p.Click("#run") })
	p.Visit("/data")
	p.UntilText(".data-set", "poisson")
}

func TestAListIsUpToDateAfterBack(t *testing.T) {
	s := browser.NewServer(t)
	p := s.Open(t, "/runs")
	p.Loads(func() { p.Click("nav a[href='/lessons']") })
	s.FinishedRun(t)
	p.Back()
	p.UntilText("main table", "split-hmc")
}
