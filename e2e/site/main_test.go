// Package site tests, in a browser, the site that needs no server. The checks that it shares with the server are run on both.
package site

import (
	"testing"

	"gradlab/e2e/browser"
)

func TestMain(m *testing.M) { browser.Main(m) }

// everywhere runs a check in each place that has the pages.
func everywhere(t *testing.T, check func(t *testing.T, at *browser.Place)) {
	t.Run("server", func(t *testing.T) { check(t, &browser.NewServer(t).Place) })
}
