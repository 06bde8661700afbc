package lessons

import (
	"cmp"
	"crypto/sha256"
	"errors"
	"fmt"
	"maps"
	"slices"

	"gradlab/internal/teach/claims"
)

// Read makes a course of our files, in their order, and a lecturer's own, which add to them or replace those of the same name.
// The error joins every Mistake. The notes say what was left out, though it is no mistake.
func Read(ours, own []File) (c Course, notes []string, err error) {
	var readers []*reader
	for _, f := range slices.Concat(ours, own) {
		r := &reader{File: f}
		r.open()
		readers = append(readers, r)
	}
	names := order(readers)
	originals := map[string]Lesson{}
	c = make(Course, len(names))
	var mistakes []error
	for i, r := range readers {
		r.readBody(names)
		if i < len(ours) {
			originals[r.lesson.Name] = r.lesson
		}
		notes = append(notes, r.claims(originals)...)
		r.lesson.keyPoll(originals[r.lesson.Name])
		r.lesson.link()
		c[slices.Index(names, r.lesson.Name)] = r.lesson

		slices.SortStableFunc(r.mistakes, func(a, b Mistake) int { return cmp.Compare(a.Line, b.Line) })
		for _, m := range slices.Compact(r.mistakes) {
			mistakes = append(mistakes, m)
		}
	}
	if mistakes != nil {
		return nil, nil, errors.Join(mistakes...)
	}
	return c, notes, nil
}

// claims keeps those about runs only if the experiment is the one that they were written for.
func (r *reader) claims(originals map[string]Lesson) (notes []string) {
	s, l := r.header["claims"], &r.lesson
	named, known := claims.Named[s.value]
	if !known && s.value != "" {
		r.fail(s.line, "there are no claims %q.%s Claims are code in gradlab, so a new lesson leaves this line out.", s.value, suggest(s.value, slices.Collect(maps.Keys(claims.Named))))
	}
	l.ClaimsName = s.value
	if l.OtherExperiment = named.Claims != nil && l.runs() != originals[s.value].runs(); l.OtherExperiment {
		notes = append(notes, Mistake{r.path(), s.line, "the experiment is not the one that these claims were written for, so the page leaves out those about its runs."}.Error())
	}
	return notes
}

// keyPoll keeps votes from being counted for a question other than the one they were cast on.
func (l *Lesson) keyPoll(original Lesson) {
	if l.PollKey = l.Name; l.asks() != original.asks() {
		sum := sha256.Sum256([]byte(l.asks()))
		l.PollKey = fmt.Sprintf("%s %x", l.Name, sum[:8])
	}
}
