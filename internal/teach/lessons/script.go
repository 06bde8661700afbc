package lessons

import (
	"cmp"
	"fmt"

	"gradlab/internal/teach/prose"
)

// Script is a sampler for the reader to write.
type Script struct {
	// Name is that of the reader's draft.
	Name, Title string
	// Task names the sampler that it must be. Without one, any that passes the check will do.
	Task string
	// Start is what the reader is given, and Solution, if any, a script that passes.
	Start, Solution string
	Hint            prose.Text
}

func (r *reader) script(b block) Script {
	set := r.settings(b, "title", "sampler", "name")
	taken := map[string]bool{}
	for _, part := range r.lesson.Parts() {
		if part.Script.Name != "" {
			taken[part.Script.Name] = true
		}
	}
	s := Script{
		Name: cmp.Or(set["name"].value, fmt.Sprint(r.lesson.Name, "-", len(taken)+1)), Title: cmp.Or(set["title"].value, "Your sampler"),
		Task: r.taskName(set["sampler"]), Start: r.oneSampler(b.body, b.line), Hint: r.text(b.hint),
	}
	if name, given := set["name"]; taken[s.Name] || given && !validName.MatchString(s.Name) {
		r.fail(cmp.Or(name.line, b.line), "each script needs a name of its own, in small letters, digits and hyphens. %q will not do.", s.Name)
	}
	if b.answer.line != 0 {
		s.Solution = r.oneSampler(b.answer, b.answer.line-1)
	}
	return s
}

func (r *reader) oneSampler(p passage, marker int) string {
	fenced := r.onlyCode(p, "script")
	if len(fenced) != 1 {
		r.fail(marker, "one script must follow, between ```python and ```.")
		return ""
	}
	return r.sampler(fenced[0])
}
