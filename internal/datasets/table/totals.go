package table

import (
	"regexp"
	"slices"
	"strings"
)

var totalLabel = regexp.MustCompile(`(?i)^((.+ |sub-?)?totals?( .+)?|totale|totaal|sum|summe|suma|somme|gesamt|(gesamt|teil)?ergebnis|итого|итог|合計|合计|总计|汇总|集計|합계):?$`)

// dropTotals sets aside the rows that sum up others. As data, one of them would be the largest value in the table.
func (l *layout) dropTotals() {
	const tailRows = 8
	data := l.records[:0]
	block := 0 // where the rows since the last total begin
	for i, r := range l.records {
		l.Budget.Yield.Every(rowsInTurn, i)
		inTail := i >= len(l.records)-tailRows
		// A Table's own total row has gone already, so its last row is data.
		mayLackLabel := i == len(l.records)-1 && (l.declared == nil || l.declared.TotalRows == 0)
		if l.fits(r.cells) && len(data) >= 2 && (l.isLabelledSummary(r, data, data[block:], inTail) || (mayLackLabel && l.isBareSummary(r, data))) {
			l.skip(r, "sums up other rows")
			block = len(data)
		} else {
			data = append(data, r)
		}
	}
	l.records = data
}

const rowsInTurn = 256

func (l *layout) isLabelledSummary(r record, above, block []record, inTail bool) bool {
	const longestLabel, longestBlock = 40, 1000
	for c, cell := range r.cells[:min(l.width, 3)] {
		if cell == "" || len(cell) > longestLabel || isDigit(cell[0]) && l.values[c] {
			continue
		}
		isTotal := totalLabel.MatchString(cell)
		var named []*statistic
		for _, s := range statistics {
			if inTail && s.label.MatchString(cell) {
				named = append(named, s)
			}
		}
		if isTotal {
			named = []*statistic{sum}
		} else if named == nil {
			continue
		}
		isNew := func() bool {
			return !slices.ContainsFunc(above, func(r record) bool { return c < len(r.cells) && r.cells[c] == cell })
		}
		switch {
		case l.values[c] && len(cell) > 1:
			return true
		case inTail && isTotal && !strings.Contains(strings.TrimPrefix(strings.ToLower(cell), "grand "), " ") && isNew():
			return true
		case inTail && l.agreement(r, above, named).columns > 0 && (isTotal || isNew()):
			return true
		case isTotal && len(block) <= longestBlock && l.agreement(r, block, named).columns > 0:
			return true
		}
	}
	return false
}

// isBareSummary takes the numbers themselves for evidence: two sums, one that stands alone, or more agreement than chance gives.
func (l *layout) isBareSummary(r record, above []record) bool {
	const fewestRows, beyondChance = 4, 1e-4
	if len(above) < fewestRows {
		return false
	}
	a := l.agreement(r, above, statistics)
	return a.columns > 0 && (a.sums >= 2 || (l.width > 1 && ((a.sums == 1 && filled(r.cells) == 1) || a.chance < beyondChance)))
}
