// Package table reads a table as people really save one, and says how it read it.
package table

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"gradlab/internal/datasets/table/xlsx"
	"gradlab/internal/phrase"
	"gradlab/internal/turn"
)

// Limits on a file.
const (
	MaxBytes   = 50_000_000
	MaxRows    = 200_000
	MaxColumns = 2000
)

// The refusals that name them.
var (
	ErrTooLarge       = errors.New("the file is larger than the limit of 50 MB")
	errTooManyRows    = errors.New("the file has more than the limit of 200,000 rows")
	errTooManyColumns = errors.New("the file has more than the limit of 2,000 columns")
)

var errEmpty = errors.New("the file is empty")

// Options settle what a file leaves open. An empty one is detected.
type Options struct {
	// Header is "yes" or "no", Decimal "point" or "comma", and Dates "dmy" or "mdy", or "none" to keep 20240131 a number.
	Header, Decimal, Dates string
	// Text names columns to be read as categories, whatever they hold.
	Text []string
	// Sheet names the sheet of a workbook.
	Sheet string
}

func (o Options) check() error {
	return cmp.Or(
		checkOption("header", o.Header, "yes", "no"),
		checkOption("decimal", o.Decimal, "point", "comma"),
		checkOption("dates", o.Dates, "dmy", "mdy", "none"),
	)
}

func checkOption(name, value string, allowed ...string) error {
	if value != "" && !slices.Contains(allowed, value) {
		return fmt.Errorf("%s: takes %s, not %.40q", name, phrase.Or(allowed), value)
	}
	return nil
}

// Table is a file's columns.
type Table struct {
	Columns []*Column
	// Rows gives each row's number in the file, as an editor or a spreadsheet shows it.
	Rows      []int
	HasHeader bool
	// Sheets lists a workbook's sheets, with the parts of those that have several tables, and Sheet is the one that was read.
	Sheets []string
	Sheet  string
	// Notes say what was decided on the way.
	Notes []string
	// Budget is that of its reading, and of whatever is then made of it.
	Budget turn.Budget

	options Options
	sought  Sought
	// delimiter is 0 for a workbook, whose sheetColumns say where in the sheet each of a record's cells is.
	delimiter    byte
	sheetColumns []int
	merged       []xlsx.Range
	// declared is the workbook's own Table, where one is read.
	declared *xlsx.Table
}

func (t *Table) note(format string, args ...any) {
	t.Notes = append(t.Notes, fmt.Sprintf(format, args...))
}

// ForgetNotesOn withdraws what was said of a column's cells, once they have been read in another way.
func (t *Table) ForgetNotesOn(c *Column) {
	t.Notes = slices.DeleteFunc(t.Notes, func(note string) bool { return strings.HasPrefix(note, fmt.Sprintf("In %.60q, ", c.Name)) })
}

// record is one row of cells, before the header is found.
type record struct {
	row   int
	cells []string
	// kinds are those of a workbook's cells.
	kinds []xlsx.Kind
}

// Read takes CSV, TSV or space-separated text, or an XLSX workbook.
// Of a workbook's sheets it prefers one that has the wanted columns.
func Read(r io.Reader, o Options, wanted ...string) (*Table, error) {
	content, err := io.ReadAll(io.LimitReader(r, MaxBytes+1))
	if err != nil {
		return nil, err
	}
	return ReadWithin(turn.Budget{}, content, o, wanted...)
}

// A cell is held as text in its row and in its column, each time with its kind, and as up to two readings.
// A row has a number and its lists.
const bytesPerCell, bytesPerRow = 2*(16+1) + 2*8, 160

// ReadWithin is Read for a file's content, as work that is sized and can be cancelled.
func ReadWithin(budget turn.Budget, content []byte, o Options, wanted ...string) (*Table, error) {
	return Seek(budget, content, o, Sought{Columns: wanted})
}

// Sought is what is known of a table before it is read. It tells which sheet has it, and whether a line is one cell.
type Sought struct {
	Columns []string
	// For new rows, Response is the column that they should lack, and DataSheet the sheet that the data came from.
	Response, DataSheet string
}

// Seek is ReadWithin for a table of which more is known than its columns.
func Seek(budget turn.Budget, content []byte, o Options, sought Sought) (*Table, error) {
	t := &Table{Budget: budget, options: o, sought: sought}
	if err := t.read(content); err != nil {
		return nil, &Failure{Cause: err, Notes: t.Notes, Sheets: t.Sheets}
	}
	return t, nil
}

func (t *Table) read(content []byte) (err error) {
	if err := t.options.check(); err != nil {
		return err
	}
	var records []record
	switch {
	case len(content) > MaxBytes:
		return ErrTooLarge
	case bytes.HasPrefix(content, []byte("PK\x03\x04")):
		records, err = t.readWorkbook(content)
	case t.options.Sheet != "":
		return errors.New("sheet: only an XLSX workbook has sheets, and this file is not one")
	default:
		records, err = t.readText(content)
	}
	if err != nil {
		return err
	}
	if err := t.arrange(records); err != nil {
		return err
	}
	return t.interpret()
}

// Failure is the refusal of a file, with what had been found out before it.
type Failure struct {
	Cause         error
	Notes, Sheets []string
}

func (f *Failure) Error() string { return f.Cause.Error() }

// Unwrap returns the cause.
func (f *Failure) Unwrap() error { return f.Cause }

// NotesOf returns the notes that a Failure carries.
func NotesOf(err error) []string {
	if failure, is := errors.AsType[*Failure](err); is {
		return failure.Notes
	}
	return nil
}

// Complain describes a fault in one cell.
func (t *Table) Complain(c *Column, i int, format string, args ...any) error {
	return fmt.Errorf("row %d, column %.60q: %s", t.Rows[i], c.Name, fmt.Sprintf(format, args...))
}
