package plan

import (
	"fmt"
	"regexp"
	"strings"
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
