package phrase

import (
	"regexp"
	"slices"
	"strings"
)

var (
	humps = regexp.MustCompile(`(\p{Ll})(\p{Lu})`)
	word  = regexp.MustCompile(`\pL+`)
)

// WordsOf splits a name such as patientId or east_km, in lower case.
func WordsOf(name string) []string {
	return word.FindAllString(strings.ToLower(humps.ReplaceAllString(name, "$1 $2")), -1)
}

// NameHas says whether any of a name's words is in a list with spaces between them.
func NameHas(name, list string) bool {
	return slices.ContainsFunc(WordsOf(name), func(word string) bool { return slices.Contains(strings.Fields(list), word) })
}
