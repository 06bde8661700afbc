package lessons

import (
	"regexp"
	"slices"
	"strings"

	"gradlab/internal/teach/homework"
	"gradlab/internal/teach/prose"
)

// Exercise has a worked answer, or none. Ours have their results in bold, where the tests find them.
type Exercise struct {
	Task, Hint, Answer prose.Text
	// Withheld keeps the Answer, the Replies and the Field's key from students.
	Withheld bool `json:",omitempty"`
	// Field takes an answer, unless it has no ID. Label stands beside it.
	Field homework.Field `json:",omitzero"`
	Label string         `json:",omitempty"`
	// Choices are the Field's, as they are shown. Each has one of Replies.
	Choices, Replies []prose.Text `json:",omitempty"`
}

// Public leaves out what is withheld. Whatever answers a student must go by it.
func (e Exercise) Public() Exercise {
	if e.Withheld {
		e.Answer, e.Replies, e.Field.Key = prose.Text{}, nil, nil
	}
	return e
}

// Fields are those of the exercises that take answers, with their keys.
func (l Lesson) Fields() (fields []homework.Field) {
	for _, e := range l.Exercises {
		if e.Field.ID != "" {
			fields = append(fields, e.Field)
		}
	}
	return fields
}

var (
	exerciseSettings = []string{"withhold", "id", "points", "label", "takes", "number", "tolerance", "sampler", "dataset", "bar"}
	straySetting     = regexp.MustCompile(`(?i)^\s*(withhold|withheld)\s*[:=]|^\s*(` + strings.Join(exerciseSettings, "|") + `)\s*:\s*\S+\s*$`)
	strayAnswer      = regexp.MustCompile(`(?i)^\s*:+\s*answer\s*$|^\s*([-*+]|\d+\.)?\s*\[ ?x ?\]`)
)

func (r *reader) exercise(b block) Exercise {
	set := r.settings(b, exerciseSettings...)
	e := Exercise{Withheld: r.yes(set["withhold"]), Label: set["label"].value}
	task, choices := r.choices(b.body)
	r.refuseStrays(task, e.Withheld)
	var start []passage
	if set["takes"].value == string(homework.Script) {
		task, start = r.code(task)
	}
	if task.blank() {
		r.fail(b.line, "this exercise asks nothing.")
	}
	e.Task, e.Hint, e.Answer = r.text(task), r.text(b.hint), r.text(b.answer)
	for _, c := range choices {
		e.Choices, e.Replies = append(e.Choices, c.text), append(e.Replies, c.reply)
	}
	if choices != nil || slices.ContainsFunc(b.settings, func(s setting) bool { return s.name != "withhold" && set[s.name].line != 0 }) {
		e.Field = r.field(b.line, set, choices, start)
		e.Field.Wording = e.Field.WordingOf(e.Task.Source + " " + e.Label)
	}
	return e
}

// refuseStrays finds the slips that would publish an answer as part of its task.
func (r *reader) refuseStrays(task passage, withheld bool) {
	for _, l := range new(reader).lines(task) {
		switch {
		case l.inCode:
		case straySetting.MatchString(l.text):
			r.fail(l.number, "students would see this line. Settings read \"name: value\" in small letters, and come straight after the ::: line, with no blank line before them.")
		case withheld && strayAnswer.MatchString(l.text):
			r.fail(l.number, "students would see this line. A worked answer follows \"::: answer\", and a choice begins with \"- [ ]\" or \"- [x]\", with no indent.")
		}
	}
}
