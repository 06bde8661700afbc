// Package fit turns rows, and what a user has fixed, into a model. It first makes a guess, which has the model's form
// and provisional numbers, so that a spec can be checked and sized before the slow part. Package choice then finds
// the model by evidence, and package fitcheck holds it to the rows.
package fit

import (
	"gradlab/internal/datasets"
	"gradlab/internal/fit/choice"
	"gradlab/internal/plan"
)

// Chooser calls choice.Choose on a guess, and is given the spec's draft on that guess too. It is where a caller
// refuses a draft that is too large, shows progress, or keeps the result.
type Chooser func(guess *datasets.Dataset, draft *plan.Draft) (*datasets.Dataset, error)

// Check is plan.Check, after fitting whatever numbers the spec asks for that the data set does not have.
// It calls choose only if that is Needed, and only once the spec has no mistake.
func Check(spec plan.Spec, data *datasets.Dataset, choose Chooser) (*plan.Draft, error) {
	data, err := Guess(spec, data)
	if err != nil {
		return nil, err
	}
	draft, err := plan.Check(spec, data)
	if err != nil || !data.Provisional {
		return draft, err
	}
	if data, err = choose(data, draft); err != nil {
		return nil, err
	}
	return plan.Check(spec, data)
}

// Needed says whether Check has a model to fit.
func Needed(spec plan.Spec, data *datasets.Dataset) bool {
	_, needed := plan.Refit(spec, data)
	return needed
}

// Guess returns a data set that the spec can be checked on: the same one, or one with a guess at the model that is to be fitted.
func Guess(spec plan.Spec, data *datasets.Dataset) (*datasets.Dataset, error) {
	asked, needed := plan.Refit(spec, data)
	if !needed || data.Provisional {
		return data, nil
	}
	return choice.Guess(data, asked)
}
