// Package prose reads the course's text: Markdown, with TeX between dollar signs. The browser typesets the TeX.
package prose

import (
	"regexp"
	"strings"

	"github.com/yuin/goldmark"
)

var (
	formula = regexp.MustCompile(`\$\$?([^$]+)\$\$?`)
	// A formula that is a whole paragraph stands on its own line.
	displayed = regexp.MustCompile(`<p><code>([^<]*)</code></p>`)
	inline    = strings.NewReplacer("<code>", `<span class="tex">`, "</code>", "</span>")
	bold      = regexp.MustCompile(`\*\*([^*]+)\*\*`)
	address   = regexp.MustCompile(`\]\(([^)]*)\)`)
	// The words of a formula are prose too.
	texWords   = regexp.MustCompile(`\\text\{([^}]*)\}`)
	texCommand = regexp.MustCompile(`\\[a-zA-Z]+`)
	letter     = regexp.MustCompile(`σ_x|[\pL∇∑]`)
)

// HTML leaves out any markup that the text has of its own.
func HTML(text string) string {
	var html strings.Builder
	// Markdown leaves code as it is, so the formulas pass through it as code.
	_ = goldmark.Convert([]byte(formula.ReplaceAllString(text, "`$1`")), &html) // a Builder cannot fail
	return inline.Replace(displayed.ReplaceAllString(html.String(), `<div class="formula tex" tabindex="0">$1</div>`))
}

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
	for _, tex := range submatches(formula, text) {
		symbols = append(symbols, letter.FindAllString(texCommand.ReplaceAllString(texWords.ReplaceAllString(tex, ""), ""), -1)...)
	}
	return symbols
}

// Plain returns the text's words, without its formulas' symbols, its addresses or its marks.
func Plain(text string) string {
	text = formula.ReplaceAllStringFunc(text, func(tex string) string { return " · " + strings.Join(submatches(texWords, tex), " · ") + " · " })
	return strings.NewReplacer("**", "", "[", "", "\n", " ").Replace(address.ReplaceAllString(text, ""))
}
