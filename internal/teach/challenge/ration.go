package challenge

import (
	"errors"
	"sync/atomic"

	"gradlab/internal/engine/model"
	"gradlab/internal/engine/sampler"
)

// A Ration counts work in products on pima, the largest of the Datasets, where one takes as long as this many of a
// script's own operations.
const operationsPerProduct = 10_000

const (
	// trialSteps are half burn-in, so that they show the cost of a tuned step too.
	trialSteps = 200
	// fullWork is the costliest step that gets all the iterations. The Rival's takes 2.
	fullWork = 5
	// leastBurnIn is for tuning δ, which takes iterations, however much each one does.
	leastBurnIn = 300
	// chainWork is twice what the costliest script plans to take, for steps that cost more than they did in the trial.
	chainWork = 2 * MostProducts * (leastBurnIn + Draws*fullWork/MostProducts)
)

// Ration bounds the work of one attempt by a script, so that a whole class can be marked. A score is for each product,
// so a costly script shows its score in fewer iterations.
type Ration struct {
	Chains, BurnIn, Draws int
	// most is the work that a chain may take, and spent what a trial's one has taken, in operations.
	most      int64
	spent     atomic.Int64
	exhausted atomic.Bool
	trial     bool
}

// Trial is the ration of a short run that finds what a script's step costs.
func Trial() *Ration {
	return &Ration{Chains: 1, BurnIn: trialSteps / 2, Draws: trialSteps / 2, most: MostProducts * trialSteps * operationsPerProduct, trial: true}
}

// Race is the ration for the script that has finished this Trial.
func (r *Ration) Race() *Ration {
	share := min(1, fullWork*trialSteps*operationsPerProduct/float64(r.spent.Load()))
	return &Ration{Chains: Chains, BurnIn: max(leastBurnIn, int(share*BurnIn)), Draws: int(share * Draws), most: chainWork * operationsPerProduct}
}

// Shortened says that it has fewer draws than the challenge. A nil Ration has them all.
func (r *Ration) Shortened() bool { return r != nil && r.Draws < Draws }

// Exhausted says that a chain was stopped for taking more than its share.
func (r *Ration) Exhausted() bool { return r.exhausted.Load() }

func (r *Ration) bound(d sampler.Definition) sampler.Definition {
	plain := d.New
	d.New = func(e *model.Evaluator, o sampler.Options) sampler.Transition { return rationed{plain(e, o), r} }
	if r.trial {
		d.Source = "" // a race checks each sampler that has one, which would take longer than the trial
	}
	return d
}

// workDone names the vector that has a chain's work so far.
const workDone = "work_done"

var errExhausted = errors.New("it has used up its work")

type rationed struct {
	sampler.Transition
	ration *Ration
}

func (t rationed) Start(w *sampler.Walker) {
	t.Transition.Start(w)
	w.Set(workDone, []float64{0})
}

func (t rationed) Step(w *sampler.Walker) {
	t.Transition.Step(w)
	work, total := w.Report.Products*operationsPerProduct+w.Report.Operations, w.Vectors[workDone]
	total[0] += float64(work)
	t.ration.spent.Store(max(int64(total[0]), t.ration.spent.Load())) // not a sum, since a browser repeats steps to time them
	if total[0] > float64(t.ration.most) && w.Report.Failure == nil {
		t.ration.exhausted.Store(true)
		w.Report.Failure = errExhausted
	}
}
