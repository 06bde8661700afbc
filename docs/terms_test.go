package docs

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"

	"gradlab/internal/teach/glossary"
)

// jargon has the terms and symbols that a page must explain, or link to.
func jargon() []glossary.Entry {
	return slices.DeleteFunc(slices.Clone(glossary.All), func(e glossary.Entry) bool {
		return e.Kind != glossary.Term && !slices.Contains([]string{"chain", "δ", "θ", "κ"}, e.Term)
	})
}

// linkedTerms is the manual's glossary.
func linkedTerms(t *testing.T) (list string) {
	var anchors []string
	for _, text := range pages(t) {
		anchors = append(anchors, matches(`glossary\.md#([^)]+)`, text)...)
	}
	for _, e := range jargon() {
		if slices.Contains(anchors, anchorOf(e.Term)) {
			list += fmt.Sprintf("### %s\n\n%s\n\n", e.Term, e.Meaning)
		}
	}
	return list
}

// notProse matches generated tables, code, formulas, headings, pictures and the addresses of links.
var notProse = regexp.MustCompile(strings.Join([]string{
	`(?s:<!-- \w+ -->.*?<!-- end -->)`, "(?s:```.*?```)", "`[^`]*`", `(?m:^(    |#).*)`, `!\[.*?\]`, `\([^ )]*(\.md|#|http)[^ )]*\)`,
}, "|"))

// linkedOrStressed matches the text of a link, and words in bold or italics, which are being explained.
var linkedOrStressed = regexp.MustCompile(`\[[^\]]*\]|\*+[^*\n]+\*+`)

// firstUse returns the place where a text first has a term, or -1.
func firstUse(e glossary.Entry, text string) int {
	alsoEveryday := []string{"product", "latent", "covariance", "auxiliary", "shrinkage", "gradient"}
	spellings := slices.DeleteFunc(e.Spellings(), func(spelling string) bool { return slices.Contains(alsoEveryday, spelling) })
	if len(spellings) == 0 {
		return -1
	}
	match := regexp.MustCompile(`(?i)[\s(\[*](` + strings.Join(spellings, "|") + `)s?[\s.,:;)'\]*]`).FindStringSubmatchIndex(text)
	if match == nil {
		return -1
	}
	return match[2]
}

func TestEachTermIsExplainedOrLinkedWhereItFirstAppears(t *testing.T) {
	for path, text := range pages(t) {
		if slices.Contains([]string{"../README.md", "architecture.md", "glossary.md"}, path) {
			continue
		}
		prose := notProse.ReplaceAllString(text, " ")
		explained := linkedOrStressed.FindAllStringIndex(prose, -1)
		for _, e := range jargon() {
			if at := firstUse(e, prose); at >= 0 && !slices.ContainsFunc(explained, func(span []int) bool { return span[0] < at && at < span[1] }) {
				t.Errorf("%s does not explain %.30q; link it to glossary.md#%s", path, prose[at:], anchorOf(e.Term))
			}
		}
	}
}
