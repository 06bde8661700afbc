package xlsx

import (
	"bytes"
	"errors"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"gradlab/internal/turn"
)

// Row is a row that has something in it. Rows count from 1, as a spreadsheet shows them.
type Row struct {
	Number int
	Hidden bool
	Cells  []Cell
}

// Range is a block of cells, with both ends included.
type Range struct{ FirstRow, LastRow, FirstColumn, LastColumn int }

// Holds says whether a cell is in the range.
func (r Range) Holds(row, column int) bool {
	return r.FirstRow <= row && row <= r.LastRow && r.FirstColumn <= column && column <= r.LastColumn
}

// String writes the range as a spreadsheet does: A1:C31.
func (r Range) String() string {
	return Reference(r.FirstRow, r.FirstColumn) + ":" + Reference(r.LastRow, r.LastColumn)
}

// Reference writes row 7 and column 1 as B7.
func Reference(row, column int) string {
	reference := strconv.Itoa(row)
	for ; column >= 0; column = column/26 - 1 {
		reference = string(rune('A'+column%26)) + reference
	}
	return reference
}

// Grid is what a sheet holds.
type Grid struct {
	Rows []Row
	// Columns lists those that have something in them, in order, and HiddenColumns those that are not shown.
	Columns       []int
	HiddenColumns []Range
	Merged        []Range
}

// Only returns a grid of some of the cells. A row that keeps all of its own shares them.
func (g *Grid) Only(keeps func(row, column int) bool, budget turn.Budget) *Grid {
	budget.Take(bytesPerRow * len(g.Rows))
	some, used := &Grid{HiddenColumns: g.HiddenColumns, Merged: g.Merged}, map[int]bool{}
	for _, row := range g.Rows {
		budget.Yield.Now()
		goes := func(cell Cell) bool { return !keeps(row.Number, int(cell.Column)) }
		if !slices.ContainsFunc(row.Cells, func(cell Cell) bool { return !goes(cell) }) {
			continue
		} else if slices.ContainsFunc(row.Cells, goes) {
			budget.Take(bytesPerCell * len(row.Cells))
			row.Cells = slices.DeleteFunc(slices.Clone(row.Cells), goes)
		}
		for _, cell := range row.Cells {
			used[int(cell.Column)] = true
		}
		some.Rows = append(some.Rows, row)
	}
	some.Columns = slices.Sorted(maps.Keys(used))
	return some
}

// Limits bound the rows and columns that have something in them.
type Limits struct{ Rows, Columns int }

// The refusals of a sheet that passes them.
var (
	ErrTooManyRows    = errors.New("the sheet has too many rows")
	ErrTooManyColumns = errors.New("the sheet has too many columns")
)

// Read returns all of a sheet.
func (b *Book) Read(sheet Sheet, limits Limits) (*Grid, error) {
	content, err := unpack(sheet.part, math.MaxInt)
	if err != nil {
		return nil, err
	}
	if filledRows(content) > limits.Rows {
		return nil, ErrTooManyRows
	}
	r := &sheetReader{book: b, limits: limits}
	if err := b.walk(content, r.visitor()); err != nil {
		return nil, err
	}
	return r.finish(), nil
}

// Head returns a sheet's first rows, at little cost, and whether there is more than it read.
func (b *Book) Head(sheet Sheet) (head *Grid, more bool) {
	const mostBytes, mostRows = 256 << 10, 1000
	r := &sheetReader{book: b, limits: Limits{Rows: mostRows, Columns: lastColumn + 1}}
	if content, err := unpack(sheet.part, mostBytes); err == nil {
		more = b.walk(content, r.visitor()) != nil
	}
	return r.finish(), more
}

// filledRows counts the rows that hold a value without parsing them, so that a long sheet is refused at once.
func filledRows(content []byte) (count int) {
	for row := range bytes.SplitSeq(content, []byte("row>")) {
		if bytes.Contains(row, []byte("v>")) || bytes.Contains(row, []byte("is>")) {
			count++
		}
	}
	return count
}

// lastColumn is XFD.
const lastColumn = 16383

// parseReference reads B7 as column 1 and row 7.
func parseReference(reference string) (column, row int, valid bool) {
	digits := strings.TrimLeft(reference, "ABCDEFGHIJKLMNOPQRSTUVWXYZ")
	letters := reference[:len(reference)-len(digits)]
	for _, letter := range letters {
		column = 26*column + int(letter-'A') + 1
	}
	row, err := strconv.Atoi(digits)
	return column - 1, row, err == nil && len(letters) >= 1 && len(letters) <= 3 && column-1 <= lastColumn
}

func parseRange(reference string) (r Range, valid bool) {
	first, last, _ := strings.Cut(strings.ReplaceAll(reference, "$", ""), ":")
	var validFirst, validLast bool
	r.FirstColumn, r.FirstRow, validFirst = parseReference(first)
	r.LastColumn, r.LastRow, validLast = parseReference(last)
	return r, validFirst && validLast
}
