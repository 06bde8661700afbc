package xlsx

import (
	"slices"
	"strconv"
)

// sheetReader turns the elements of a worksheet (§18.3) into a Grid.
type sheetReader struct {
	book   *Book
	limits Limits
	grid   Grid
	// used marks the columns that have something in them, and computed those with a formula that is not 0.
	used, computed [lastColumn + 1]bool

	row    Row
	column int
	cell   stored
	value  []byte
	inline richText
	// inside is "v" or "f" while a value or a formula is being read.
	inside string
	// spare is how many more bytes the budget has already granted.
	spare int
}

func (r *sheetReader) visitor() visitor { return visitor{r.start, r.text, r.end} }

// start takes a row or a cell without a reference to follow the one before.
func (r *sheetReader) start(name string, a attributes) {
	switch name {
	case "row":
		number, err := strconv.Atoi(a.get("r"))
		if err != nil {
			number = r.row.Number + 1
		}
		r.row, r.column = Row{Number: number, Hidden: a.isTrue("hidden"), Cells: r.row.Cells[:0]}, -1
	case "c":
		r.column++
		if column, _, valid := parseReference(a.get("r")); valid {
			r.column = column
		}
		r.cell = stored{cellType: a.get("t")}
		if style := a.get("s"); style != "" {
			r.cell.style, _ = strconv.Atoi(style) // a style that makes no sense is the default
		}
	case "v":
		r.inside, r.cell.hasValue = name, true
	case "f":
		r.inside, r.cell.hasFormula = name, true
	case "mergeCell":
		if merged, valid := parseRange(a.get("ref")); valid {
			r.take(bytesPerRange)
			r.grid.Merged = append(r.grid.Merged, merged)
		}
	case "col":
		if a.isTrue("hidden") && len(r.grid.HiddenColumns) <= lastColumn {
			first, _ := strconv.Atoi(a.get("min"))
			last, _ := strconv.Atoi(a.get("max"))
			r.grid.HiddenColumns = append(r.grid.HiddenColumns, Range{FirstColumn: first - 1, LastColumn: last - 1})
		}
	default:
		r.inline.start(name)
	}
}

func (r *sheetReader) text(text []byte) {
	switch {
	case r.inside == "v":
		r.value = append(r.value, text...)
	case r.inside == "f" && r.cell.formula == "":
		r.cell.formula = string(text)
	default:
		r.inline.text(text)
	}
}

func (r *sheetReader) end(name string) error {
	switch name {
	case "v":
		r.inside, r.cell.value, r.value = "", string(r.value), r.value[:0]
	case "f":
		r.inside = ""
	case "is":
		r.cell.cellType, r.cell.value, r.cell.hasValue = "inlineStr", string(r.inline.joined), true
		r.inline.joined = r.inline.joined[:0]
	case "c":
		return r.endCell()
	case "row":
		return r.endRow()
	default:
		r.inline.end(name)
	}
	return nil
}

func (r *sheetReader) endCell() error {
	cell, err := r.book.cellOf(r.cell)
	if err != nil || cell.Text == "" {
		return err
	}
	if r.column < 0 || r.column > lastColumn || len(r.row.Cells) > lastColumn {
		return ErrDamaged
	}
	cell.Column = int32(r.column)
	r.row.Cells = append(r.row.Cells, cell)
	if r.cell.hasFormula && !cell.zeroFormula && cell.Kind != Uncomputed {
		r.computed[r.column] = true
	}
	if !r.used[r.column] {
		r.used[r.column], r.grid.Columns = true, append(r.grid.Columns, r.column)
	}
	if len(r.grid.Columns) > r.limits.Columns {
		return ErrTooManyColumns
	}
	return nil
}

// What is kept of each, with the text of a number and the room that a growing list leaves.
const bytesPerCell, bytesPerRow, bytesPerRange = 24 + 24, 3 * 40, 3 * 32

func (r *sheetReader) take(bytes int) {
	const atOnce = 256 << 10
	if r.spare < bytes {
		r.book.budget.Take(bytes + atOnce)
		r.spare += bytes + atOnce
	}
	r.spare -= bytes
}

func (r *sheetReader) endRow() error {
	r.book.budget.Yield.Now()
	rows := r.grid.Rows
	switch {
	case len(r.row.Cells) == 0:
		return nil
	case len(rows) > 0 && r.row.Number <= rows[len(rows)-1].Number:
		return ErrDamaged
	case len(rows) == r.limits.Rows:
		return ErrTooManyRows
	}
	r.take(bytesPerRow + bytesPerCell*len(r.row.Cells))
	r.grid.Rows = append(r.grid.Rows, Row{r.row.Number, r.row.Hidden, slices.Clone(r.row.Cells)})
	return nil
}

// finish finds the stand-ins: some programs store 0 for every formula, and mark the workbook to be computed when it is opened.
func (r *sheetReader) finish() *Grid {
	slices.Sort(r.grid.Columns)
	for _, row := range r.grid.Rows {
		for c, cell := range row.Cells {
			if r.book.neverComputed && cell.zeroFormula && !r.computed[cell.Column] {
				row.Cells[c].Text, row.Cells[c].Kind = "=…", Uncomputed
			}
		}
	}
	grid := r.grid
	return &grid
}
