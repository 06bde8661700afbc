// Package prose reads the course's text: Markdown, with TeX between dollar signs. The browser typesets the TeX.
package prose

import (
	"regexp"
	"strings"
)

var (
	formulas = regexp.MustCompile(`\$\$?([^$]+)\$\$?`)
	bold     = regexp.MustCompile(`\*\*([^*]+)\*\*`)
	address  = regexp.MustCompile(`\]\(([^)]*)\)`)
	// The words of a formula are prose too.
	texWords   = regexp.MustCompile(`\\text\{([^}]*)\}`)
	texCommand = regexp.MustCompile(`\\[a-zA-Z]+`)
	letter     = regexp.MustCompile(`σ_x|[\pL∇∑]`)
)

func submatches(pattern *regexp.Regexp, text string) (found []string) {
	for _, match := range pattern.FindAllStringSubmatch(text, -1) {
		found = append(found, match[1])
	}
	return found
}

// Bold returns the passages in bold.
func Bold(text string) []string { return submatches(bold, text) }

// Symbols returns the letters in the text's formulas. The prior variance is one symbol.
func Symbols(text string) (symbols []string) {
	for _, tex := range submatches(formulas, text) {
		symbols = append(symbols, letter.FindAllString(texCommand.ReplaceAllString(texWords.ReplaceAllString(tex, ""), ""), -1)...)
	}
	return symbols
}

// Plain returns the text's words, without its formulas' symbols, its addresses or its marks.
func Plain(text string) string {
	text = formulas.ReplaceAllStringFunc(text, func(tex string) string { return " · " + strings.Join(submatches(texWords, tex), " · ") + " · " })
	return strings.NewReplacer("**", "", "[", "", "\n", " ").Replace(address.ReplaceAllString(text, ""))
}
