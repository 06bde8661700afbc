package browser

import (
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"sync"
	"testing"

	"gradlab/internal/testkit"
)

// scratch has the site, once a test has wanted it. Main removes it.
var scratch string

// WriteSite runs the command, since writing a site changes how a process renders every page.
func WriteSite(dir string, flags ...string) error {
	command := exec.Command("go", append([]string{"run", "./cmd/site", "--out", dir}, flags...)...)
	command.Dir = testkit.Root()
	if output, err := command.CombinedOutput(); err != nil {
		return fmt.Errorf("%w: %s", err, output)
	}
	return nil
}

// SiteFolder has the site with our own course.
var SiteFolder = sync.OnceValues(func() (string, error) {
	if given := os.Getenv("GRADLAB_SITE"); given != "" {
		return given, nil
	}
	var err error
	if scratch, err = os.MkdirTemp("", "gradlab-site-"); err != nil {
		return "", err
	}
	return scratch, WriteSite(scratch)
})

// SiteFiles returns the site with our own course.
func SiteFiles(t testing.TB) fs.FS {
	t.Helper()
	testkit.Long(t)
	return os.DirFS(testkit.Must(SiteFolder())(t))
}

// HostSite serves the site under a path.
func HostSite(t testing.TB) *Host {
	t.Helper()
	return NewHost(t, SiteFiles(t), "/courses/mcmc")
}

// OnBoth runs a check on the server and on the site over plain HTTP, where no service worker can help it.
func OnBoth(t *testing.T, check func(t *testing.T, at *Place)) {
	t.Run("server", func(t *testing.T) { check(t, &NewServer(t).Place) })
	t.Run("site", func(t *testing.T) { check(t, HostSite(t).Insecure()) })
}

// Everywhere also runs it once the host has gone, after one visit to another page.
func Everywhere(t *testing.T, check func(t *testing.T, at *Place)) {
	OnBoth(t, check)
	t.Run("offline", func(t *testing.T) {
		h := HostSite(t)
		h.Open(t, "/glossary").Until(`document.documentElement.dataset.offline === "saved"`)
		h.Stop()
		check(t, &h.Place)
	})
}

// StudiedOnSite is OnBoth for a check whose ways on the site others take too. There it is left to the studies.
func StudiedOnSite(t *testing.T, check func(t *testing.T, at *Place)) {
	t.Run("server", func(t *testing.T) { check(t, &NewServer(t).Place) })
	t.Run("site", func(t *testing.T) {
		testkit.SkipUnlessStudying(t)
		check(t, HostSite(t).Insecure())
	})
}
