// Package table reads a table as people really save one, and says how it read it.
package table

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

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

// Options settle what a file leaves open. An empty one is detected.
type Options struct {
	// Header is "yes" or "no", Decimal "point" or "comma", and Dates "dmy" or "mdy".
	Header, Decimal, Dates string
	// Text names columns to be read as categories, whatever they hold.
	Text []string
	// Sheet names the sheet of a workbook.
	Sheet string
}

func (o Options) check() error {
	for _, option := range [][]string{{"header", o.Header, "yes", "no"}, {"decimal", o.Decimal, "point", "comma"}, {"dates", o.Dates, "dmy", "mdy"}} {
		if option[1] != "" && !slices.Contains(option[2:], option[1]) {
			return fmt.Errorf("%s: takes %s or %s, not %.40q", option[0], option[2], option[3], option[1])
		}
	}
	return nil
}

// Table is a file's columns.
type Table struct {
	Columns []*Column
	// Rows gives each row's number in the file, as an editor or a spreadsheet shows it.
	Rows      []int
	HasHeader bool
	// Notes say what was decided on the way.
	Notes []string
	// Budget is that of its reading, and of whatever is then made of it.
	Budget turn.Budget
}

func (t *Table) note(format string, args ...any) {
	t.Notes = append(t.Notes, fmt.Sprintf(format, args...))
}

// record is one row of cells, before the header is found.
type record struct {
	row   int
	cells []string
}

// Read takes CSV, TSV or space-separated text, or an XLSX workbook.
func Read(r io.Reader, o Options) (*Table, error) {
	content, err := io.ReadAll(io.LimitReader(r, MaxBytes+1))
	if err != nil {
		return nil, err
	}
	return ReadWithin(turn.Budget{}, content, o)
}

// A cell is held as text in its row and in its column, and as up to two readings. A row has a number and a list of cells.
const bytesPerCell, bytesPerRow = 2*16 + 2*8, 128

// ReadWithin is Read for a file's content, as work that is sized and can be cancelled.
func ReadWithin(budget turn.Budget, content []byte, o Options) (t *Table, err error) {
	if err := o.check(); err != nil {
		return nil, err
	}
	if len(content) > MaxBytes {
		return nil, ErrTooLarge
	}
	t = &Table{Budget: budget}
	var delimiter byte
	var records []record
	if bytes.HasPrefix(content, []byte("PK\x03\x04")) {
		records, err = t.readWorkbook(content)
	} else {
		records, delimiter, err = t.readText(content, o)
	}
	if err == nil {
		err = t.arrange(records, delimiter, o)
	}
	if err != nil {
		return nil, err
	}
	return t, t.interpret(delimiter, o)
}

// Find returns the column of that name, in any letter case if none matches exactly.
func (t *Table) Find(name string) (*Column, error) {
	name = strings.TrimSpace(name)
	for _, matches := range []func(string) bool{func(s string) bool { return s == name }, func(s string) bool { return strings.EqualFold(s, name) }} {
		found := slices.DeleteFunc(slices.Clone(t.Columns), func(c *Column) bool { return !matches(c.Name) })
		if len(found) == 1 {
			return found[0], nil
		} else if len(found) > 1 {
			return nil, fmt.Errorf("%.60q could be the column %.60q or %.60q", name, found[0].Name, found[1].Name)
		}
	}
	var names []string
	for _, c := range t.Columns[:min(len(t.Columns), 20)] {
		names = append(names, fmt.Sprintf("%.40q", c.Name))
	}
	return nil, fmt.Errorf("no column is named %.60q; the columns are %s", name, strings.Join(names, ", "))
}

// Complain describes a fault in one cell.
func (t *Table) Complain(c *Column, i int, format string, args ...any) error {
	return fmt.Errorf("row %d, column %.60q: %s", t.Rows[i], c.Name, fmt.Sprintf(format, args...))
}
