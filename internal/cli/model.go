package cli

import (
	"context"
	"sync/atomic"

	"gradlab/internal/datasets"
	"gradlab/internal/fit/choice"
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
