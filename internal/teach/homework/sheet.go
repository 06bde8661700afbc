package homework

import (
	"fmt"
	"slices"
	"strings"

	"gradlab/internal/phrase"
)

// Lesson is a lesson's fields, with their keys.
type Lesson struct {
	Name   string
	Fields []Field
}

// Row is a file that was handed in.
type Row struct {
	File string
	HandIn
	// Damage is why it could not be read.
	Damage error
	// Notes say what the teacher must look at.
	Notes []string
	// Mismatched says that it answers an exercise that the course does not have, or words otherwise.
	Mismatched bool
	// known counts its answers to the sheet's exercises, and marks go by their places.
	known int
	marks map[string]Mark
}

// Sheet is a class's marks.
type Sheet struct {
	Lessons []Lesson
	Rows    []Row
}

// NewSheet is for the lessons that only names, or if it names none, for those that any row answers.
func NewSheet(course []Lesson, only []string, rows []Row) *Sheet {
	s, known, wanted := &Sheet{Rows: rows}, map[string]bool{}, map[string]bool{}
	for _, l := range course {
		for _, f := range l.Fields {
			known[placeOf(l, f)] = true
		}
	}
	for i := range s.Rows {
		row := &s.Rows[i]
		var unknown []string
		for _, a := range row.Answers {
			if only != nil && !slices.Contains(only, a.Lesson) {
				continue
			}
			if wanted[a.Lesson] = true; !known[a.place()] {
				unknown = append(unknown, quoted(a.place()))
			} else {
				row.known++
			}
		}
		if unknown != nil {
			row.Notes = append(row.Notes, "Not marked, since these lessons have no such exercise: "+phrase.And(phrase.FirstOf(unknown, 5))+".")
			row.Mismatched = true
		} else if row.Damage == nil && row.known == 0 {
			row.Notes = append(row.Notes, "It has no answer to these lessons.")
		}
	}
	for _, l := range course {
		if len(l.Fields) > 0 && (wanted[l.Name] || slices.Contains(only, l.Name)) {
			s.Lessons = append(s.Lessons, l)
		}
	}
	s.noteNamesakes()
	return s
}

func placeOf(l Lesson, f Field) string { return l.Name + "/" + f.ID }

func (r Row) answerTo(place string) Answer {
	if i := slices.IndexFunc(r.Answers, func(a Answer) bool { return a.place() == place }); i >= 0 {
		return r.Answers[i]
	}
	return Answer{}
}

// noteNamesakes drops no file, since a file cannot prove whose it is, or when it was made.
func (s *Sheet) noteNamesakes() {
	for i := range s.Rows {
		row := &s.Rows[i]
		if row.Damage == nil && row.Name == "" && row.StudentID == "" {
			row.Notes = append(row.Notes, "It has no name.")
		}
		var others []string
		for j, other := range s.Rows {
			if j == i || !mayBeOneStudent(row.HandIn, other.HandIn) {
				continue
			}
			answers := "the same answers"
			if !s.answerAlike(*row, other) {
				answers = "other answers"
			}
			others = append(others, fmt.Sprintf("%s (%s)", oneLine(other.File), answers))
		}
		if others != nil {
			row.Notes = append(row.Notes, "The same name or ID is on "+phrase.And(phrase.FirstOf(others, 5))+". Each file has its own row.")
		}
	}
}

func mayBeOneStudent(a, b HandIn) bool {
	if a.StudentID != "" && b.StudentID != "" {
		return strings.EqualFold(a.StudentID, b.StudentID)
	}
	return a.Name != "" && strings.EqualFold(a.Name, b.Name)
}

func (s *Sheet) answerAlike(a, b Row) bool {
	for _, l := range s.Lessons {
		for _, f := range l.Fields {
			if a.answerTo(placeOf(l, f)).Text != b.answerTo(placeOf(l, f)).Text {
				return false
			}
		}
	}
	return true
}

// MarkRow marks one row's answers. Different rows may be marked at once.
func (s *Sheet) MarkRow(index int, mark func(Field, string) (Mark, error)) error {
	row := &s.Rows[index]
	if !row.HasMarks() {
		return nil
	}
	row.marks = map[string]Mark{}
	var undecided, reworded []string
	for _, l := range s.Lessons {
		for _, f := range l.Fields {
			place := placeOf(l, f)
			answer := row.answerTo(place)
			m, err := mark(f, answer.Text)
			if err != nil {
				return err
			}
			if m.Outcome == Wrong {
				m.Reason = sentences(m.Reason, f.expected())
			}
			if m.Outcome != Blank && answer.Wording != f.Wording {
				m, reworded = m.afterRewording(), append(reworded, place)
			}
			if row.marks[place] = m; m.Outcome == Undecided {
				undecided = append(undecided, place)
			}
		}
	}
	if reworded != nil {
		row.Notes = append(row.Notes, "It answers another wording of "+phrase.And(reworded)+".")
		row.Mismatched = true
	}
	if undecided != nil {
		row.Notes = append(row.Notes, "Left for you to mark: "+phrase.And(undecided)+".")
	}
	return nil
}

// afterRewording fails no answer, since it may have been right for the question that was asked.
func (m Mark) afterRewording() Mark {
	if m.Outcome == Wrong {
		m.Outcome = Undecided
	}
	m.Reason = "It answers another wording of the exercise. Against the present one: " + m.Reason
	return m
}

// HasMarks is false for a row with no answer to mark. That may be the wrong file, so it does not get a 0.
func (r Row) HasMarks() bool { return r.known > 0 }

// Status is "marked", "look" if the row has Notes, or "damaged".
func (r Row) Status() string {
	switch {
	case r.Damage != nil:
		return "damaged"
	case r.Notes != nil:
		return "look"
	}
	return "marked"
}

// Remarks are its Damage or its Notes.
func (r Row) Remarks() string {
	if r.Damage != nil {
		return "Not marked. " + sentence(r.Damage)
	}
	return sentences(r.Notes...)
}
