package glossary

import (
	"regexp"
	"strings"
	"testing"
)

func TestEachSpellingIsDefinedOnce(t *testing.T) {
	seen := map[string]bool{}
	for _, e := range All {
		for _, spelling := range append(e.Spellings(), e.Link) {
			if e.Kind != Symbol {
				spelling = strings.ToLower(spelling)
			}
			if seen[spelling] || !strings.HasSuffix(e.Meaning, ".") {
				t.Errorf("%q is there twice, or has no sentence", spelling)
			}
			seen[spelling] = true
		}
		// The pages join the spellings into a pattern as they are.
		if all := strings.Join(e.Spellings(), ""); regexp.QuoteMeta(all) != all {
			t.Errorf("%q has a character that a pattern would read", all)
		}
	}
}
