// Package e2e tests, in a browser, what needs the server. The checks that it shares with the site are in e2e/site.
package e2e

import (
	"testing"

	"gradlab/e2e/browser"
)

func TestMain(m *testing.M) { browser.Main(m) }
