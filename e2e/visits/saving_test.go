package visits

import (
	"bytes"
	"io/fs"
	"testing"
	"testing/fstest"
	"time"

	"gradlab/e2e/browser"
	"gradlab/internal/site/manifest"
	"gradlab/internal/testkit"
)

const lookAgain = `dispatchEvent(new Event("online"))`

func untilOffline(p *browser.Tab, state string) {
	p.T.Helper()
	p.Until(`document.documentElement.dataset.offline === %q`, state)
}

func expectBuild(p *browser.Tab, digit string) {
	p.T.Helper()
	testkit.ExpectText(p.T, "the page's build", browser.Eval[string](p, `document.querySelector("meta[name=programs]").content`), buildNamed(digit))
}

func fetched(p *browser.Tab, path string) string {
	p.T.Helper()
	return browser.Eval[string](p, `fetch(%q).then(file => file.text())`, p.Place.URL+path)
}

func TestOneVisitSavesAllAndFetchesNoProgramTwice(t *testing.T) {
	files := &counted{FS: browser.SiteFiles(t)}
	h := browser.NewHost(t, files, "/courses/mcmc")
	release := h.Hold("worker.wasm")
	p := h.Open(t, "/lessons/step")
	p.UntilText("#loading", "Loading the engine")
	time.Sleep(2 * time.Second) // longer than a page waits that needs no program
	files.expectRead(t, "service-worker.js")
	release()
	untilOffline(p, "saved")
	files.expectRead(t, ".gz", "course.json.gz", "keeper.wasm.gz", "painter.wasm.gz", "worker.wasm.gz")
	testkit.ExpectText(t, "the mark", browser.Eval[string](p, `document.querySelector("#offline-mark").ariaLabel`), "Saved for offline use")

	h.Stop()
	p.Loads(func() { browser.Eval[int](p, `setTimeout(() => location.assign(%q))`, h.URL+"/playground?step=7#main") })
	p.UntilText("[data-plot=left] .note", "Step 7")
	p.Until(`location.href.startsWith(%q) && location.hash === "#main"`, h.URL+"/playground/?")
	p.Visit("/samplers/mgrad/index.html")
	p.UntilText("h1", "mgrad")
	for _, holder := range []string{"The gradlab authors", "The Go Authors", "uPlot", "STIX", "gonum"} {
		testkit.ExpectText(t, "the licences", fetched(p, "/licences.txt"), holder)
	}
}

func TestANewBuildReplacesTheOldWholeOrNotAtAll(t *testing.T) {
	first, second := lightBuild(t, "1"), lightBuild(t, "2")
	h := browser.NewHost(t, first, "/course")
	p := h.Open(t, "/new")
	untilOffline(p, "saved")
	p.Set("[name=seed]", "4711")
	reader := h.Open(t, "/glossary")

	// The new list is there, but a page is stale, and after that a program is cut short.
	const page = "lessons/index.html"
	painter := "programs/" + buildNamed("2") + "/painter.wasm.gz"
	wrong := map[string][]byte{page: first[page].Data, painter: []byte("pain")}
	for _, name := range []string{page, painter} {
		h.Publish(changed(second, name, wrong[name]))
		reader.Until(`%s && document.querySelector("#offline-note .reason").textContent.includes(%q)`, lookAgain, name)
		reader.Reload()
		expectBuild(reader, "1")
	}

	whole := &counted{FS: second}
	h.Publish(whole)
	reader.Until(`%s && document.documentElement.dataset.offline === "outdated"`, lookAgain)
	for _, unchanged := range []string{"worker.wasm.gz", "keeper.wasm.gz", ".css", ".svg"} {
		whole.expectRead(t, unchanged)
	}
	reader.Loads(func() { reader.Click(".new-version button") })
	expectBuild(reader, "2")
	untilOffline(reader, "saved")

	// The page that stayed open has its own build's files, which the host no longer has.
	oldPainter := "/programs/" + buildNamed("1") + "/painter.wasm.gz"
	testkit.ExpectText(t, "the old painter", fetched(p, oldPainter), "painter 1")
	p.Reload()
	expectBuild(p, "2")
	p.ExpectValue("[name=seed]", "4711")
	oldHash := manifest.HashesOf([]byte("painter 1"))[0]
	testkit.Eventually(t, "the old build is cleared away", func() bool {
		return browser.Eval[bool](p, `%s && caches.match(%q).then(found => !found)`, lookAgain, h.URL+"/?hash="+oldHash)
	})
}

func TestASiteKeepsToItsOwnFiles(t *testing.T) {
	files := changed(lightBuild(t, "1"), "notes.txt", []byte("first notes"))
	for name, file := range lightBuild(t, "2") {
		// This host adds to its pages, as some do.
		files["other/"+name] = &fstest.MapFile{Data: bytes.Replace(file.Data, []byte("</body></html>"), []byte("<!-- hosted --></body></html>"), 1)}
	}
	h := browser.NewHost(t, files, "")
	p := h.Open(t, "/glossary")
	untilOffline(p, "saved")
	testkit.ExpectText(t, "the notes", fetched(p, "/notes.txt"), "first notes")
	inner := h.Open(t, "/other/glossary")
	untilOffline(inner, "saved")

	// Something else takes the place of the outer site.
	files = changed(files, "notes.txt", []byte("later notes"))
	h.Publish(files)
	testkit.ExpectText(t, "the notes", fetched(p, "/notes.txt?later"), "later notes")
	h.Publish(changed(changed(files, manifest.Name, nil), "index.html", []byte("<h1>A department</h1>")))
	testkit.Eventually(t, "the host's new page is reached", func() bool {
		return browser.Eval[bool](p, `%s && fetch("/").then(page => page.text()).then(html => html.includes("A department"))`, lookAgain)
	})

	h.Stop()
	inner.Visit("/other/lessons")
	expectBuild(inner, "2")
}

func TestAnEmbeddedPictureSavesNothing(t *testing.T) {
	p := browser.HostSite(t).Open(t, "/playground?embed")
	p.AllDrawn()
	untilOffline(p, "none")
	if browser.Eval[bool](p, `Promise.all([caches.keys(), navigator.serviceWorker.getRegistrations()]).then(all => all.flat().length > 0)`) {
		t.Error("it has begun to save the site")
	}
}

func TestOnTheDiskTheSiteSaysWhatToDo(t *testing.T) {
	testkit.Must(fs.Stat(browser.SiteFiles(t), "index.html"))(t)
	disk := &browser.Place{URL: "file://" + testkit.Must(browser.SiteFolder())(t)}
	p := disk.Open(t, "", "") // a browser complains of each module
	p.Chromium()
	p.Glance("/index.html")
	p.Until(`document.querySelector(".from-disk").checkVisibility()`)
}
