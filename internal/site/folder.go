package site

import (
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path"
	"slices"
	"strings"

	"gradlab/internal/site/manifest"
	"gradlab/web/offline"
	"gradlab/web/static"
)

// checkFolder refuses one whose files might be overwritten. Hidden files and CNAME belong to its host.
func checkFolder(dir string) error {
	if _, err := manifest.Read(os.DirFS(dir)); err == nil {
		return nil
	}
	entries, err := os.ReadDir(dir)
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	for _, entry := range entries {
		if name := entry.Name(); !strings.HasPrefix(name, ".") && name != "CNAME" {
			return fmt.Errorf("%s has files that are not a gradlab site's, such as %s; choose a new or an empty folder", dir, name)
		}
	}
	return err
}

// replace writes a site, and then removes what only the earlier one had. Other files in the folder stay.
func replace(dir, build string, all files) error {
	if err := os.MkdirAll(dir, 0o755); err != nil {
		return err
	}
	root, err := os.OpenRoot(dir)
	if err != nil {
		return err
	}
	defer func() { _ = root.Close() }()    // it holds nothing unwritten
	earlier, _ := manifest.Read(root.FS()) // there may be none
	names := slices.Sorted(maps.Keys(all))
	stale := slices.DeleteFunc(earlier.Files, func(name string) bool { return slices.Contains(names, name) })
	hashes := offlineHashes(all)

	// Until all is done the list has both sites' files, so that a second try can clear up after a first that failed.
	if err := writeManifest(root, build, slices.Concat(names, stale), hashes); err != nil {
		return err
	}
	for _, name := range names {
		if err := root.MkdirAll(path.Dir(name), 0o755); err != nil {
			return err
		}
		if err := root.WriteFile(name, all[name], 0o644); err != nil {
			return err
		}
	}
	for _, name := range stale {
		if err := root.Remove(name); err != nil && !errors.Is(err, fs.ErrNotExist) {
			return err
		}
		for folder := path.Dir(name); folder != "." && root.Remove(folder) == nil; { // only an empty one can be removed
			folder = path.Dir(folder)
		}
	}
	return writeManifest(root, build, names, hashes)
}

func writeManifest(root *os.Root, build string, names []string, hashes map[string][]string) error {
	content, _ := json.Marshal(manifest.Manifest{Build: build, Static: static.Prefix(), Files: names, Hashes: hashes}) // strings cannot fail
	return root.WriteFile(manifest.Name, content, 0o644)
}

// offlineHashes leave out what no page asks for, since a host may refuse to serve it.
func offlineHashes(all files) map[string][]string {
	hashes := map[string][]string{}
	for name, content := range all {
		if base := path.Base(name); !strings.HasPrefix(base, ".") && base != "LICENSE" && name != offline.Name {
			hashes[name] = manifest.HashesOf(content)
		}
	}
	return hashes
}
