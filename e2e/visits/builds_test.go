package visits

import (
	"bytes"
	"encoding/json"
	"io/fs"
	"maps"
	"slices"
	"strings"
	"sync"
	"testing"
	"testing/fstest"

	"gradlab/e2e/browser"
	"gradlab/internal/site/manifest"
	"gradlab/internal/testkit"
)

// lightBuild is the site as another build, which is named by a digit. It is quick to save, since its two larger programs
// are stand-ins. Of its programs, only the painter differs from another such build's.
func lightBuild(t *testing.T, digit string) fstest.MapFS {
	t.Helper()
	site, files := browser.SiteFiles(t), fstest.MapFS{}
	listed := testkit.Must(manifest.Read(site))(t)
	next := manifest.Manifest{Build: buildNamed(digit), Static: listed.Static, Hashes: map[string][]string{}}
	for _, name := range listed.Files {
		var content []byte
		switch {
		case strings.HasSuffix(name, "painter.wasm.gz"):
			content = []byte("painter " + digit)
		case strings.HasSuffix(name, "keeper.wasm.gz"):
			content = []byte("keeper")
		default:
			content = bytes.ReplaceAll(testkit.Must(fs.ReadFile(site, name))(t), []byte(listed.Build), []byte(next.Build))
		}
		renamed := strings.Replace(name, listed.Build, next.Build, 1)
		files[renamed] = &fstest.MapFile{Data: content}
		if listed.Hashes[name] != nil {
			next.Hashes[renamed] = manifest.HashesOf(content)
		}
	}
	files[manifest.Name] = &fstest.MapFile{Data: testkit.Must(json.Marshal(next))(t)}
	return files
}

func buildNamed(digit string) string { return strings.Repeat(digit, 12) }

// changed returns a copy of some files, with one of them replaced or added.
func changed(files fstest.MapFS, name string, content []byte) fstest.MapFS {
	files = maps.Clone(files)
	files[name] = &fstest.MapFile{Data: content}
	return files
}

// counted notes each file that a host reads.
type counted struct {
	fs.FS
	mu   sync.Mutex
	read []string
}

func (c *counted) Open(name string) (fs.File, error) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.read = append(c.read, name)
	return c.FS.Open(name)
}

// expectRead checks the last parts of the names that have been read with some ending, in their alphabet's order.
func (c *counted) expectRead(t *testing.T, ending string, want ...string) {
	t.Helper()
	c.mu.Lock()
	defer c.mu.Unlock()
	var got []string
	for _, name := range c.read {
		if strings.HasSuffix(name, ending) {
			got = append(got, name[strings.LastIndex(name, "/")+1:])
		}
	}
	if slices.Sort(got); !slices.Equal(got, want) {
		t.Errorf("of the files that end in %s, the host was asked for %v, want %v", ending, got, want)
	}
}
