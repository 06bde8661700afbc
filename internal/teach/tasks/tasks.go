// Package tasks holds the samplers that a lesson has its reader write, and marks what is written.
//
// The check says whether a sampler is right. A task also asks that it is the sampler that was meant.
package tasks

import (
	"embed"
	"slices"
)

// Task is a sampler to write.
type Task struct {
	Name, Title string
	// Start is the script that the reader is given, and Solution one that passes.
	Start, Solution string
	Hint            string
	// Sampler names what is asked for, in a sentence.
	Sampler string
	// differs says how a sampler's proposals differ from those that are asked for, or nothing if they do not.
	differs func(*proposer) string
}

//go:embed scripts/*.py
var scripts embed.FS

func scriptNamed(name string) string {
	source, err := scripts.ReadFile("scripts/" + name + ".py")
	if err != nil {
		panic(err)
	}
	return string(source)
}

// The tasks.
var (
	Metropolis = Task{
		Name: "metropolis", Title: "Your Metropolis sampler", Sampler: "the random walk",
		Start: scriptNamed("metropolis_start"), Solution: scriptNamed("metropolis"), differs: differsFromWalk,
		Hint: "Noise with the variance delta has the standard deviation sqrt(delta). The logarithm of a ratio is a difference, with the proposal first.",
	}
	MALA = Task{
		Name: "mala", Title: "Your MALA", Sampler: "MALA",
		Start: scriptNamed("mala_start"), Solution: scriptNamed("mala"), differs: differsFromLangevin,
		Hint: "log_q must give one number: take to.w less the mean from start, square it, and sum. The way back is to here, from there, and it is the one that is added.",
	}
)

// All lists them.
var All = []Task{Metropolis, MALA}

// Find returns the task of that name, or else the zero Task.
func Find(name string) (Task, bool) {
	if i := slices.IndexFunc(All, func(t Task) bool { return t.Name == name }); i >= 0 {
		return All[i], true
	}
	return Task{}, false
}
