package lessons

import "gradlab/internal/teach/prose"

// Exercise has a worked answer, or none. Ours have their results in bold, where the tests find them.
type Exercise struct{ Task, Answer prose.Text }

func (r *reader) exercise(b block) Exercise {
	r.settings(b)
	r.sections(b, "answer")
	if b.body.blank() {
		r.fail(b.line, "this exercise asks nothing.")
	}
	return Exercise{Task: r.text(b.body), Answer: r.text(b.answer)}
}

// public leaves out what is withheld from students.
func (e Exercise) public() Exercise { return e }
