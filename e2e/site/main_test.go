// Package site tests, in a browser, the site that needs no server. The checks that it shares with the server are run on both.
package site

import (
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"sync"
	"testing"

	"gradlab/e2e/browser"
	"gradlab/internal/testkit"
)

// scratch is a folder that lasts as long as the tests.
var scratch string

func TestMain(m *testing.M) {
	var err error
	if scratch, err = os.MkdirTemp("", "gradlab-site-"); err != nil {
		panic(err)
	}
	defer func() { _ = os.RemoveAll(scratch) }() // it is in the temporary folder anyway
	browser.Main(m)
}

// writeSite runs the command, since writing a site changes how a process renders every page.
func writeSite(dir string, flags ...string) error {
	command := exec.Command("go", append([]string{"run", "./cmd/site", "--out", dir}, flags...)...)
	command.Dir = testkit.Root()
	if output, err := command.CombinedOutput(); err != nil {
		return fmt.Errorf("%w: %s", err, output)
	}
	return nil
}

var siteFolder = sync.OnceValues(func() (string, error) {
	if given := os.Getenv("GRADLAB_SITE"); given != "" {
		return given, nil
	}
	return scratch, writeSite(scratch)
})

// siteFiles returns the site with our own course.
func siteFiles(t testing.TB) fs.FS {
	t.Helper()
	testkit.Long(t)
	return os.DirFS(testkit.Must(siteFolder())(t))
}

// newHost serves the site under a path.
func newHost(t testing.TB) *browser.Host {
	t.Helper()
	return browser.NewHost(t, siteFiles(t), "/courses/mcmc")
}

// onBoth runs a check on the server and on the site over plain HTTP, where no service worker can help it.
func onBoth(t *testing.T, check func(t *testing.T, at *browser.Place)) {
	t.Run("server", func(t *testing.T) { check(t, &browser.NewServer(t).Place) })
	t.Run("site", func(t *testing.T) { check(t, newHost(t).Insecure()) })
}

// everywhere also runs it once the host has gone, after one visit to another page.
func everywhere(t *testing.T, check func(t *testing.T, at *browser.Place)) {
	onBoth(t, check)
	t.Run("offline", func(t *testing.T) {
		h := newHost(t)
		h.Open(t, "/glossary").Until(`document.documentElement.dataset.offline === "saved"`)
		h.Stop()
		check(t, &h.Place)
	})
}

// studiedOnSite is onBoth for a check whose ways on the site others take too. There it is left to the studies.
func studiedOnSite(t *testing.T, check func(t *testing.T, at *browser.Place)) {
	t.Run("server", func(t *testing.T) { check(t, &browser.NewServer(t).Place) })
	t.Run("site", func(t *testing.T) {
		testkit.SkipUnlessStudying(t)
		check(t, newHost(t).Insecure())
	})
}
