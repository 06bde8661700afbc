package visits

import (
	"io/fs"
	"strings"
	"testing"
	"testing/fstest"

	"gradlab/e2e/browser"
	"gradlab/internal/testkit"
)

func TestALinkFromASocialSiteNeedsNoEngine(t *testing.T) {
	h := browser.HostSite(t)
	h.Hold(".wasm")
	p := h.Insecure().Open(t, "/lessons/step?fbclid=IwAR0&utm_source=mail#question")
	p.Until(`location.search === "" && location.hash === "#question"`)
	p.Click("[name=guess]")
	p.Until(`document.querySelector("[name=guess]").checked`)
}

func TestALessonWithSettingsKeepsWhatWasOpenedBeforeTheEngineCame(t *testing.T) {
	h := browser.HostSite(t)
	release := h.Hold(".wasm")
	p := h.Insecure().Open(t, "")
	p.Glance("/lessons/step?gclid=1&from_x=1.6")
	p.Until(`document.readyState !== "loading" && document.querySelector("#answer")`)
	browser.Eval[any](p, `["#answer >", "#exercises li:last-child"].map(part => document.querySelector(part + " summary").click())`)
	release()
	p.Until("%s", browser.Ready)
	p.ExpectValue("[name=from_x]", "1.6")
	p.Until(`document.querySelectorAll("details[open]").length === 2 && document.querySelector("#exercises li:last-child details[open]")`)
}

// withEngine is a site whose worker's file has other contents.
type withEngine struct {
	fs.FS
	content []byte
}

func (w withEngine) Open(name string) (fs.File, error) {
	if strings.HasSuffix(name, "/worker.wasm.gz") {
		return fstest.MapFS{name: {Data: w.content}}.Open(name)
	}
	return w.FS.Open(name)
}

func TestADamagedEngineIsExplained(t *testing.T) {
	site := browser.SiteFiles(t)
	name := testkit.Must(fs.Glob(site, "programs/*/worker.wasm.gz"))(t)[0]
	for damage, content := range map[string][]byte{
		"cut short":    testkit.Must(fs.ReadFile(site, name))(t)[:50_000],
		"a login page": []byte("<html>Log in to this network"),
	} {
		t.Run(damage, func(t *testing.T) {
			p := browser.NewHost(t, withEngine{site, content}, "").Insecure().Open(t, "/")
			p.UntilText("#loading", "did not arrive whole")
			p.UntilText("#verdict", "could not start")
		})
	}
}

func TestALinkToAnothersRunSaysWhereRunsAreKept(t *testing.T) {
	p := browser.HostSite(t).Insecure().Open(t, "/runs/?at=6fagjqyg6zjl5rnk")
	p.UntilText("main", "only in the browser that made it")
}
