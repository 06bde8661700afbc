package table

import (
	"math"
	"slices"

	"gradlab/internal/datasets/table/xlsx"
)

// Kind is how a column was read.
type Kind string

// The kinds.
const (
	Number Kind = "numbers"
	Date   Kind = "dates"
	Text   Kind = "text"
	Empty  Kind = "empty"
)

// Column is one column of a table.
type Column struct {
	Name  string
	Kind  Kind
	Cells []string
	// Values has NaN for a missing cell. A date is days since 1970, and text is its index among the sorted Levels.
	Values   []float64
	Levels   []string
	RowNames bool
	// Marginal marks a column of few cells that has no name, or that an empty column parts from the table: remarks beside it.
	Marginal bool
	// HundredPercent is the value that 100% has in a column with percentages: 100 or 1. Otherwise it is 0.
	HundredPercent float64
	// Booleans says that a workbook's TRUE and FALSE became 1 and 0.
	Booleans bool
	// Respelt is a note on the spellings that were taken for one category. Like a Fault, it matters only if the column is used.
	Respelt string
	// Fault says why the column cannot be used as it stands. It matters only if the column is used.
	Fault error

	// kinds are those of a workbook's cells. alias is another name that Find takes.
	kinds []xlsx.Kind
	alias string
}

// EmptyColumn has so many missing cells.
func EmptyColumn(name string, rows int) *Column {
	return &Column{Name: name, Kind: Empty, Cells: make([]string, rows), Values: slices.Repeat([]float64{math.NaN()}, rows)}
}

func (c *Column) kindAt(i int) xlsx.Kind {
	if c.kinds == nil {
		return xlsx.Text
	}
	return c.kinds[i]
}

// lacks says whether a cell has no value to read.
func (c *Column) lacks(i int) bool {
	return isMissing(c.Cells[i], true) || c.kindAt(i) == xlsx.Uncomputed
}

// Missing counts the cells without a value.
func (c *Column) Missing() (count int) {
	for _, v := range c.Values {
		if math.IsNaN(v) {
			count++
		}
	}
	return count
}

// reading is a column under one way of parsing, with how many cells it fails on, and the first.
type reading struct {
	values        []float64
	failed, first int
}

func (t *Table) readCells(c *Column, parse func(i int) float64) reading {
	const cellsInTurn = 512
	t.Budget.Yield.Now()
	r := reading{values: make([]float64, len(c.Cells))}
	for i := range c.Cells {
		t.Budget.Yield.Every(cellsInTurn, i)
		r.values[i] = parse(i)
		if math.IsNaN(r.values[i]) && !c.lacks(i) {
			r.failed++
			if r.failed == 1 {
				r.first = i
			}
		}
	}
	return r
}

// readings holds a column under both conventions, of decimals or of dates.
type readings [2]reading

// disagreement returns the first cell that they read differently, when neither reads more cells than the other.
func (r readings) disagreement() int {
	for i, v := range r[0].values {
		if other := r[1].values[i]; r[0].failed == r[1].failed && v != other && !math.IsNaN(v) && !math.IsNaN(other) {
			return i
		}
	}
	return -1
}

// better returns the convention that reads more cells, or -1.
func (r readings) better() int {
	switch {
	case r[0].failed < r[1].failed:
		return 0
	case r[1].failed < r[0].failed:
		return 1
	}
	return -1
}
