// Package manifest is the list that a site has of its own files.
package manifest

import (
	"encoding/json"
	"fmt"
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
