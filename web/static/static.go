// Package static holds the files that pages load.
package static

import "embed"

// Files are served under /static.
//
//go:embed css js vendor icon.svg
var Files embed.FS
