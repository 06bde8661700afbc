// Package visits tests, in a browser, how the site is reached and kept: offline, across builds, in slides and in a hall.
package visits

import (
	"testing"

	"gradlab/e2e/browser"
)

func TestMain(m *testing.M) { browser.Main(m) }
