package table

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strconv"
	"strings"
	"time"

	"gradlab/internal/turn"

	"github.com/xuri/excelize/v2"
)

var errBadWorkbook = errors.New("this zip file is not an XLSX workbook, or is damaged")

// checkWorkbook applies the limits before anything is parsed. archive/zip refuses an entry larger than it claims.
func checkWorkbook(content []byte, budget turn.Budget) error {
	archive, err := zip.NewReader(bytes.NewReader(content), int64(len(content)))
	if err != nil {
		return errBadWorkbook
	}
	unpacked := uint64(0)
	for _, entry := range archive.File {
		unpacked += min(entry.UncompressedSize64, MaxBytes+1)
		if unpacked > MaxBytes {
			return fmt.Errorf("%w, once unpacked; as CSV it may fit", ErrTooLarge)
		}
	}
	const growth = 8 // the parser keeps each part, and makes a structure of its shared strings and styles
	budget.Take(growth * int(unpacked))
	for _, entry := range archive.File {
		budget.Yield.Now()
		if !strings.Contains(entry.Name, "worksheets/") {
			continue
		}
		file, err := entry.Open()
		if err != nil {
			return errBadWorkbook
		}
		sheet := make([]byte, entry.UncompressedSize64)
		if _, err := io.ReadFull(file, sheet); err != nil {
			return errBadWorkbook
		}
		if bytes.Count(sheet, []byte("row>")) > MaxRows+maxTitles {
			return errTooManyRows
		}
	}
	return nil
}

func (t *Table) readWorkbook(content []byte) (records []record, err error) {
	if err := checkWorkbook(content, t.Budget); err != nil {
		return nil, err
	}
	defer func() {
		cause := recover()
		if turn.Abandoned(cause) {
			panic(cause)
		}
		if cause != nil { // the parser trusts indices in the file
			records, err = nil, errBadWorkbook
		}
	}()
	book, err := excelize.OpenReader(bytes.NewReader(content), excelize.Options{UnzipSizeLimit: MaxBytes, UnzipXMLSizeLimit: MaxBytes})
	if err != nil {
		return nil, errBadWorkbook
	}
	defer book.Close() //nolint:errcheck // nothing was written
	sheets := book.GetSheetList()
	for _, sheet := range sheets {
		if records, err = t.readSheet(book, sheet, true, MaxRows+maxTitles); err != nil {
			return nil, err
		}
		if len(records) > 1 || (len(records) > 0 && len(sheets) == 1) {
			if len(sheets) > 1 {
				t.note("Of the workbook's %d sheets, only %.40q was read.", len(sheets), sheet)
			}
			return records, t.restoreDates(book, sheet, records)
		}
	}
	return nil, nil
}

// readSheet pads every row to the widest.
func (t *Table) readSheet(book *excelize.File, sheet string, raw bool, most int) (records []record, err error) {
	rows, err := book.Rows(sheet)
	if err != nil {
		return nil, errBadWorkbook
	}
	defer rows.Close() //nolint:errcheck // nothing was written
	width, taken := 0, 0
	for row := 1; len(records) < most && row <= excelize.TotalRows && rows.Next(); row++ {
		t.Budget.Yield.Now()
		cells, err := rows.Columns(excelize.Options{RawCellValue: raw})
		if err != nil {
			return nil, errBadWorkbook
		}
		for i, cell := range cells {
			cells[i] = strings.TrimSpace(cell)
		}
		if filled(cells) > 0 {
			records, width = append(records, record{row, cells}), max(width, len(cells))
		}
		if width > MaxColumns+1 {
			return nil, errTooManyColumns
		} else if width*len(records) > MaxBytes/2 { // as many cells as a CSV file could hold
			return nil, fmt.Errorf("%w, once unpacked", ErrTooLarge)
		}
		// Empty cells take no room in the file, so the size is known only now. It is taken in doubling steps.
		if needed := len(records) * (bytesPerRow + width*bytesPerCell); needed > taken {
			more := max(needed-taken, min(taken, MaxBytes))
			t.Budget.Take(more)
			taken += more
		}
	}
	for i := range records {
		t.Budget.Yield.Now()
		records[i].cells = append(records[i].cells, make([]string, width-len(records[i].cells))...)
	}
	return records, nil
}

var shownAsDate = regexp.MustCompile(`^\d+[-/.]\d+[-/.]\d+|\d[- ]\pL{3}|\pL{3,}[- ]\d`)

// restoreDates rewrites the columns that the sheet stores as serial numbers and shows as dates.
func (t *Table) restoreDates(book *excelize.File, sheet string, records []record) error {
	shown, err := t.readSheet(book, sheet, false, sampleRows)
	properties, _ := book.GetWorkbookProps() // without them, dates count from 1900
	dated := map[int]bool{}
	for i, r := range shown[:min(len(shown), len(records))] {
		for c, cell := range r.cells[:min(len(r.cells), len(records[i].cells))] {
			dated[c] = dated[c] || (cell != records[i].cells[c] && shownAsDate.MatchString(cell))
		}
	}
	for _, r := range records {
		t.Budget.Yield.Now()
		for c, cell := range r.cells {
			if serial, err := strconv.ParseFloat(cell, 64); err == nil && dated[c] {
				if date, err := excelize.ExcelDateToTime(serial, properties.Date1904 != nil && *properties.Date1904); err == nil {
					r.cells[c] = strings.TrimSuffix(date.Format(time.DateTime), " 00:00:00")
				}
			}
		}
	}
	return err
}
