package visits

import (
	"bytes"
	"compress/gzip"
	"flag"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"gradlab/e2e/browser"
	"gradlab/internal/store"
	"gradlab/internal/testkit"
)

var keepStore = flag.Bool("keep-store", false, "write testdata/kept-N.json.gz for a new format")

const noSharedWorkers = `delete window.SharedWorker`

// awaited returns the text that a script's promise gives, or its error.
func awaited(p *browser.Tab, format string, args ...any) string {
	p.T.Helper()
	browser.Eval[bool](p, `window.outcome = undefined; (%s).then(String, String).then(text => { window.outcome = text }); true`, fmt.Sprintf(format, args...))
	p.Until(`window.outcome`)
	return browser.Eval[string](p, `window.outcome`)
}

// inStorage runs a function of IndexedDB's stores, by their names. It spells the layout out, since that must go on opening.
func inStorage(p *browser.Tab, version int, function string) string {
	return awaited(p, `new Promise((resolve, reject) => {
		const names = ["holder", "files", "blocks"], opening = indexedDB.open("gradlab /courses/mcmc", %d);
		opening.onupgradeneeded = () => names.forEach(name => opening.result.createObjectStore(name));
		opening.onerror = () => reject(opening.error);
		opening.onsuccess = () => {
			const transaction = opening.result.transaction(names, "readwrite");
			const result = (%s)(Object.fromEntries(names.map(name => [name, transaction.objectStore(name)])));
			transaction.oncomplete = () => { opening.result.close(); resolve(result?.() ?? "done") };
		};
	})`, version, function)
}

// keepSample writes all that the browser holds.
func keepSample(p *browser.Tab) {
	held := inStorage(p, 1, `stores => {
		const [files, keys, blocks] = [stores.files.getAll(), stores.blocks.getAllKeys(), stores.blocks.getAll()];
		return () => JSON.stringify({files: files.result, blocks: blocks.result.map((b, i) => [...keys.result[i], btoa(String.fromCharCode(...b.bytes))])});
	}`)
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	testkit.Must(io.WriteString(w, held))(p.T)
	testkit.Must(0, w.Close())(p.T)
	testkit.Must(0, os.WriteFile(fmt.Sprintf("testdata/kept-%d.json.gz", store.Version()), packed.Bytes(), 0o644))(p.T)
}

func TestATableAndItsRunAreKeptInTheBrowserUntilTheyAreErased(t *testing.T) {
	table := "dose,effect\n"
	for i := range 24 {
		table += fmt.Sprintf("%d,%.2f\n", i, float64(i*i)/50+float64(i*7%5)/3)
	}
	p := browser.HostSite(t).Insecure().Person(t, "/data")
	p.Loads(func() { p.DropOn("#upload", table) })
	p.UntilText("main", "gaussian likelihood")
	p.Loads(func() { p.Click("#run") })
	for _, length := range []string{"burn_in", "draws"} {
		p.Set("[name="+length+"]", "100")
	}
	p.Loads(func() { p.Click("#run") })
	p.UntilFinished()
	if *keepStore {
		keepSample(p)
	}

	p.Visit("/runs")
	p.UntilText(".history", "chain-1.csv")
	p.Click("[popovertarget=erase]")
	p.Loads(func() { p.Click("[data-erase]") })
	p.UntilText("main", "There are none yet")
	if left := inStorage(p, 1, `stores => { const count = stores.blocks.count(); return () => count.result + " blocks" }`); left != "0 blocks" {
		t.Errorf("it still has %s", left)
	}
}

func TestWhatABrowserKeptInEveryFormatOpensAndOnlyTheLatestTabHasIt(t *testing.T) {
	samples := testkit.Must(filepath.Glob("testdata/kept-*.json.gz"))(t)
	if _, err := os.Stat(fmt.Sprintf("testdata/kept-%d.json.gz", store.Version())); err != nil {
		t.Fatalf("write this format's sample with -run KeptInTheBrowser -keep-store: %v", err)
	}
	for _, sample := range samples {
		unpacked := testkit.Must(gzip.NewReader(bytes.NewReader(testkit.Must(os.ReadFile(sample))(t))))(t)
		at := browser.HostSite(t).Insecure()
		p := at.Open(t, "/get")
		inStorage(p, 1, fmt.Sprintf(`stores => {
			const {files, blocks} = %s;
			for (const file of files) stores.files.put(file, file.id);
			for (const [id, index, text] of blocks) stores.blocks.put({index, bytes: Uint8Array.from(atob(text), c => c.charCodeAt(0))}, [id, index]);
		}`, testkit.Must(io.ReadAll(unpacked))(t)))
		p.Visit("/runs?q=CHAIN")
		p.Loads(func() { p.Click(".history a") })
		p.UntilFinished()
		p.Click("[popovertarget=downloads]")
		if draws := p.Saved(`a[href$="draws.csv"]`); !strings.Contains(draws, "chain,") {
			t.Errorf("%s has the draws %q", sample, draws)
		}
		if target := p.Saved(`#downloads a[href$="target.zip"]`); !strings.Contains(target, "-target.zip\nPK") {
			t.Errorf("%s has the target %.200q", sample, target)
		}

		later := at.Open(t, "")
		later.BeforeEachPage(noSharedWorkers)
		later.Visit("/data?own")
		later.UntilText(".data-set", "effect in 24 rows")
		p.UntilText("#loading", "Another tab of this site has taken over")
	}
}

func TestWithNoStorageARunLastsForItsPageWhichSaysSo(t *testing.T) {
	p := browser.HostSite(t).Insecure().Person(t, "")
	p.BeforeEachPage(noSharedWorkers)
	p.Visit("/new?dataset=motorcycle&sampler=mgrad&burn_in=100&draws=100&pace=full")
	inStorage(p, 2, `() => {}`)
	p.Loads(func() { p.Click("#run") })
	p.UntilFinished()
	p.UntilText("#storage", "Nothing is kept once you leave this page. A newer version")
}

func TestTheKeepersFilesAreWhatWasLastSyncedAfterAnyCrash(t *testing.T) {
	p := browser.HostSite(t).Person(t, "/get")
	check := testkit.Must(os.ReadFile("testdata/files.js"))(t)
	if got := awaited(p, `(%s)(new URL(".", document.querySelector("script[src$='site/page.js']").src))`, check); got != "180" {
		t.Errorf("of 180 reads, these agreed: %s", got)
	}
}
