package main

import (
	"fmt"
	"io/fs"
	"os"
	"os/exec"

	"gradlab/internal/site/manifest"
	"gradlab/web/static"
)

// siteFiles returns the site in a folder, by the paths that it has in an archive. With no folder, it writes one.
func siteFiles(dir string) (map[string][]byte, error) {
	if dir == "" {
		var err error
		if dir, err = os.MkdirTemp("", "gradlab-dist"); err != nil {
			return nil, err
		}
		defer os.RemoveAll(dir) //nolint:errcheck // it is temporary
		if said, err := exec.Command("go", "run", "./cmd/site", "--out", dir).CombinedOutput(); err != nil {
			return nil, fmt.Errorf("%w: %s", err, said)
		}
	}
	site := os.DirFS(dir)
	listed, err := manifest.Read(site)
	if err != nil {
		return nil, err
	}
	if listed.Static != static.Prefix() {
		return nil, fmt.Errorf("%s was written from other sources", dir)
	}
	files := map[string][]byte{}
	for _, name := range append(listed.Files, manifest.Name) {
		if files["site/"+name], err = fs.ReadFile(site, name); err != nil {
			return nil, err
		}
	}
	return files, nil
}
