// Package offline holds the site's service worker. It is not among the static files, since it must lie at the site's root.
package offline

import _ "embed" // for Script

// Name is its file.
const Name = "service-worker.js"

// Script is the same for every build. It learns of a build from the site's manifest.
//
//go:embed service-worker.js
var Script []byte
