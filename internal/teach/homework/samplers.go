package homework

import (
	"errors"
	"fmt"

	"gradlab/internal/analysis"
	"gradlab/internal/judge"
	"gradlab/internal/num"
	"gradlab/internal/script/syntax"
	"gradlab/internal/teach/challenge"
	"gradlab/internal/teach/demos"
	"gradlab/internal/teach/tasks"
	"gradlab/internal/turn"
)

// Rival is the run that a curve is drawn over, and that scores are measured against.
func (m Marker) Rival(dataset string) (*challenge.Outcome, error) {
	return m.Rivals.Get(dataset, challenge.BoardSeed, m.attempt)
}

func (m Marker) attempt(a challenge.Attempt, read func(*analysis.Analysis)) error {
	draft, err := a.Draft()
	if err != nil {
		return err
	}
	return m.Rank(draft, read)
}

func (m Marker) markCurve(f Field, answer string) (Mark, error) {
	points, err := demos.ReadCurve(answer)
	if err != nil {
		return Mark{Wrong, fmt.Sprintf("It is not a curve, which has up to %d pairs γ:v of positive numbers, and no γ twice.", demos.MostPoints)}, nil
	}
	return m.score(f, challenge.Sampler{Points: points}, nil)
}

// markScript runs no race for a script that has not passed its check, which costs far less.
func (m Marker) markScript(f Field, source string) (Mark, error) {
	var task tasks.Task
	if f.Key != nil {
		task, _ = tasks.Find(f.Key.Task)
	}
	var checked tasks.Mark
	err := m.Do(func(yield turn.Yield) (err error) {
		checked, err = task.Mark(source, yield)
		return err
	})
	if fault, ok := errors.AsType[*syntax.Error](err); ok {
		return Mark{Wrong, "It cannot run. " + sentence(fault)}, nil
	} else if err != nil {
		return Mark{}, err
	}
	switch checked.Outcome {
	case tasks.Wrong:
		return Mark{Wrong, checked.Check.Message}, nil
	case tasks.Unclear:
		return Mark{Undecided, checked.Check.Message}, nil
	case tasks.Unfinished:
		return Mark{Wrong, sentences(checked.Headline+".", checked.Advice)}, nil
	}
	passed := "The check found no fault."
	if checked.Check.Weaker {
		passed = "The check found no fault, though the script's cost made it weaker."
	}
	if task.Name != "" {
		passed += " It is " + task.Sampler + "."
	}
	mark := Mark{Outcome: Right}
	if f.Dataset != "" {
		mark, err = m.scoreScript(f, challenge.Sampler{Source: source})
	} else if f.Key == nil {
		mark.Outcome = Unmarked
	}
	mark.Reason = sentences(passed, mark.Reason)
	return mark, err
}

// scoreScript first finds what a step costs, which decides how long the race is.
func (m Marker) scoreScript(f Field, made challenge.Sampler) (Mark, error) {
	trial := challenge.Trial()
	var fault string
	attempt := challenge.Attempt{Dataset: f.Dataset, Sampler: made, Seed: challenge.BoardSeed, Ration: trial}
	switch err := m.attempt(attempt, func(run *analysis.Analysis) { fault = run.Samplers[0].Standing().Error }); {
	case err != nil:
		return Mark{}, err
	case trial.Exhausted():
		return tooCostly(f), nil
	case fault != "":
		return againstBar(f, challenge.Result{Doubt: judge.Failed, Fault: fault}, judge.Score{}, false), nil
	}
	return m.score(f, made, trial.Race())
}

func tooCostly(f Field) Mark {
	return Mark{Undecided, fmt.Sprintf("On %s it is too costly to score. Take fewer products in a step, or work on whole vectors in place of a loop.", f.Dataset)}
}

func (m Marker) score(f Field, made challenge.Sampler, ration *challenge.Ration) (Mark, error) {
	rival, err := m.Rival(f.Dataset)
	if err != nil {
		return Mark{}, err
	}
	var result challenge.Result
	// A short race measures its own errors less well, and so now and then disputes a right posterior. It must do so twice.
	for _, seed := range []int64{challenge.BoardSeed, challenge.PracticeSeed} {
		attempt := challenge.Attempt{Dataset: f.Dataset, Sampler: made, Seed: seed, Ration: ration}
		if err := m.attempt(attempt, func(run *analysis.Analysis) { result = rival.Mark(run) }); err != nil {
			return Mark{}, err
		}
		if !ration.Shortened() || result.Doubt != judge.Disputed {
			break
		}
	}
	if ration != nil && ration.Exhausted() {
		return tooCostly(f), nil
	}
	mark := againstBar(f, result, result.Against(rival.Result), ration.Shortened())
	if ration.Shortened() {
		mark.Reason = sentences(fmt.Sprintf("Its steps are costly, so each chain made %s draws in place of %s.", num.Count(ration.Draws), num.Count(challenge.Draws)), mark.Reason)
	}
	return mark, nil
}

// shortRaceLoss allows for a shortened race's lower score. Its least ESS is the least of noisier estimates, which
// costs HMC a fifth of its score at a quarter of the draws.
const shortRaceLoss = 2

// againstBar fails only a score that is shown to be under the bar. The score of chains that are not reliable flatters
// them, so it can fail them but never pass them.
func againstBar(f Field, result challenge.Result, lead judge.Score, shortened bool) Mark {
	switch {
	case result.Doubt == judge.Disputed:
		return Mark{Undecided, sentences("On", f.Dataset, "its posterior is not "+challenge.Rival+"'s.", result.Why())}
	case result.Fault != "" || !lead.Value.Defined() || result.Doubt == judge.Frozen:
		return Mark{Wrong, sentences(fmt.Sprintf("On %s it has %s, and so has no score.", f.Dataset, result.Doubt), result.Why())}
	}
	found := fmt.Sprintf("On %s it accepts %s, and its score is %s times %s's (95%% interval: %s to %s).", f.Dataset,
		num.Percent(num.Float(result.Acceptance)), num.Rounded(lead.Value), challenge.Rival, num.Rounded(lead.Low), num.Rounded(lead.High))
	if result.Doubt != judge.NoDoubt {
		found += fmt.Sprintf(" It has %s, so that flatters it.", result.Doubt)
	}
	if f.Key == nil {
		return Mark{Unmarked, found}
	}
	bar, against := num.Float(f.Key.Bar), "the bar of "+figure(f.Key.Bar)
	switch {
	case lead.High < bar && shortened && shortRaceLoss*lead.High >= bar:
		return Mark{Undecided, found + " That is under " + against + ", but a shorter race lowers a score."}
	case lead.High < bar:
		return Mark{Wrong, found + " That is under " + against + "."}
	case result.Doubt != judge.NoDoubt || !lead.Low.Defined():
		return Mark{Undecided, found + " Whether it reaches " + against + " is not known."}
	case lead.Low < bar:
		return Mark{Right, found + " That is too close to " + against + " to call, which counts as reaching it."}
	}
	return Mark{Right, found + " That clears " + against + "."}
}
