package table

import (
	"regexp"
	"slices"
)

func isLoneText(r record) bool {
	return filled(r.cells) == 1 && r.cells[0] != "" && !looksLikeValue(r.cells[0]) && !isMissing(r.cells[0], true)
}

// isTitle says whether a row is a lone text. The one column that is wanted has such a name, where R has written row names under it.
func (l *layout) isTitle(i int) bool {
	r, next := l.records[i], l.records[i+1]
	return isLoneText(r) && (!l.isWanted(r.cells[0]) || len(r.cells) > 1 || len(next.cells) != 2 || !hasValue(next))
}

// dropTitles sets aside rows that are too empty or too wide to be the header, where the columns' values do not show which is.
func (l *layout) dropTitles() {
	for titles := 0; len(l.records) > 1 && l.width > 1 && titles < maxTitles-1; titles++ {
		l.Budget.Yield.Now()
		first, next := l.records[0].cells, l.records[1].cells
		aboveHeader := len(next) >= l.width-1 && len(l.records) > 2 && isHeader(next, l.sample()[2:]) && !slices.ContainsFunc(next, looksLikeValue)
		odd := !l.fits(first) || (2*filled(first) < filled(next) && areDistinct(next))
		if title := l.isTitle(0) || (aboveHeader && odd); !title || looksLikeValue(first[0]) {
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
	for l.width > 1 && end > 1 && isLoneText(l.records[end-1]) {
		end--
	}
	// The first of them may be rows that lack all but a name.
	for ; end < len(l.records); end++ {
		if first := l.records[end]; l.followsBlank(end) || !l.fits(first.cells) || l.values[0] || footnote.MatchString(first.cells[0]) {
			l.skipAll(l.records[end:], "under the table")
			l.records = l.records[:end]
		}
	}
}
