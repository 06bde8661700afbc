package chains

import (
	"archive/zip"
	"bufio"
	"bytes"
	"compress/flate"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"path"
	"slices"
	"strings"

	"gradlab/internal/datasets/table"
)

// Add reads one file: text, text in gzip, a zip of such texts, or an XLSX workbook. Its error does not name the file.
func (r *Reader) Add(name string, file io.Reader) error {
	if isStanConfig(name) {
		return nil
	}
	buffered := bufio.NewReader(file)
	first, err := buffered.Peek(4)
	switch {
	case err != nil && !errors.Is(err, io.EOF):
		return err
	case bytes.HasPrefix(first, []byte("\x1f\x8b")):
		return orDamaged(r.addGzip(name, buffered))
	case bytes.Equal(first, []byte("PK\x03\x04")):
		return r.addZip(name, buffered)
	case bytes.Equal(first, []byte("\x89HDF")) || bytes.Equal(first, []byte("CDF\x01")) || bytes.Equal(first, []byte("CDF\x02")):
		return errors.New("this is a NetCDF or HDF5 file; save the draws as CSV, as with ArviZ's to_dataframe().to_csv()")
	}
	return r.addText(name, buffered)
}

var errDamaged = errors.New("this compressed file is damaged or cut short")

// orDamaged gives a plain cause for the errors of unpacking.
func orDamaged(err error) error {
	_, corrupt := errors.AsType[flate.CorruptInputError](err)
	if corrupt || errors.Is(err, io.ErrUnexpectedEOF) || errors.Is(err, gzip.ErrChecksum) || errors.Is(err, zip.ErrChecksum) {
		return errDamaged
	}
	return err
}

func (r *Reader) addText(name string, text io.Reader) error {
	tail := &tailReader{Reader: text}
	stream, err := r.openText(tail)
	if err != nil {
		return err
	}
	s := newSheet(name, stream.Names, r.Budget)
	s.hasHeader, s.shifted, s.numbers = stream.HasHeader, stream.Shifted, stream.Numbers
	var last table.Row
	var rowsBefore int
	for err == nil {
		var row table.Row
		if row, err = stream.Next(); errors.Is(err, io.EOF) {
			err = nil
			break
		}
		if last, rowsBefore = row, len(s.lines); err == nil {
			err = s.add(row)
		}
	}
	// Stan ends every line. Other programs need not end their last, so it is kept if it seems whole.
	seemsCut := err != nil || (last.Cells != nil && (s.isFromStan() || tail.last == ',' || tail.last == '-'))
	switch isCut := seemsCut && last.Line > 0 && endsInHalfLine(stream, tail); {
	case isCut && r.Unfinished:
		s.truncate(rowsBefore)
		s.note("Left out the last line, which is unfinished.")
	case isCut && err != nil:
		return fmt.Errorf("%w. That line is the last, and has no end: if the file is still being written, use gradlab watch", err)
	case err != nil:
		return err
	}
	return r.keep(s, stream.Notes())
}

func (r *Reader) keep(s *sheet, notes []string) error {
	s.notes = slices.Concat(notes, s.notes)
	if err := s.dropWarmUp(); err != nil {
		return err
	}
	if len(s.lines) == 0 {
		return table.ErrNoRows
	}
	s.needs = r.Needs
	r.sheets = append(r.sheets, s)
	return nil
}

func (r *Reader) addGzip(name string, file io.Reader) error {
	text, err := gzip.NewReader(file)
	if err != nil {
		return errDamaged
	}
	return r.addText(name, text)
}

func (r *Reader) addZip(name string, file io.Reader) error {
	content, err := r.readAll(file)
	if err != nil {
		return err
	}
	r.Budget.Take(8 * min(len(content), 4<<20)) // for its directory
	archive, err := zip.NewReader(bytes.NewReader(content), int64(len(content)))
	if err != nil {
		return errDamaged
	}
	if slices.ContainsFunc(archive.File, func(entry *zip.File) bool { return entry.Name == "[Content_Types].xml" }) {
		return r.addWorkbook(name, content)
	}
	entries := slices.DeleteFunc(archive.File, isPacking)
	if len(entries) == 0 {
		return errors.New("this zip file holds no draws")
	}
	if err := r.checkUnpacked(entries); err != nil {
		return err
	}
	before := len(r.sheets)
	for _, entry := range entries {
		if err := r.addEntry(entry); err != nil {
			return fmt.Errorf("%.80q: %w", entry.Name, orDamaged(err))
		}
	}
	return checkOneSampler(r.sheets[before:])
}

// isPacking knows folders, the hidden files that macOS adds to an archive, and what lies beside draws: settings, data, programs and CmdStan's log.
func isPacking(entry *zip.File) bool {
	return strings.HasPrefix(path.Base(entry.Name), ".") ||
		slices.ContainsFunc([]string{"/", ".json", ".py", ".stan", "stdout.txt"}, func(end string) bool { return strings.HasSuffix(entry.Name, end) })
}

// isStanConfig knows the file of settings that CmdStan, and gradlab, write beside a chain.
func isStanConfig(name string) bool { return strings.HasSuffix(name, "_config.json") }

func (r *Reader) addEntry(entry *zip.File) error {
	text, err := entry.Open()
	if err != nil {
		return err
	}
	defer text.Close()
	return r.addText(entry.Name, text)
}

// addWorkbook reads a sheet as a table, within a table's limits.
func (r *Reader) addWorkbook(name string, content []byte) error {
	t, err := table.ReadWithin(r.Budget, content, table.Options{})
	if err != nil {
		return err
	}
	names, cells := make([]string, len(t.Columns)), make([]string, len(t.Columns))
	for c, column := range t.Columns {
		if !column.RowNames {
			names[c] = column.Name
		}
	}
	s := newSheet(name, names, r.Budget)
	s.hasHeader = t.HasHeader
	for i, line := range t.Rows {
		for c, column := range t.Columns {
			cells[c] = column.Cells[i]
		}
		if err := s.add(table.Row{Line: line, Cells: cells}); err != nil {
			return err
		}
	}
	return r.keep(s, t.Notes)
}
