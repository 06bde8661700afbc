package race

import (
	"context"
	"errors"
	"fmt"
	"math"

	"gradlab/internal/judge"
	"gradlab/internal/num"
	"gradlab/internal/plan"
)

// secondsLeft is what remains of each chain's computing time, on average.
func (e *entry) secondsLeft() float64 {
	if !e.race.Analysis.GoesOn() || e.race.Analysis.Spec.MaxSeconds == nil {
		return math.Inf(1)
	}
	left := *e.race.Analysis.Spec.MaxSeconds
	for _, log := range e.Chains {
		left -= log.State().Seconds / float64(len(e.Chains))
	}
	return left
}

// outOfTime says whether the chains have used their max_seconds.
func (e *entry) outOfTime() bool { return e.secondsLeft() <= 0 }

// nextStop is the iteration that the chains may now go on to. Under max_seconds they go in shortening stretches, so
// that they end level with each other, and only just past their time.
func (e *entry) nextStop() int {
	left, furthest := e.secondsLeft(), 0
	for _, log := range e.Chains {
		furthest = max(furthest, log.State().Iteration)
	}
	switch {
	case math.IsInf(left, 1):
		return e.Iterations()
	case left <= 0:
		return min(furthest, e.Iterations())
	case furthest == 0:
		return min(1, e.Iterations())
	}
	spend := max(left/2, min(left, *e.race.Analysis.Spec.MaxSeconds/25))
	stretch := 1 + min(spend/e.SecondsPerIteration(), 3*float64(furthest))
	return min(furthest+int(stretch), e.Iterations())
}

// nextLength returns the draws that should make up a shortfall, or the reason that the sampler should give up.
func (e *entry) nextLength(shortfall float64) (int, error) {
	draws, limit := float64(e.Kept()), plan.MaxIterations
	if e.race.Analysis.Spec.MaxDraws != nil {
		limit = *e.race.Analysis.Spec.MaxDraws
	}
	// The ESS of a chain that has not mixed flatters it, so it needs at least this many.
	if needed := draws * shortfall; e.Kept() >= limit || (needed > float64(limit) && e.race.Analysis.Spec.MaxSeconds == nil) {
		return 0, fmt.Errorf("it would need about %s draws, and the limit is %s", num.Rounded(num.Float(needed)), num.Count(limit))
	}
	// A little more than seems needed saves a round, and no round is so long as to trust a poor estimate.
	const roundTo = 100
	next := draws * min(max(1.15*shortfall, 1.25), 6)
	return min(roundTo*int(math.Ceil(next/roundTo)), limit), nil
}

// lengthenIfShort plans more draws for a sampler that falls short of the goal, or else records why it gives up.
func (e *entry) lengthenIfShort(ctx context.Context) (lengthened bool, err error) {
	if e.outOfTime() && e.Kept() > 0 {
		e.SetPlanned(e.Kept())
	}
	var shortfall float64
	measure := func(scratch *judge.Scratch) error {
		scratch.Clear() // the measurement needs its room
		shortfall = e.Shortfall(scratch.Yield)
		return nil
	}
	if err := e.race.perform(ctx, []judge.Task{measure}, 1); err != nil {
		return false, err
	}
	if short := shortfall > 1; !short {
		return false, nil
	}
	if why := e.lengthen(shortfall); why != nil {
		e.GiveUp(why)
		return false, nil
	}
	return true, nil
}

// lengthen plans the draws that should make up a shortfall, or says why it cannot.
func (e *entry) lengthen(shortfall float64) error {
	r := e.race
	if e.outOfTime() {
		return fmt.Errorf("each chain has used its %g s", *r.Analysis.Spec.MaxSeconds)
	}
	if !e.Check().Passed() {
		return errors.New("more draws would not give it a place")
	}
	draws, err := e.nextLength(shortfall)
	if err != nil {
		return err
	}
	r.lengthening.Lock()
	defer r.lengthening.Unlock()
	lengths := r.Analysis.Lengths()
	lengths[e.index] = draws
	longer := r.Analysis.WithDraws(lengths)
	if r.options.Machine.CheckSize(longer) != nil {
		return fmt.Errorf("%s draws would pass the limit on a run's size", num.Count(draws))
	}
	if err := r.options.Policy.Lengthen(longer); err != nil {
		return fmt.Errorf("with %s draws, %w", num.Count(draws), err)
	}
	e.SetPlanned(draws)
	return nil
}
