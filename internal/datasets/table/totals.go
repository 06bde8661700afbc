package table

import (
	"math"
	"regexp"
	"slices"
	"strings"
)

var (
	totalLabel = regexp.MustCompile(`(?i)^((.+ |sub-?)?totals?( .+)?|totale|totaal|sum|summe|suma|somme|gesamt|итого|合計|合计|总计|합계):?$`)
	// summaryLabel could be a category, or the name of a row.
	summaryLabel = regexp.MustCompile(`(?i)^(all|overall|mean|average|avg|median|sd|std|stdev|min|max|minimum|maximum|count):?$`)
)

// dropTotals sets aside the rows that sum up others. As data, one of them would be the largest value in the table.
func (l *layout) dropTotals() {
	const tailRows = 6
	data := l.records[:0]
	block := 0 // where the rows since the last total begin
	for i, r := range l.records {
		l.Budget.Yield.Every(rowsInTurn, i)
		inTail := i >= len(l.records)-tailRows
		if l.fits(r.cells) && len(data) >= 2 && l.sumsUp(r, data, data[block:], inTail, i == len(l.records)-1) {
			l.skip(r, "sums up other rows")
			block = len(data)
		} else {
			data = append(data, r)
		}
	}
	l.records = data
}

const rowsInTurn = 256

func (l *layout) sumsUp(r record, above, block []record, inTail, isLast bool) bool {
	const longestLabel, longestBlock = 40, 1000
	for c, cell := range r.cells[:min(l.width, 3)] {
		if cell == "" || len(cell) > longestLabel || isDigit(cell[0]) && l.values[c] {
			continue
		}
		isTotal := totalLabel.MatchString(cell)
		if !isTotal && (!inTail || !summaryLabel.MatchString(cell)) {
			continue
		}
		isNew := func() bool {
			return !slices.ContainsFunc(above, func(r record) bool { return c < len(r.cells) && r.cells[c] == cell })
		}
		switch {
		case l.values[c]:
			return true
		case inTail && isTotal && !strings.Contains(strings.TrimPrefix(strings.ToLower(cell), "grand "), " ") && isNew():
			return true
		case inTail && l.agreeing(r, above, isTotal) > 0:
			return true
		case isTotal && len(block) <= longestBlock && l.agreeing(r, block, true) > 0:
			return true
		}
	}
	// Without a label, the sums themselves are the evidence: two of them, or one that stands alone.
	if !isLast || len(above) < 4 {
		return false
	}
	sums := l.agreeing(r, above, true)
	return sums >= 2 || (sums == 1 && filled(r.cells) == 1 && l.width > 1)
}

// agreeing counts the columns in which a row has the sum of some others, or else their mean. It returns 0 if a number disagrees.
func (l *layout) agreeing(r record, others []record, summed bool) (columns int) {
	for c, cell := range r.cells[:l.width] {
		if !l.values[c] || (!isNumber(cell, point) && !isNumber(cell, comma)) {
			continue
		}
		l.Budget.Yield.Now()
		terms, agrees := addUp(cell, others, c, point, summed)
		if !agrees {
			terms, agrees = addUp(cell, others, c, comma, summed)
		}
		if !agrees {
			return 0
		}
		if terms >= min(3, len(others)) && terms >= 2 { // a sum of fewer may agree by chance
			columns++
		}
	}
	return columns
}

// addUp says whether a cell is the sum or the mean of a column, and how many of the terms are not 0.
func addUp(cell string, rows []record, c, decimal int, summed bool) (terms int, agrees bool) {
	sum, size, count := 0.0, 0.0, 0.0
	for _, r := range rows {
		if c >= len(r.cells) {
			continue
		}
		if v := parseNumber(r.cells[c], decimal); !math.IsNaN(v) {
			sum, size, count = sum+v, size+math.Abs(v), count+1
			if v != 0 {
				terms++
			}
		}
	}
	if summed {
		return terms, math.Abs(parseNumber(cell, decimal)-sum) <= 1e-6*size
	}
	return terms, math.Abs(parseNumber(cell, decimal)-sum/count) <= 1e-3*size/count // a mean is rounded
}
