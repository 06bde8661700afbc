// Package xlsx reads the cells of an Office Open XML workbook (ECMA-376), each with its stored value and its type.
// The usual library streams only text, with neither a cell's type nor its format, and otherwise holds a whole sheet as a tree.
package xlsx

import (
	"archive/zip"
	"bytes"
	"errors"
	"io"
	"path"
	"strings"

	"gradlab/internal/turn"
)

// What a file is refused for.
var (
	ErrDamaged  = errors.New("this zip file is not an XLSX workbook, or is damaged")
	ErrTooLarge = errors.New("the workbook is too large once unpacked")
)

// Sheet is a worksheet's entry in its workbook.
type Sheet struct {
	Name   string
	Hidden bool
	Tables []Table
	// UnreadTables counts those that are damaged, or too many.
	UnreadTables int
	part         *zip.File
}

// Book is an open workbook.
type Book struct {
	// Sheets are in the order of their tabs. Charts are left out.
	Sheets []Sheet

	budget turn.Budget
	// parts are keyed by their names in lower case, since a package's names ignore case.
	parts    map[string]*zip.File
	texts    []string
	styles   []Kind
	from1904 bool
	// neverComputed is set by programs that write formulas and leave a spreadsheet to compute them.
	neverComputed bool
}

// Open reads what the sheets share. The workbook's XML may unpack to at most so many bytes; its pictures do not count.
func Open(content []byte, mostBytes int, budget turn.Budget) (*Book, error) {
	archive, err := zip.NewReader(bytes.NewReader(content), int64(len(content)))
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) { // nothing is unpacked to disk
		return nil, ErrDamaged
	}
	b := &Book{budget: budget, parts: map[string]*zip.File{}}
	unpacked, most := uint64(0), uint64(mostBytes)
	for _, entry := range archive.File {
		name := partName(entry.Name)
		if extension := path.Ext(name); extension != ".xml" && extension != ".rels" {
			continue
		}
		// archive/zip refuses an entry that is larger than it claims.
		unpacked += min(entry.UncompressedSize64, most+1)
		if unpacked > most {
			return nil, ErrTooLarge
		}
		b.parts[name] = entry
	}
	const growth = 4 // a part, the parser's buffer for its longest text, and the texts that are kept
	budget.Take(growth * int(unpacked))
	if err := b.readWorkbook(); err != nil {
		return nil, otherFormat(archive, err)
	}
	return b, nil
}

func partName(name string) string {
	return strings.ToLower(strings.TrimPrefix(strings.ReplaceAll(name, `\`, "/"), "/"))
}

// otherFormat names the zip files that are taken for workbooks.
func otherFormat(archive *zip.Reader, otherwise error) error {
	for _, entry := range archive.File {
		switch name := partName(entry.Name); {
		case name == "content.xml":
			return errors.New("this is an OpenDocument file; save it as XLSX or CSV")
		case name == "xl/workbook.bin":
			return errors.New("this is a binary Excel workbook; save it as XLSX or CSV")
		case path.Ext(name) == ".iwa":
			return errors.New("this is a Numbers file; export it as XLSX or CSV")
		case path.Ext(name) == ".csv":
			return errors.New("this is a zip file with CSV files in it; unpack it first")
		}
	}
	return otherwise
}

// unpack returns up to so many bytes of a part. A whole part is held to its checksum.
func unpack(part *zip.File, most int) ([]byte, error) {
	if part == nil {
		return nil, ErrDamaged
	}
	file, err := part.Open()
	if err != nil {
		return nil, ErrDamaged
	}
	defer file.Close()
	content := make([]byte, min(part.UncompressedSize64, uint64(most)))
	if _, err := io.ReadFull(file, content); err != nil {
		return nil, ErrDamaged
	}
	if uint64(len(content)) == part.UncompressedSize64 {
		if _, err := io.Copy(io.Discard, file); err != nil {
			return nil, ErrDamaged
		}
	}
	return content, nil
}
