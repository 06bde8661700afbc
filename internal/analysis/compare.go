package analysis

import (
	"encoding/json"
	"fmt"
	"slices"

	"gradlab/internal/engine"
	"gradlab/internal/plan"
)

// Entrant is one sampler of one of several runs. Both count from 0.
type Entrant struct{ Run, Sampler int }

// Contest is the samplers, from several runs, that share a posterior.
type Contest struct {
	Title string
	Judgement
	// Entrants has the origin of each label, which is the sampler's own after its run's number.
	Entrants map[string]Entrant
}

// Compare judges the samplers of several runs, each among those with the same posterior. Runs on the same rows
// have equal keys.
func Compare(runs []*Analysis, rowKeys []string, cost Cost) (contests []Contest) {
	var keys []string
	var fields [][]contender
	for number, run := range runs {
		for index, sampler := range run.Samplers {
			s := sampler.enter(fmt.Sprintf("%s [%d]", sampler.Label, number+1))
			key := rowKeys[number] + PosteriorKey(run.Plan, s.Posterior)
			at := slices.Index(keys, key)
			if at < 0 {
				at, keys, fields = len(keys), append(keys, key), append(fields, nil)
				contests = append(contests, Contest{Title: run.Data.Title() + ", with " + s.PosteriorTitle, Entrants: map[string]Entrant{}})
			}
			fields[at], contests[at].Entrants[s.Label] = append(fields[at], s), Entrant{number, index}
		}
	}
	for at, field := range fields {
		contests[at].Judgement = Judge(agreed(field), cost)
	}
	return contests
}

// PosteriorKey is equal for plans that have the same posterior of this kind, given the same data. It leaves out
// whatever of the model that posterior does not depend on.
func PosteriorKey(p *plan.Plan, posterior string) string {
	m := p.Spec.Model
	switch length := p.Model.ThetaLength(); posterior {
	case engine.ThetaFixed:
		m.ThetaPrior = nil
	case engine.ThetaLearnt:
		m.ThetaPrior = &plan.ThetaPriorSpec{Mean: m.ThetaPrior.Mean[:length], SD: m.ThetaPrior.SD[:length]}
	case engine.ParametersLearnt:
		m.Parameters = nil
	}
	if engine.LearnsTheta(posterior) {
		m.Lengthscale, m.Lengthscales, m.Variance = nil, nil, nil // the prior's length tells one lengthscale from many
	}
	if m.PriorMean != nil && *m.PriorMean == 0 {
		m.PriorMean = nil
	}
	text, _ := json.Marshal(m) // a checked spec has only finite numbers
	return fmt.Sprint(posterior, string(text))
}
