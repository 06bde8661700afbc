// Package tasks marks the samplers that a lesson has its reader write.
//
// The check says whether a sampler is right. A task also asks that it is the sampler that was meant.
package tasks

import "slices"

// Task is a sampler that a lesson can ask for.
type Task struct {
	Name string
	// Sampler names what is asked for, in a sentence.
	Sampler string
	// differs says how a sampler's proposals differ from those that are asked for, or nothing if they do not.
	differs func(*proposer) string
}

// The tasks.
var (
	Metropolis = Task{Name: "metropolis", Sampler: "the random walk", differs: differsFromWalk}
	MALA       = Task{Name: "mala", Sampler: "MALA", differs: differsFromLangevin}
)

// All lists them.
var All = []Task{Metropolis, MALA}

// Names lists their names.
func Names() (names []string) {
	for _, t := range All {
		names = append(names, t.Name)
	}
	return names
}

// Find returns the task of that name, or else the zero Task.
func Find(name string) (Task, bool) {
	if i := slices.IndexFunc(All, func(t Task) bool { return t.Name == name }); i >= 0 {
		return All[i], true
	}
	return Task{}, false
}
