package table

import (
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

func isDigit(b byte) bool { return b >= '0' && b <= '9' }

// isMissing takes more spellings among values than among words, where "none" or "-" may be a category.
func isMissing(cell string, amongValues bool) bool {
	if len(cell) > 6 || (cell != "" && isDigit(cell[0])) {
		return false
	}
	cell = strings.ToLower(cell)
	return slices.Contains([]string{"", "na", "n/a", "#n/a", "nan", "null", "<na>", "?", ".", "n.a.", `\n`, "#null!"}, cell) ||
		(amongValues && slices.Contains([]string{"-", "--", "–", "—", "none", "nat"}, cell))
}

// isErrorValue says whether a cell is what a spreadsheet shows for a formula that failed.
func isErrorValue(cell string) bool {
	return strings.HasPrefix(cell, "#") && errorValue.MatchString(cell)
}

var errorValue = regexp.MustCompile(`^#(DIV/0!|VALUE!|REF!|NAME\?|NUM!|SPILL!|CALC!|ERROR!|##+)$`)

// truthOf returns 1 for a word that says yes, 0 for one that says no, and otherwise NaN.
func truthOf(cell string) float64 {
	switch strings.ToLower(cell) {
	case "true", "t", "yes", "y":
		return 1
	case "false", "f", "no", "n":
		return 0
	}
	return math.NaN()
}

var (
	withPoint  = regexp.MustCompile(`^[+-]?(\d*|[1-9]\d{0,2}([, ']\d{3})+)(\.\d*)?([eE][+-]?\d+)?$`)
	withComma  = regexp.MustCompile(`^[+-]?(\d*|[1-9]\d{0,2}([. ']\d{3})+)(,\d*)?([eE][+-]?\d+)?$`)
	signInside = regexp.MustCompile(`\d[%\p{Sc}]+ ?\d`)
	ungroup    = [2]*strings.Replacer{strings.NewReplacer(",", "", " ", "", "'", ""), strings.NewReplacer(".", "", " ", "", "'", "", ",", ".")}
)

// plainForm gives a number's characters their usual forms, and drops its signs of currency and per cent.
func plainForm(r rune) rune {
	const fullWidth = '！' - '!'
	if r >= '！' && r <= '～' {
		r -= fullWidth
	}
	switch {
	case r == '−' || r == '–':
		return '-'
	case r == '’':
		return '\''
	case unicode.Is(unicode.Zs, r):
		return ' '
	case r == '%' || unicode.Is(unicode.Sc, r):
		return -1
	}
	return r
}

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
		tidied := strings.Map(plainForm, cell)
		if len(tidied) != len(cell) && signInside.MatchString(cell) {
			return math.NaN()
		}
		cell = strings.TrimSpace(tidied)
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

func isNumber(cell string, decimal int) bool { return !math.IsNaN(parseNumber(cell, decimal)) }

// withMinus rewrites a negative number from accounts, (1.5) or 1.5-, as -1.5.
func withMinus(cell string) string {
	switch {
	case len(cell) > 2 && cell[0] == '(' && cell[len(cell)-1] == ')':
		return "-" + cell[1:len(cell)-1]
	case len(cell) > 1 && cell[len(cell)-1] == '-':
		return "-" + cell[:len(cell)-1]
	}
	return cell
}

func looksLikeNumber(cell string) bool {
	cell = withMinus(cell)
	return isNumber(cell, point) || isNumber(cell, comma)
}

func looksLikeDate(cell string) bool { return mightBeDay.MatchString(cell) || looksLikePeriod(cell) }

func looksLikeValue(cell string) bool {
	return strings.ContainsFunc(cell, unicode.IsDigit) && (looksLikeNumber(cell) || looksLikeDate(cell))
}

// isFailedValue says whether a cell stands where a number should: an error, a formula, or a bound such as <2.
func isFailedValue(cell string) bool {
	return isErrorValue(cell) || (cell != "" && strings.ContainsAny(cell[:1], "=<>"))
}
