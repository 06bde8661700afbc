// Package static holds the files that pages load.
package static

import (
	"bytes"
	"crypto/sha256"
	"embed"
	"fmt"
	"io/fs"
	"runtime"
	"sync"
)

// Files are served under Prefix.
//
//go:embed css js vendor icon.svg
var Files embed.FS

// Prefix holds a hash of all the files, so that a browser can keep them for good and never ask again.
func Prefix() string {
	if runtime.GOOS == "js" { // the site's programs are linked with it, and so carry none of the files
		return prefix
	}
	hashing.Do(func() {
		digest := sha256.New()
		// Embedded files cannot fail to be read.
		_ = fs.WalkDir(Files, ".", func(path string, _ fs.DirEntry, _ error) error {
			content, _ := Files.ReadFile(path)
			digest.Write(content)
			return nil
		})
		prefix = fmt.Sprintf("/static/%.6x/", digest.Sum(nil))
	})
	return prefix
}

var (
	hashing sync.Once
	prefix  string
)

// Path is that of a file, from the root of the site.
func Path(name string) string { return Prefix() + name }

// StylesName is the file that Styles is served as.
const StylesName = "styles.css"

// Styles has all the style sheets in their order, since a request for each would delay the first picture.
func Styles() (joined []byte) {
	for _, sheet := range []string{
		"vendor/uplot/uPlot.min", "vendor/temml/Temml-Local", "css/base", "css/form", "css/run", "css/ranking",
		"css/stage", "css/desk", "css/curve", "css/strip", "css/playground", "css/editor", "css/check", "css/write",
		"css/projector", "css/common", "css/sweep", "css/data", "css/draws", "css/watch", "css/history", "css/class",
		"css/course", "css/prose", "css/demo", "css/homework", "css/challenge", "css/scripts", "css/paper", "css/terms", "css/embed", "css/embedded", "css/embedded-stage", "css/print", "css/support", "css/site", "css/offline",
	} {
		content, _ := Files.ReadFile(sheet + ".css") // it is embedded
		// Temml's font lies beside its own sheet.
		joined = append(joined, bytes.ReplaceAll(content, []byte("url('Temml"), []byte("url('vendor/temml/Temml"))...)
	}
	return joined
}
