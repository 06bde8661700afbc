package cli

import (
	"context"
	"sync/atomic"

	"gradlab/internal/datasets"
	"gradlab/internal/datasets/choice"
	"gradlab/internal/plan"
	"gradlab/internal/turn"
)

// sketch returns the data set as a spec can be checked on it, and says whether its model is still to be fitted.
func sketch(spec plan.Spec, data *datasets.Dataset) (sketched *datasets.Dataset, unfitted bool, err error) {
	if data.Chosen { // it has just been read
		return data, true, nil
	}
	asked, needed := plan.Refit(spec, data)
	if !needed {
		return data, false, nil
	}
	sketched, err = choice.Sketch(data, asked)
	return sketched, true, err
}

// fitModel replaces a draft's sketch of a model, and says why it chose as it did.
func (c console) fitModel(ctx context.Context, draft *plan.Draft) (*plan.Draft, error) {
	type step struct {
		share float64
		stage string
	}
	var last atomic.Pointer[step]
	last.Store(&step{})
	budget := turn.Budget{Yield: turn.Until(ctx), Progress: func(share float64, stage string) { last.Store(&step{share, stage}) }}
	var data *datasets.Dataset
	choose := func() (err error) {
		data, err = choice.Choose(draft.Data, draft.Data.Asked, budget)
		return err
	}
	progress := func() (float64, string) { return last.Load().share, "choosing a model: " + last.Load().stage }
	err := c.withProgress(func() error { return turn.Catch(choose) }, progress)
	if err != nil {
		return nil, err
	}
	printNotes(c.messages, data.ModelNotes())
	return plan.Check(draft.Given, data)
}
