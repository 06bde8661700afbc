package race

import (
	"context"
	"errors"
	"fmt"

	"gradlab/internal/script/exactness"
	"gradlab/internal/script/syntax"
	"gradlab/internal/trace"
	"gradlab/internal/turn"
)

// checkPriority lets each chain have this many seconds first, so that there is soon something to see.
const checkPriority = 0.05

// checkBytes is the most that a check holds: its small models, and the draws of its drift.
const checkBytes = 1 << 20

// awaitsCheck says that the entry is a script that is yet to be checked. One that has failed needs no check.
func (e *entry) awaitsCheck() bool { return e.Check() == nil && e.Failure() == "" }

// checkWhileDrawing makes the check as work of its own, so that it waits for a core like any other, and no chain's clock counts it.
func (e *entry) checkWhileDrawing(ctx context.Context, o orders) error {
	jobs := []func(context.Context) error{e.check}
	if e.mayMove(o) {
		jobs = append(jobs, func(ctx context.Context) error { return e.draw(ctx, o) })
	}
	return together(ctx, jobs...)
}

var errNoNeedToCheck = errors.New("the script has failed")

func (e *entry) check(ctx context.Context) error {
	err := e.race.compute(ctx, Work{Priority: func() float64 { return checkPriority }, Piece: func(yield turn.Yield) (more bool, err error) {
		whileNeeded := func() {
			if !e.awaitsCheck() {
				turn.Abandon(errNoNeedToCheck)
			}
			yield.Now()
		}
		whileNeeded()
		result, err := exactness.OfScript(e.Sampler.Sampler.Source, whileNeeded)
		if fault, ok := errors.AsType[*syntax.Error](err); ok {
			result.Message, err = fmt.Sprintf("On the check's own small model, it stopped at %v", fault), nil
		}
		if err == nil {
			e.SetCheck(trace.Check{Exact: result.Exact, Message: result.Message})
		}
		return false, err
	}})
	if errors.Is(err, errNoNeedToCheck) {
		return nil
	}
	return err
}
