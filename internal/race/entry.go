package race

import (
	"context"
	"slices"
	"sync"
	"sync/atomic"

	"gradlab/internal/analysis"
	"gradlab/internal/judge"
	"gradlab/internal/outside"
)

// entry is one sampler in a race.
type entry struct {
	*analysis.Sampler
	race  *Race
	index int
	// An entry of ours has chains. An outside one has a reader, and is woken when it ends or goes on.
	chains []*chain
	reader *outside.Reader
	woken  chan struct{}
	// metGoal says that its final figures have been held to the race's goal, and that it needs no more draws.
	metGoal atomic.Bool

	// mu guards the start of the final analysis, and an outside entry's batches. Of its tasks, those
	// that are done are nil, and the ranking's come first.
	mu           sync.Mutex
	tasks        []judge.Task
	rankingTasks int
}

func newEntry(r *Race, index int, s *analysis.Sampler) *entry {
	e := &entry{Sampler: s, race: r, index: index}
	if s.IsOutside() {
		e.reader, e.woken = &outside.Reader{Entry: s.Entry}, make(chan struct{}, 1)
		return e
	}
	for _, log := range s.Chains {
		e.chains = append(e.chains, &chain{entry: e, log: log, affordable: 1})
	}
	return e
}

// Final is that of the chains that count.
func (e *entry) Final() *analysis.Final { return e.Counted().Final() }

// run draws and analyses. If the race has a goal, it does so again for as long as the sampler falls short.
func (e *entry) run(ctx context.Context, o orders) (err error) {
	for err == nil && e.hasWork(o) {
		switch {
		case e.awaitsCheck():
			err = e.checkWhileDrawing(ctx, o)
		case o.stopped || e.drawn():
			err = e.review(ctx, o)
		case e.wantsReferenceEarly(o):
			err = e.race.findReference(ctx, e.Awaited)
		case !e.IsOutside(): // which may have gone on since hasWork looked
			err = e.draw(ctx, o)
		}
	}
	if e.settled(o) {
		e.dropSteppers()
	}
	return err
}

// draw takes the chains to their next stop.
func (e *entry) draw(ctx context.Context, o orders) error {
	e.DropFinal()
	stop := e.nextStop()
	return inParallel(ctx, e.chains, func(ctx context.Context, c *chain) error { return c.advanceTo(ctx, c.end(o, stop), o.pace) })
}

// review analyses the draws, and plans more if they fall short of the goal.
func (e *entry) review(ctx context.Context, o orders) error {
	if e.IsOutside() {
		return e.analyseOutside(ctx)
	}
	if !e.hasGoal(o) {
		e.dropSteppers()
		return e.analyse(ctx)
	}
	if e.Final() == nil && !e.outOfTime() { // a glance may show that they are too few, which spares the analysis
		if lengthened, err := e.lengthenIfShort(ctx); lengthened || err != nil {
			return err
		}
	}
	if err := e.analyse(ctx); err != nil || e.GaveUp() != "" {
		return err
	}
	lengthened, err := e.lengthenIfShort(ctx)
	e.metGoal.Store(err == nil && !lengthened)
	return err
}

// hasWork says whether the orders allow anything that is still to be done.
func (e *entry) hasWork(o orders) bool {
	return !e.settled(o) && (o.stopped || e.drawn() || e.mayMove(o) || e.awaitsCheck() || e.wantsReferenceEarly(o))
}

// settled says that nothing is left to do.
func (e *entry) settled(o orders) bool {
	final := e.Final()
	analysed := e.race.options.Depth == NoAnalysis || (final != nil && final.Over())
	return (o.stopped || e.drawn()) && analysed && !e.awaitsCheck() && !e.awaitsReference() && (!e.hasGoal(o) || e.metGoal.Load() || e.GaveUp() != "")
}

// hasGoal says whether the sampler's figures decide its length.
func (e *entry) hasGoal(o orders) bool {
	return e.race.Analysis.GoesOn() && !o.stopped && e.race.options.Depth != NoAnalysis && e.Failure() == "" && !e.IsOutside()
}

// drawn says that every chain is as long as it is to be.
func (e *entry) drawn() bool { return !e.mayMove(orders{}) && !e.Awaited() }

func (e *entry) mayMove(o orders) bool {
	if e.IsOutside() {
		return false
	}
	stop := e.nextStop()
	return slices.ContainsFunc(e.chains, func(c *chain) bool { return c.log.State().Iteration < c.end(o, stop) })
}

func (e *entry) dropSteppers() {
	for _, c := range e.chains {
		c.stepper = nil
	}
}
