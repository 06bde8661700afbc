package plan

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"gradlab/internal/script"
)

// A label names a file, so it is kept to characters that are safe in one.
var safeLabel = regexp.MustCompile(`^[\pL\pN][\pL\pN ._=+()-]{0,39}$`)

// label keeps the given labels and numbers the rest: mgrad, mgrad-2.
func (c *checker) label(samplers []SamplerSpec) {
	taken := map[string]bool{}
	for i, s := range samplers {
		c.sampler = &i
		switch {
		case s.Label == "":
		case !safeLabel.MatchString(s.Label):
			c.fail("label", "takes up to 40 letters, digits, spaces and ._=+()-, starting with a letter or digit, not %.60q", s.Label)
		case taken[strings.ToLower(s.Label)]:
			c.fail("label", "%q is used twice, and each label must be unique", s.Label)
		}
		taken[strings.ToLower(s.Label)] = true
	}
	c.sampler = nil
	for i := range samplers {
		if s := &samplers[i]; s.Label == "" {
			s.Label = s.Name
			for number := 2; taken[s.Label]; number++ {
				s.Label = fmt.Sprint(s.Name, "-", number)
			}
			taken[s.Label] = true
		}
	}
}

var unsafeInLabel = regexp.MustCompile(`[^\pL\pN ._=+()-]+`)

// FreeLabel makes a label of any text, such as a file's name, and numbers it if it is taken.
func FreeLabel(text string, taken []string) string {
	const longest = 36 // which leaves room for the number
	letters := []rune(strings.TrimLeft(unsafeInLabel.ReplaceAllString(text, "_"), " ._=+()-"))
	plain := cmp.Or(string(letters[:min(len(letters), longest)]), script.Name)
	label := plain
	for number := 2; slices.ContainsFunc(taken, func(other string) bool { return strings.EqualFold(other, label) }); number++ {
		label = fmt.Sprint(plain, "-", number)
	}
	return label
}
