package form

import (
	"regexp"
	"strconv"
	"strings"
	"unicode"
)

// grouped matches a whole number whose thousands are set apart, also in India's way. One point is left out, since
// 1.000 may mean 1; and no decimal comma but that of 1,000 has three digits after it and no zero before it.
var grouped = regexp.MustCompile(`^[+-]?[1-9](\d{0,2}((,\d{3})+|([\p{Zs}'’_]\d{3})+|(\.\d{3}){2,})|\d?(,\d\d)+,\d{3})$`)

// ungrouped takes the separators out of such a number, and leaves any other text as it is.
func ungrouped(text string) string {
	if !grouped.MatchString(text) {
		return text
	}
	return strings.Map(func(r rune) rune {
		if unicode.IsDigit(r) || r == '-' {
			return r
		}
		return -1
	}, text)
}

// ParseWhole reads 1000, 1,000 or 1 000, and refuses 1,5 and 1.000.
func ParseWhole(text string) (int, error) { return strconv.Atoi(ungrouped(strings.TrimSpace(text))) }
