package plan

import (
	"crypto/sha256"
	"fmt"
	"slices"
	"strings"

	"gradlab/internal/engine"
	"gradlab/internal/engine/sampler"
	"gradlab/internal/phrase"
	"gradlab/internal/script"
)

// Definition returns the entry's sampler: one of ours, or its script compiled.
func (s SamplerSpec) Definition() (sampler.Definition, error) {
	var c checker
	d := c.definition(s)
	return d, c.err
}

func (c *checker) definition(s SamplerSpec) (none sampler.Definition) {
	switch {
	case s.Name != script.Name:
		d := choose(c, "name", s.Name, append(slices.Clip(sampler.All), sampler.Definition{Name: script.Name}, engine.Outside()), func(d sampler.Definition) string { return d.Name })
		if s.Source != "" {
			c.fail("source", "only the sampler %q takes one, and %.40s is built in", script.Name, s.Name)
		}
		return d
	case strings.TrimSpace(s.Source) == "":
		c.fail("source", "is missing; a script needs its text, which defines step(here, delta)")
		return none
	}
	d, err := script.Compile(s.Source)
	if err != nil && c.err == nil {
		c.err = &FieldError{Sampler: c.sampler, Field: "source", Reason: fmt.Sprintf("%s, %v", s.title(), err), Cause: err}
	}
	return d
}

// title names the entry's sampler in a message. Scripts all have one name, as outside entries do, so each goes by its label.
func (s SamplerSpec) title() string {
	if s.Name == script.Name || s.IsOutside() {
		return s.LabelOrName()
	}
	return s.Name
}

// digestOf tells sources apart in a few words. It is empty for no source.
func digestOf(source string) string {
	if source == "" {
		return ""
	}
	lines, sum := 1+strings.Count(strings.TrimSpace(source), "\n"), sha256.Sum256([]byte(source))
	return fmt.Sprintf("%s, with checksum %x", phrase.Counted(lines, "line"), sum[:3])
}

// Scripts returns the entries that a user wrote.
func (p *Plan) Scripts() []*engine.Entry {
	return slices.DeleteFunc(slices.Clone(p.Entries), func(e *engine.Entry) bool { return e.Sampler.Source == "" })
}
