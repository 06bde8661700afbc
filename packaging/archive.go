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
	"path/filepath"
	"strings"
	"testing/fstest"
	"time"
)

// archive returns a platform's file, which unpacks into the current folder.
func (p platform) archive(version string) (name string, content []byte, err error) {
	files, err := p.contents(version)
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
func (p platform) contents(version string) (fs.FS, error) {
	built, err := os.MkdirTemp("", "gradlab-dist")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(built) //nolint:errcheck // it is temporary
	if _, err := p.goTool("build", "-trimpath", "-ldflags", "-s -w -X gradlab/internal/cli.release="+version, "-o", built, "./cmd/..."); err != nil {
		return nil, err
	}
	notices, err := p.notices()
	if err != nil {
		return nil, err
	}

	now := time.Now()
	files := fstest.MapFS{"THIRD_PARTY_LICENSES.txt": {Data: notices, Mode: 0o644, ModTime: now}, "docs": {Mode: fs.ModeDir | 0o755, ModTime: now}}
	for _, pattern := range []string{filepath.Join(built, "*"), "README.md", "LICENSE", "CITATION.cff", "docs/*.md", "docs/pictures/*", "docs/*.yaml"} {
		paths, _ := filepath.Glob(pattern) // the patterns are valid
		if paths == nil {
			return nil, fmt.Errorf("%s is missing", pattern)
		}
		for _, path := range paths {
			file := &fstest.MapFile{Mode: 0o644, ModTime: now}
			if file.Data, err = os.ReadFile(path); err != nil {
				return nil, err
			}
			if strings.HasPrefix(path, built) {
				path, file.Mode = filepath.Base(path), 0o755
			}
			files[filepath.ToSlash(path)] = file
		}
	}
	return files, nil
}
