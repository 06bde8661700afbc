// Package site runs the same checks, in a browser, on the server and on the site that needs none.
package site

import (
	"testing"

	"gradlab/e2e/browser"
)

func TestMain(m *testing.M) { browser.Main(m) }
