package files

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"gradlab/internal/engine"
	"gradlab/internal/phrase"
)

// Path reads the entry at a path: a JSON file, a folder of CmdStan's output, or a file of draws.
func (r Reader) Path(path string) (*Entry, error) {
	if isJSON(path) {
		return r.readDescribed(onDisk(path), func(listed string) ([]File, []string, error) {
			if listed = filepath.FromSlash(listed); !filepath.IsAbs(listed) {
				listed = filepath.Join(filepath.Dir(path), listed)
			}
			return filesAt(listed)
		})
	}
	files, notes, err := filesAt(path)
	if err != nil {
		return nil, err
	}
	e, err := r.readDraws(files)
	if err != nil {
		return nil, err
	}
	if e.Name, e.Notes = stem(path), append(notes, e.Notes...); files[0].Name != path {
		folder, _ := filepath.Abs(path) // it names "." too, and a label does not depend on it
		e.Name = filepath.Base(folder)
	}
	return e, nil
}

func onDisk(path string) File {
	return File{path, func() (io.ReadCloser, error) { return os.Open(path) }}
}

// filesAt returns a file, or the chains in a folder of CmdStan's.
func filesAt(path string) (files []File, notes []string, err error) {
	info, err := os.Stat(path)
	switch {
	case errors.Is(err, os.ErrNotExist):
		return nil, nil, fmt.Errorf("there is no file or folder %s", path)
	case err != nil:
		return nil, nil, err
	case !info.IsDir():
		return []File{onDisk(path)}, nil, nil
	}
	entries, err := os.ReadDir(path)
	if err != nil {
		return nil, nil, err
	}
	for _, entry := range entries {
		if !entry.IsDir() {
			files = append(files, onDisk(filepath.Join(path, entry.Name())))
		}
	}
	if files, notes, err = cmdStanChains(files); err != nil {
		return nil, nil, fmt.Errorf("%s: %w", path, err)
	}
	return files, notes, nil
}

// Files reads the one entry of files that came together, as in an upload: a JSON file with those that it lists, all
// that is in a folder of CmdStan's, or draws alone. It reads nothing else, whatever paths the JSON file has.
func (r Reader) Files(files []File) (*Entry, error) {
	if len(files) == 0 {
		return nil, errors.New("there is no file of draws")
	}
	descriptions := slices.DeleteFunc(slices.Clone(files), func(f File) bool { return !isDescription(f) })
	if len(descriptions) > 1 {
		return nil, fmt.Errorf("%.80q and %.80q each describe an entry; give one entry's files at a time", descriptions[0].Name, descriptions[1].Name)
	}
	var notes []string
	program := engine.OutsideName
	if len(descriptions) == 0 {
		chosen, said, err := cmdStanChains(files)
		switch {
		case err == nil:
			files, notes, program = chosen, said, "stan"
		case !errors.Is(err, errNoCmdStan):
			return nil, fmt.Errorf("the upload: %w", err)
		default: // a JSON file beside other draws is meant for a description, so its mistakes are told
			descriptions = slices.DeleteFunc(slices.Clone(files), func(f File) bool { return !isJSON(f.Name) })
		}
	}
	if len(descriptions) > 0 {
		return r.readDescribed(descriptions[0], func(listed string) ([]File, []string, error) { return among(files, listed) })
	}
	e, err := r.readDraws(files)
	if err != nil {
		return nil, err
	}
	e.Name, e.Notes = stem(files[0].Name), append(notes, e.Notes...)
	if len(files) > 1 {
		e.Name = strings.TrimRight(e.Name, "0123456789-_. ")
	}
	// A verdict would read "the draws of draws".
	if slices.Contains([]string{"draws", "samples", "chain", "chains", "output", "model"}, strings.ToLower(e.Name)) {
		e.Name = program
	}
	return e, nil
}

// isDescription tells an entry's JSON file from CmdStan's data, settings and metrics.
func isDescription(file File) bool {
	if !isJSON(file.Name) {
		return false
	}
	fields, err := readFields(file)
	return err == nil && fields["files"] != nil
}

// among finds a listed file by its name alone, since an upload has no folders.
func among(files []File, listed string) ([]File, []string, error) {
	found := slices.DeleteFunc(slices.Clone(files), func(f File) bool { return base(f.Name) != base(listed) })
	if len(found) != 1 {
		return nil, nil, fmt.Errorf("it lists %.80q, and came with %s of that name", listed, phrase.Counted(len(found), "file"))
	}
	return found, nil, nil
}

func isJSON(name string) bool { return strings.EqualFold(filepath.Ext(name), ".json") }

// base takes any system's paths.
func base(name string) string { return name[strings.LastIndexAny(name, `/\`)+1:] }

func stem(name string) string {
	name = strings.TrimSuffix(base(name), ".gz")
	return strings.TrimSuffix(name, filepath.Ext(name))
}
