package table

import (
	"cmp"
	"slices"

	"github.com/dustin/go-humanize/english"

	"gradlab/internal/datasets/table/xlsx"
)

// spreadMerged gives every cell of a merged block the value that the block shows. A block that is alone in its row
// is a heading, and stays one cell.
func (l *layout) spreadMerged() error {
	if l.merged == nil {
		return nil
	}
	records, columns := l.records, l.sheetColumns
	alone := make([]bool, len(records))
	for i, r := range records {
		alone[i] = filled(r.cells) == 1
	}
	rowAt := func(number int) (int, bool) {
		return slices.BinarySearchFunc(records, number, func(r record, number int) int { return cmp.Compare(r.row, number) })
	}
	blocks, covered := 0, 0
	for _, block := range l.merged {
		l.Budget.Yield.Now()
		top, hasRow := rowAt(block.FirstRow)
		left, hasColumn := slices.BinarySearch(columns, block.FirstColumn)
		if !hasRow || !hasColumn || records[top].cells[left] == "" || alone[top] && block.FirstColumn < block.LastColumn {
			continue
		}
		bottom, _ := rowAt(block.LastRow + 1)
		right, _ := slices.BinarySearch(columns, block.LastColumn+1)
		size := max(0, bottom-top) * max(0, right-left)
		covered += size
		if covered > len(records)*len(columns) {
			return xlsx.ErrDamaged // blocks cannot overlap
		}
		if size > 1 {
			blocks++
		}
		for i := top; i < bottom; i++ {
			for c := left; c < right; c++ {
				records[i].cells[c], records[i].kinds[c] = records[top].cells[left], records[top].kinds[left]
			}
		}
	}
	if blocks > 0 {
		l.note("In %s of merged cells, every cell took the value that is shown.", english.Plural(blocks, "block", ""))
	}
	return nil
}
