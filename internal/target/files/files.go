// Package files writes a target for other programs: arrays for NumPy, a program for Stan, and values to test against.
package files

import (
	"archive/zip"
	"bufio"
	"cmp"
	"compress/flate"
	"io"
	"time"

	"gradlab/internal/engine/model"
	"gradlab/internal/linalg"
	"gradlab/internal/target"
)

// File is one of a target's files.
type File struct {
	Name string
	// Write gives the same bytes each time.
	Write func(io.Writer) error
}

// Names lists the files that a target may have. One whose likelihood is a script has only the first two.
var Names = []string{"target.npz", "target.json", "model.stan", "data.json"}

// NamesFor lists those that a target with this likelihood has.
func NamesFor(family model.Family) []string {
	if family.IsScript() {
		return Names[:2]
	}
	return Names
}

// NoStan says why some are missing.
const NoStan = "There is no model.stan, since the likelihood is a script. Its source is in target.json."

// export is a target in the form that it leaves in.
type export struct {
	*target.Target
	// grid is nil unless the basis is a grid's.
	grid   *model.GridFactors
	offset []float64
	yield  linalg.Yield
}

// List returns a target's files, in the order of Names. They are computed as they are written, a row at a time.
func List(t *target.Target, yield linalg.Yield) (files []File) {
	e := &export{Target: t, grid: t.Model.Prior.GridFactors(), offset: offsets(t.Model), yield: yield}
	writers := []func(*bufio.Writer) error{e.writeNPZ, e.writeJSON, e.writeStan, e.writeStanData}
	for i, name := range NamesFor(t.Model.Family) {
		files = append(files, File{name, func(w io.Writer) error {
			out := bufio.NewWriterSize(w, 64<<10)
			return cmp.Or(writers[i](out), out.Flush())
		}})
	}
	return files
}

// WriteZip writes all of a target's files as one.
func WriteZip(w io.Writer, t *target.Target, yield linalg.Yield) error {
	archive := zip.NewWriter(w)
	// Eigenvectors have no repeats to look for, and their digits shrink just as well without the search.
	archive.RegisterCompressor(zip.Deflate, func(w io.Writer) (io.WriteCloser, error) { return flate.NewWriter(w, flate.HuffmanOnly) })
	for _, file := range List(t, yield) {
		member, err := archive.CreateHeader(header(file.Name, zip.Deflate))
		if err != nil {
			return err
		}
		if err := file.Write(member); err != nil {
			return err
		}
	}
	return archive.Close()
}

// header has a zip's earliest date, so that the bytes do not depend on the clock.
func header(name string, method uint16) *zip.FileHeader {
	return &zip.FileHeader{Name: name, Method: method, Modified: time.Date(1980, 1, 1, 0, 0, 0, 0, time.UTC)}
}
