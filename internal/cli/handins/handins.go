// Package handins finds students' files of answers among the files, folders and zips that a teacher names.
package handins

import (
	"archive/zip"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"gradlab/internal/teach/homework"
)

// Found is in the order of the arguments, and within one, of the names. Its names are safe to print.
type Found struct {
	Rows []homework.Row
	// PassedOver are what else a course system packs with them.
	PassedOver []string
	// Sources are the paths that Rows came from.
	Sources []string
	seen    map[string]bool
}

// Gather fails only for a path that is not there. A file that cannot be read has a Row that says so.
func Gather(paths []string) (*Found, error) {
	f := &Found{seen: map[string]bool{}}
	for _, path := range paths {
		info, err := os.Stat(path)
		switch {
		case err != nil:
			return nil, errors.New(printable(path) + ": " + withoutPath(err).Error())
		case info.IsDir():
			f.addFolder(path)
		default:
			f.addFile(path, true)
		}
	}
	return f, nil
}

// addFolder follows no link to a folder, which could lead round for ever.
func (f *Found) addFolder(folder string) {
	entries, err := os.ReadDir(folder)
	if err != nil {
		f.addDamaged(folder, err)
	}
	for _, entry := range entries {
		path := filepath.Join(folder, entry.Name())
		switch info, err := os.Stat(path); {
		case isLitter(entry.Name()):
		case err != nil:
			f.addDamaged(path, err)
		case entry.IsDir():
			f.addFolder(path)
		case info.Mode().IsRegular():
			f.addFile(path, false)
		default:
			f.PassedOver = append(f.PassedOver, printable(path))
		}
	}
}

func (f *Found) addFile(path string, named bool) {
	if whole, err := filepath.Abs(path); err == nil {
		if f.seen[whole] {
			return
		}
		f.seen[whole] = true
	}
	before := len(f.Rows)
	if hasExtension(path, ".zip") {
		f.addZip(path)
	} else {
		f.add(path, named, func() (io.ReadCloser, error) { return os.Open(path) })
	}
	if len(f.Rows) > before {
		f.Sources = append(f.Sources, path)
	}
}

// addZip unpacks nothing to disk, and opens no zip within it.
func (f *Found) addZip(path string) {
	archive, err := zip.OpenReader(path)
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) {
		f.addDamaged(path, errors.New("it cannot be opened as a zip"))
		return
	}
	defer func() { _ = archive.Close() }() // it was only read
	slices.SortStableFunc(archive.File, func(a, b *zip.File) int { return strings.Compare(a.Name, b.Name) })
	for _, file := range archive.File {
		if !file.FileInfo().IsDir() && !slices.ContainsFunc(strings.Split(file.Name, "/"), isLitter) {
			f.add(path+"/"+file.Name, false, file.Open)
		}
	}
}

// add goes by what a file holds, since course systems rename files. One that is named, or ends in .json, is never passed over.
func (f *Found) add(name string, named bool, open func() (io.ReadCloser, error)) {
	file, err := open()
	if err != nil {
		f.addDamaged(name, err)
		return
	}
	defer file.Close()
	switch handIn, err := homework.ReadHandIn(file); {
	case err == nil:
		f.Rows = append(f.Rows, homework.Row{File: printable(name), HandIn: handIn})
	case errors.Is(err, homework.ErrOtherFile) && !named && !hasExtension(name, ".json"):
		f.PassedOver = append(f.PassedOver, printable(name))
	default:
		f.addDamaged(name, err)
	}
}

func (f *Found) addDamaged(name string, err error) {
	f.Rows = append(f.Rows, homework.Row{File: printable(name), Damage: withoutPath(err)})
}

func isLitter(name string) bool {
	return name == "__MACOSX" || name == ".DS_Store" || name == ".git" || strings.HasPrefix(name, "._")
}

func hasExtension(path, extension string) bool {
	return strings.EqualFold(filepath.Ext(path), extension)
}

func withoutPath(err error) error {
	if failure, ok := errors.AsType[*fs.PathError](err); ok {
		return failure.Err
	}
	return err
}

// printable keeps a student's name for a file from sending codes to the teacher's terminal.
func printable(name string) string {
	return strings.Map(func(r rune) rune {
		if strconv.IsGraphic(r) {
			return r
		}
		return '?'
	}, name)
}
