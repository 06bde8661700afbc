package analysis

import (
	"slices"

	"gradlab/internal/judge"
	"gradlab/internal/num"
	"gradlab/internal/plan"
	"gradlab/internal/target"
)

// Result is what a run found.
type Result struct {
	Spec         plan.Spec             `json:"spec"`
	N            int                   `json:"n"`
	Rank         int                   `json:"rank"`
	Model        *target.Model         `json:"model"`
	SetupSeconds float64               `json:"setup_seconds"`
	Samplers     []judge.SamplerResult `json:"samplers"`
	Verdict      string                `json:"verdict"`
	// Winner is the label of a reliable sampler that is shown to beat every other.
	Winner *string `json:"winner"`
	// Per names the cost behind the verdict, the winner, and each score and place, if that is not seconds.
	Per string `json:"per,omitempty"`
	// Rankings has those by each count of work, and by seconds too if Per is set.
	Rankings map[string]judge.Ranking `json:"rankings"`
	// FilesFrom is the label of the sampler that files come from, unless another is asked for.
	FilesFrom string `json:"files_from"`
	// DataNotes say how a user's file was read, and why it has its model.
	DataNotes []string `json:"data_notes,omitempty"`
	Holdout   *Holdout `json:"holdout,omitempty"`
	// FitCheck says whether a chosen model fits its rows. PriorNote says what dropped directions do, where that shows.
	FitCheck  *FitCheck `json:"fit_check,omitempty"`
	PriorNote string    `json:"prior_note,omitempty"`
}

// Result gathers the figures that are final so far, and ranks by seconds.
func (run *Analysis) Result() *Result { return run.ResultBy(judge.Seconds) }

// ResultBy ranks by any cost. Files come from the same sampler whichever it is.
func (run *Analysis) ResultBy(per judge.Cost) *Result {
	run = run.Counted()
	field := run.Standings()
	j := judge.Judge(field, judge.Seconds)
	result := &Result{
		Spec: run.CurrentSpec(), N: run.Model.N(), Rank: run.Model.Rank(), SetupSeconds: run.SetupSeconds, DataNotes: run.Data.AllNotes(),
		FilesFrom: j.Source().Label, Holdout: run.Find(j.Source().Label).Holdout(),
		FitCheck: FitCheckOf(run.Data), PriorNote: run.priorNote(), Model: target.Of(run.Plan).Describe(),
	}
	if per.Name != judge.Seconds.Name {
		j, result.Per = judge.Judge(field, per), per.Name
	}
	if result.Verdict = j.Verdict; j.Winner != "" {
		result.Winner = &j.Winner
	}
	result.Rankings = map[string]judge.Ranking{}
	for _, cost := range judge.Costs {
		if (cost.Name != judge.Seconds.Name || result.Per != "") && cost.Listed().Name == cost.Name {
			ranking := judge.Judge(field, cost).Ranking()
			ranking.Notes, ranking.Warnings = nil, nil // each sampler has its own
			result.Rankings[cost.Name] = ranking
		}
	}
	standings := j.Standings()
	for _, s := range run.Samplers {
		figures := standings[slices.IndexFunc(standings, func(other judge.Standing) bool { return other.Label == s.Label })].SamplerResult
		if j.Untimed { // and so scored by another cost than the result's
			figures.Score = judge.UndefinedScore()
		}
		if j.Provisional {
			figures.Place = nil
		}
		if a := s.Final(); a != nil && a.Ranked() {
			figures.Mean, figures.SD = num.Floats(a.Mean), num.Floats(a.SD)
			if a.Complete() {
				figures.MCSE = num.Floats(a.MCSE)
			}
		}
		result.Samplers = append(result.Samplers, figures)
	}
	return result
}
