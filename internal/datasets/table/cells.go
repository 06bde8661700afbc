package table

import (
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
)

func isDigit(b byte) bool { return b >= '0' && b <= '9' }

// isMissing takes more spellings among values than among words, where "none" or "-" may be a category.
func isMissing(cell string, amongValues bool) bool {
	if len(cell) > 6 || (cell != "" && isDigit(cell[0])) {
		return false
	}
	cell = strings.ToLower(cell)
	return slices.Contains([]string{"", "na", "n/a", "#n/a", "nan", "null", "<na>", "?"}, cell) ||
		(amongValues && slices.Contains([]string{".", "-", "--", "–", "—", "none", "nat"}, cell))
}

var (
	withPoint = regexp.MustCompile(`^[+-]?(\d*|[1-9]\d{0,2}([, ']\d{3})+)(\.\d*)?([eE][+-]?\d+)?$`)
	withComma = regexp.MustCompile(`^[+-]?(\d*|[1-9]\d{0,2}([. ']\d{3})+)(,\d*)?([eE][+-]?\d+)?$`)
	tidy      = strings.NewReplacer("−", "-", "\u00a0", " ", "\u202f", " ", "’", "'", "$", "", "€", "", "£", "", "%", "")
	ungroup   = [2]*strings.Replacer{strings.NewReplacer(",", "", " ", "", "'", ""), strings.NewReplacer(".", "", " ", "", "'", "", ",", ".")}
)

// The two ways to write a number.
const (
	point = iota
	comma
)

// parseNumber returns NaN for anything but a finite number. It drops a sign of currency or per cent.
func parseNumber(cell string, decimal int) float64 {
	if len(cell) == 1 && isDigit(cell[0]) { // the widest tables hold little else
		return float64(cell[0] - '0')
	}
	plain := !strings.ContainsFunc(cell, func(r rune) bool {
		return (r < '0' || r > '9') && r != '-' && r != 'e' && (r != '.' || decimal == comma)
	})
	if !plain {
		cell = strings.TrimSpace(tidy.Replace(cell))
		if pattern := [2]*regexp.Regexp{withPoint, withComma}[decimal]; !pattern.MatchString(cell) {
			return math.NaN()
		}
		cell = ungroup[decimal].Replace(cell)
	}
	v, err := strconv.ParseFloat(cell, 64)
	if err != nil {
		return math.NaN()
	}
	return v
}

// The two ways to order a date. Those that start with the year, or spell the month, read alike in both.
const (
	dayFirst = iota
	monthFirst
)

var dateLayouts = func() (layouts [2][]string) {
	either := []string{"2006-1-2", "2006/1/2", "2.1.2006", "2 Jan 2006", "2 January 2006", "2-Jan-2006", "2-Jan-06", "Jan 2, 2006", "January 2, 2006"}
	for order, own := range [2][]string{{"2/1/2006", "2-1-2006", "2/1/06"}, {"1/2/2006", "1-2-2006", "1/2/06"}} {
		for _, clock := range []string{"", " 15:04:05", " 15:04", " 3:04 PM", " 3:04:05 PM"} {
			for _, date := range slices.Concat(own, either) {
				layouts[order] = append(layouts[order], date+clock)
			}
		}
		layouts[order] = append(layouts[order], time.RFC3339, "2006-01-02T15:04:05", "2006-01-02T15:04", "2006-01-02 15:04:05Z07:00", "2006-01")
	}
	return layouts
}()

var mightBeDate = regexp.MustCompile(`^(\d{1,4}[-/. ]\w+[-/. ]\d|\d{4}-\d\d$|\pL{3,9} \d+, \d)`)

// dateParser returns days since 1970, or NaN. It tries first the layout that last worked.
func dateParser(order int) func(cell string) float64 {
	layouts, last := dateLayouts[order], 0
	return func(cell string) float64 {
		for k := 0; k < len(layouts) && (k != 1 || mightBeDate.MatchString(cell)); k++ {
			if date, err := time.Parse(layouts[(last+k)%len(layouts)], cell); err == nil {
				last = (last + k) % len(layouts)
				return (float64(date.Unix()) + float64(date.Nanosecond())/1e9) / 86400
			}
		}
		return math.NaN()
	}
}

func looksLikeValue(cell string) bool {
	return !math.IsNaN(parseNumber(cell, point)) || !math.IsNaN(parseNumber(cell, comma)) || mightBeDate.MatchString(cell)
}
