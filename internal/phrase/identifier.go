package phrase

import (
	"strings"
	"unicode"
)

// Identifier spells a name as a script can: in lower case, with an underscore between its words.
func Identifier(name string) string {
	isGap := func(r rune) bool { return !unicode.In(r, unicode.Letter, unicode.Digit, unicode.Mark) }
	return strings.Join(strings.FieldsFunc(strings.ToLower(name), isGap), "_")
}
