package watch

import (
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"gradlab/internal/datasets/chains"
)

// mostFiles are followed. The others are counted.
const mostFiles = 512

// list returns the files that the paths name now, in the order in which a shell would give them.
func list(paths []string) (found []string) {
	for _, path := range paths {
		matches := []string{path}
		if _, err := os.Stat(path); err != nil {
			matches, _ = filepath.Glob(path) // a name that is no pattern may still come to exist
		}
		for _, match := range matches {
			entries, err := os.ReadDir(match)
			if err != nil {
				found = append(found, match)
			}
			for _, entry := range entries {
				if !entry.IsDir() && !strings.HasPrefix(entry.Name(), ".") {
					found = append(found, filepath.Join(match, entry.Name()))
				}
			}
		}
	}
	// A shell may have made a path of every file in a folder. But one that is given alone is surely meant.
	return slices.DeleteFunc(found, func(path string) bool { return isStray(path) && !slices.Equal(paths, []string{path}) })
}

// isStray knows by its name what lies beside a sampler's draws: code, settings, pictures, messages and files in the making.
func isStray(path string) bool {
	const extensions = ".json .yaml .yml .toml .stan .hpp .cpp .o .d .exe .py .ipynb .r .rds .rdata .jl .sh .md .html .pdf .png .svg .npz .npy .pkl " +
		".tmp .part .swp .bak .lock .err .covmat .progress .checkpoint "
	name := strings.ToLower(filepath.Base(path))
	extension := filepath.Ext(name)
	return (extension != "" && strings.Contains(extensions, extension+" ")) || strings.HasSuffix(name, "~") ||
		(extension != ".csv" && (strings.Contains(name, "stdout") || strings.Contains(name, "stderr")))
}

// filesAt returns a file for each path that leads to one, and keeps those that are known.
func (w *Watcher) filesAt(paths []string) (files []*file, unlisted int) {
	known := map[string]*file{}
	for _, f := range w.files {
		known[f.path] = f
	}
	for i, path := range paths {
		if len(files) == mostFiles {
			return files, len(paths) - i
		}
		info, err := os.Stat(path)
		if err != nil || info.IsDir() || slices.ContainsFunc(files, func(f *file) bool { return isSameFile(f.latest, info) }) {
			continue
		}
		f := known[path]
		if f == nil {
			f = &file{path: path, draws: chains.NewGrowing(path)}
		}
		f.latest, files = info, append(files, f)
	}
	return files, 0
}

// isSameFile compares the cheap things first, since on Windows os.SameFile opens both.
func isSameFile(a, b fs.FileInfo) bool {
	return a.Size() == b.Size() && a.ModTime().Equal(b.ModTime()) && os.SameFile(a, b)
}
