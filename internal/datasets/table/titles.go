package table

import (
	"regexp"
	"slices"
	"strings"
)

// namesEveryValue says whether a row has no value, and a word above each column of values but perhaps the first.
func (l *layout) namesEveryValue(r record) bool {
	if !l.fits(r.cells) || slices.ContainsFunc(r.cells, looksLikeValue) || !slices.Contains(l.values, true) {
		return false
	}
	for c, isValue := range l.values {
		if isValue && c > 0 && isMissing(r.cells[c], true) {
			return false
		}
	}
	return 2*filled(r.cells) > l.width
}

// dropPreamble sets aside a block of details above the header, such as "Exported, 2024-01-31".
func (l *layout) dropPreamble() {
	isDetail := func(r record) bool {
		return !looksLikeValue(r.cells[0]) && (!l.fits(r.cells) || filled(r.cells) <= 2)
	}
	for header := 1; header < min(maxTitles, len(l.records)-1) && isDetail(l.records[header-1]); header++ {
		above := l.records[:header]
		if strings.HasSuffix(l.records[header].cells[0], ":") {
			continue
		}
		// In a table of two columns every row is as short as a detail, so there must be a sign of a break.
		apart := l.records[header].row > above[header-1].row+1 && header > 1
		labelled := strings.HasSuffix(above[header-1].cells[0], ":") || strings.HasPrefix(above[header-1].cells[0], "#")
		narrow := l.width > 2 && (header > 1 || slices.ContainsFunc(above[0].cells, looksLikeValue))
		if l.namesEveryValue(l.records[header]) && (apart || labelled || narrow) && !slices.ContainsFunc(above, l.isFullHeader) {
			for _, r := range above {
				l.skip(r, "is above the table")
			}
			l.records = l.records[header:]
			return
		}
	}
}

func (l *layout) isFullHeader(r record) bool { return l.width > 2 && l.namesEveryValue(r) }

func (l *layout) dropTitles() {
	for titles := 0; len(l.records) > 1 && l.width > 1 && titles < maxTitles-1; titles++ {
		l.Budget.Yield.Now()
		first, next := l.records[0].cells, l.records[1].cells
		aboveHeader := len(next) >= l.width-1 && len(l.records) > 2 && isHeader(next, l.sample()[2:]) && !slices.ContainsFunc(next, looksLikeValue)
		alone := filled(first) == 1 && first[0] != ""
		odd := !l.fits(first) || (2*filled(first) < filled(next) && areDistinct(next))
		if title := alone || (aboveHeader && odd); !title || looksLikeValue(first[0]) {
			return
		}
		l.skip(l.records[0], "is a title")
		l.records = l.records[1:]
	}
}

var footnote = regexp.MustCompile(`(?i)^([*†#]|notes?\b|sources?\b)`)

// dropFootnotes sets aside the remarks under a table: a lone text, which is set apart or could not be a row.
func (l *layout) dropFootnotes() {
	end := len(l.records)
	isLoneText := func(r record) bool {
		return filled(r.cells) == 1 && r.cells[0] != "" && !looksLikeValue(r.cells[0]) && !isMissing(r.cells[0], true)
	}
	for l.width > 1 && end > 1 && len(l.records)-end < maxTitles && isLoneText(l.records[end-1]) {
		end--
	}
	if end == len(l.records) {
		return
	}
	first := l.records[end]
	if apart := first.row > l.records[end-1].row+1; apart || !l.fits(first.cells) || l.values[0] || footnote.MatchString(first.cells[0]) {
		for _, r := range l.records[end:] {
			l.skip(r, "is a remark under the table")
		}
		l.records = l.records[:end]
	}
}
