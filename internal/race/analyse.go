package race

import (
	"cmp"
	"context"
	"slices"
	"sync/atomic"

	"gradlab/internal/judge"
	"gradlab/internal/linalg"
	"gradlab/internal/turn"
)

// beginAnalysis gives the sampler a Final, unless it has one, and returns its tasks.
func (e *entry) beginAnalysis() (tasks []judge.Task, rankingTasks int) {
	e.mu.Lock()
	defer e.mu.Unlock()
	if e.Awaited() { // it has just been taken on again
		return nil, 0
	}
	if depth := e.race.options.Depth; e.Final() == nil && depth != NoAnalysis {
		ranking, comparing := e.Counted().Analyse(depth == RankingOnly)
		e.tasks, e.rankingTasks = slices.Concat(ranking, comparing), len(ranking)
	}
	return e.tasks, e.rankingTasks
}

// analyse does what is left of the final analysis.
func (e *entry) analyse(ctx context.Context) error {
	tasks, rankingTasks := e.beginAnalysis()
	return e.race.perform(ctx, tasks, rankingTasks)
}

// All chains go before any analysis, and the ranking of all samplers before the rest.
const rankingPriority, comparingPriority = 1e100, 1e200

// perform shares tasks out among the cores, and clears each that is done. So many of the first are for the ranking.
func (r *Race) perform(ctx context.Context, tasks []judge.Task, rankingTasks int) error {
	left := slices.DeleteFunc(linalg.Indices(len(tasks)), func(i int) bool { return tasks[i] == nil })
	var taken atomic.Int64
	priority := func() float64 {
		if next := int(taken.Load()); next < len(left) && left[next] < rankingTasks {
			return rankingPriority
		}
		return comparingPriority
	}
	// Once any worker has found no task left, the others need wait for no scratch space.
	waiting, noneLeft := context.WithCancel(ctx)
	defer noneLeft()
	bytes := scratchBytes(r.Analysis.CurrentPlan())
	err := inParallel(ctx, make([]struct{}, min(r.options.Machine.Cores, len(left))), func(ctx context.Context, _ struct{}) error {
		var own *judge.Scratch
		if bytes > largestSharedScratch {
			if !r.reserveScratch(waiting, bytes) {
				return nil
			}
			defer r.releaseScratch(bytes)
			own = new(judge.Scratch)
		}
		defer noneLeft()
		return r.compute(ctx, Work{Priority: priority, Rereads: true, Piece: func(yield turn.Yield) (more bool, err error) {
			if next := int(taken.Add(1)) - 1; next < len(left) {
				if err := performTask(tasks[left[next]], own, yield); err != nil {
					return false, err
				}
				tasks[left[next]] = nil
			}
			return int(taken.Load()) < len(left), nil
		}})
	})
	return cmp.Or(err, ctx.Err())
}
