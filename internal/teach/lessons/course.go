package lessons

import (
	"encoding/json"
	"fmt"
	"slices"

	"gradlab/internal/teach/demos"
)

// Course is lessons in their order.
type Course []Lesson

// Find returns the lesson of that name, with its place.
func (c Course) Find(name string) (Lesson, int, bool) {
	return c.first(func(l Lesson) bool { return l.Name == name })
}

// Asking returns the lesson whose question a poll is on. There is none if the question has been changed, or has gone.
func (c Course) Asking(pollKey string) (Lesson, int, bool) {
	return c.first(func(l Lesson) bool { return l.HasQuestion() && l.PollKey == pollKey })
}

func (c Course) first(is func(Lesson) bool) (Lesson, int, bool) {
	if i := slices.IndexFunc(c, is); i >= 0 {
		return c[i], i, true
	}
	return Lesson{}, -1, false
}

// Demo finds one of the demos, or a lesson's variant of one.
func (c Course) Demo(name string) (demos.Demo, bool) {
	for _, l := range c {
		for _, part := range l.Parts() {
			if name != "" && part.Demo.Name == name {
				return part.Demo, true
			}
		}
	}
	return demos.Find(name)
}

// Public is the course as one file, with nothing in it that a student may not see. Only the same build can open it.
func (c Course) Public() []byte {
	public := slices.Clone(c)
	for i, l := range public {
		public[i].Exercises = slices.Clone(l.Exercises)
		for j, e := range l.Exercises {
			public[i].Exercises[j] = e.Public()
		}
	}
	file, err := json.Marshal(public)
	if err != nil {
		panic(err) // a lesson holds only what was read from its file
	}
	return file
}

// ReadPublic opens what Public made.
func ReadPublic(file []byte) (c Course, err error) {
	if err := json.Unmarshal(file, &c); err != nil {
		return nil, fmt.Errorf("the course's file is damaged: %w", err)
	}
	for i := range c {
		c[i].link()
	}
	return c, nil
}
