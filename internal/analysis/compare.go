package analysis

import (
	"fmt"
	"slices"

	"gradlab/internal/judge"
	"gradlab/internal/record"
)

// Entrant is one sampler of one of several runs. Both count from 0.
type Entrant struct{ Run, Sampler int }

// Contest is the samplers, from several runs, that share a posterior.
type Contest struct {
	Title string
	judge.Judgement
	// Entrants has the origin of each label, which is the sampler's own after its run's number.
	Entrants map[string]Entrant
}

// Compare judges the samplers of several runs, each among those with the same posterior. Runs on the same rows
// have equal keys.
func Compare(runs []*Analysis, rowKeys []string, cost judge.Cost) (contests []Contest) {
	var keys []string
	var fields [][]judge.Standing
	for number, run := range runs {
		for index, sampler := range run.Counted().Samplers {
			s := sampler.Counted().alone(fmt.Sprintf("%s [%d]", sampler.Label, number+1))
			key := rowKeys[number] + record.PosteriorKey(run.Plan, sampler.Posterior)
			at := slices.Index(keys, key)
			if at < 0 {
				at, keys, fields = len(keys), append(keys, key), append(fields, nil)
				contests = append(contests, Contest{Title: run.Data.Title() + ", with " + s.PosteriorTitle, Entrants: map[string]Entrant{}})
			}
			fields[at], contests[at].Entrants[s.Label] = append(fields[at], s), Entrant{number, index}
		}
	}
	for at, field := range fields {
		contests[at].Judgement = judge.Judge(judge.Agreed(field), cost)
	}
	return contests
}
