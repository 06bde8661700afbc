package main

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"strings"
	"testing/fstest"
	"time"

	"gradlab/internal/licences"
)

// programs leave out cmd/site, which works only among the sources.
var programs = []string{"./cmd/gradlab", "./cmd/web"}

// archive returns a platform's file, which unpacks into the current folder.
func (p platform) archive(version string, site map[string][]byte) (name string, content []byte, err error) {
	files, err := p.contents(version, site)
	if err != nil {
		return "", nil, err
	}
	var packed bytes.Buffer
	name = fmt.Sprintf("gradlab_%s_%s_%s", version, p.system, p.arch)
	if p.system == "windows" {
		w := zip.NewWriter(&packed)
		err = errors.Join(w.AddFS(files), w.Close())
		return name + ".zip", packed.Bytes(), err
	}
	compressor := gzip.NewWriter(&packed)
	w := tar.NewWriter(compressor)
	err = errors.Join(w.AddFS(files), w.Close(), compressor.Close())
	return name + ".tar.gz", packed.Bytes(), err
}

// contents are held in memory, so that their modes do not depend on the machine that builds them.
func (p platform) contents(version string, site map[string][]byte) (fs.FS, error) {
	built, err := os.MkdirTemp("", "gradlab-dist")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(built) //nolint:errcheck // it is temporary
	build := []string{"build", "-trimpath", "-ldflags", "-s -w -X gradlab/internal/cli.release=" + version, "-o", built}
	if _, err := p.goTool(append(build, programs...)...); err != nil {
		return nil, err
	}
	notices, err := licences.OfOthers(p.goTool, programs...)
	if err != nil {
		return nil, err
	}
	notices = append(notices, "\n==== the site ====\n\nsite/licences.txt has the licences of all that is in that folder.\n"...)

	now := time.Now()
	files := fstest.MapFS{"THIRD_PARTY_LICENSES.txt": {Data: notices, Mode: 0o644, ModTime: now}, "docs": {Mode: fs.ModeDir | 0o755, ModTime: now}}
	for _, pattern := range []string{filepath.Join(built, "*"), "README.md", "LICENSE", "CITATION.cff", "docs/*.md", "docs/pictures/*", "docs/*.yaml"} {
		paths, _ := filepath.Glob(pattern) // the patterns are valid
		if paths == nil {
			return nil, fmt.Errorf("%s is missing", pattern)
		}
		for _, name := range paths {
			file := &fstest.MapFile{Mode: 0o644, ModTime: now}
			if file.Data, err = os.ReadFile(name); err != nil {
				return nil, err
			}
			if strings.HasPrefix(name, built) {
				name, file.Mode = filepath.Base(name), 0o755
			}
			files[filepath.ToSlash(name)] = file
		}
	}
	for name, content := range site {
		files[name] = &fstest.MapFile{Data: content, Mode: 0o644, ModTime: now}
		for folder := path.Dir(name); folder != "."; folder = path.Dir(folder) {
			files[folder] = &fstest.MapFile{Mode: fs.ModeDir | 0o755, ModTime: now} // or it could not be written to
		}
	}
	return files, nil
}
