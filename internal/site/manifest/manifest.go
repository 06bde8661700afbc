// Package manifest is the list that a site has of its own files.
package manifest

import (
	"bytes"
	"compress/gzip"
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"io"
	"io/fs"
)

// Name is its file, at the site's root.
const Name = "site.json"

// Manifest describes one build of the site.
type Manifest struct {
	// Build names the folder of its programs, and Static is the static.Prefix of the scripts that they were made for.
	Build  string `json:"build"`
	Static string `json:"static"`
	// Files are paths from the site's root.
	Files []string `json:"files"`
	// Hashes are those of the files that a browser saves for offline use, as HashesOf gives them.
	Hashes map[string][]string `json:"hashes,omitempty"`
}

// HashesOf returns the start of a file's SHA-256. A packed file has a second, since some hosts have the browser unpack it.
func HashesOf(content []byte) []string {
	hashes := []string{fmt.Sprintf("%.12x", sha256.Sum256(content))}
	if unpacked, err := gzip.NewReader(bytes.NewReader(content)); err == nil {
		digest := sha256.New()
		if _, err := io.Copy(digest, unpacked); err == nil {
			hashes = append(hashes, fmt.Sprintf("%.12x", digest.Sum(nil)))
		}
	}
	return hashes
}

// Read returns that of a site.
func Read(site fs.FS) (Manifest, error) {
	var m Manifest
	content, err := fs.ReadFile(site, Name)
	if err != nil {
		return m, err
	}
	if err := json.Unmarshal(content, &m); err != nil || m.Build == "" {
		return m, fmt.Errorf("%s is not that of a gradlab site", Name)
	}
	return m, nil
}
