package cli

import (
	"context"
	"sync/atomic"

	"gradlab/internal/datasets"
	"gradlab/internal/fit"
	"gradlab/internal/fit/choice"
	"gradlab/internal/plan"
	"gradlab/internal/turn"
)

// chooseModel shows its progress, and says why it chose as it did.
func (c console) chooseModel(ctx context.Context, guess *datasets.Dataset) (data *datasets.Dataset, err error) {
	type step struct {
		share float64
		stage string
	}
	var last atomic.Pointer[step]
	last.Store(&step{})
	budget := turn.Budget{Yield: turn.Until(ctx), Progress: func(share float64, stage string) { last.Store(&step{share, stage}) }}
	choose := func() (err error) {
		data, err = choice.Choose(guess, budget)
		return err
	}
	progress := func() (float64, string) { return last.Load().share, "choosing a model: " + last.Load().stage }
	if err := c.withProgress(func() error { return turn.Catch(choose) }, progress); err != nil {
		return nil, err
	}
	printNotes(c.messages, data.ModelNotes())
	return data, nil
}

// fitModel replaces a draft's provisional model.
func (c console) fitModel(ctx context.Context, draft *plan.Draft) (*plan.Draft, error) {
	return fit.Check(draft.Given, draft.Data, func(guess *datasets.Dataset, _ *plan.Draft) (*datasets.Dataset, error) {
		return c.chooseModel(ctx, guess)
	})
}

// sketch returns the data set as a spec can be checked on it, and says whether its model is still to be fitted.
func sketch(spec plan.Spec, data *datasets.Dataset) (guessed *datasets.Dataset, unfitted bool, err error) {
	guessed, err = fit.Guess(spec, data)
	return guessed, err == nil && guessed.Provisional, err
}
