package form

import (
	"strings"

	"gradlab/internal/phrase"
	"gradlab/internal/record"
)

// Repetition is a command for a run, with what it will do. The command lacks the flags that read a user's rows.
type Repetition struct{ Title, Command, Promise string }

// Repeat promises the same draws only where the command gives them. Once a run has ended, the command stops each
// sampler where the run did.
func Repeat(run *record.Record, ended bool) Repetition {
	var outside []string
	for _, set := range run.ChainSets {
		if set.IsOutside() {
			outside = append(outside, set.Label)
		}
	}
	if outside == nil {
		return repeatOurs(run, ended)
	}
	needs := "gradlab does not make the draws of " + phrase.And(outside) + ": the command reads them from files, each given with --outside."
	if len(outside) == len(run.ChainSets) {
		return Repetition{"This race, from a terminal", Command(run.Repeat()), needs}
	}
	r := repeatOurs(run, ended)
	r.Promise = needs + " For our samplers: " + strings.ToLower(r.Promise[:1]) + r.Promise[1:]
	return r
}

func repeatOurs(run *record.Record, ended bool) Repetition {
	const same, caveat = "The same draws, from a terminal", " That holds on the same machine and build of gradlab. Seconds vary from run to run."
	switch {
	case !ended && run.GoesOn():
		return Repetition{"The run so far, from a terminal", Command(run.Repeat()), "It makes the draws that are planned so far. This run may go on past them."}
	case !ended:
		return Repetition{same, Command(run.Repeat()), "It gives the draws that this run will have, unless it is stopped." + caveat}
	}
	var drawless []string
	for _, set := range run.ChainSets {
		if set.Kept() == 0 && set.Failure() == "" && !set.IsOutside() { // a script that failed will do so again
			drawless = append(drawless, set.Label)
		}
	}
	command := Command(run.RepeatAsMade())
	switch len(drawless) {
	case 0:
		return Repetition{same, command, "It gives the same draws as this run, and as many." + caveat}
	case len(run.Spec.Ours()):
		return Repetition{"The run as planned, from a terminal", command, "This run ended in burn-in, with no draws. The command goes on to the planned length."}
	}
	return Repetition{"This run, from a terminal", command, "In this run " + phrase.And(drawless) +
		" ended in burn-in, with no draws, and the command goes on to the planned length there. The other draws are the same." + caveat}
}
