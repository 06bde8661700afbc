package watch

import (
	"context"
	"fmt"
	"slices"
	"time"

	"gradlab/internal/datasets/chains"
	"gradlab/internal/engine/diag"
	"gradlab/internal/judge"
	"gradlab/internal/phrase"
	"gradlab/internal/turn"
)

// figures are the diagnostics of the draws at one moment. They do not change once they are published.
type figures struct {
	basis
	chains.Gathered
	// diagnoses has one for each of the Set's variables, and order lists their places, the worst first.
	diagnoses []judge.Diagnosis
	order     []int
	reading   judge.Reading
	// doubts tell of the lines and files that were left out.
	doubts []string
	// featured is the variable that is plotted until the reader chooses one.
	featured string
	ended    time.Time
	cost     time.Duration
}

// basis is what figures are made from.
type basis struct {
	version int
	sources []source
	// draws is summed over the chains, and begun counts those that have any.
	draws, begun, skipped int
}

type source struct {
	*file
	generation int
}

func (w *Watcher) basis() basis {
	b := basis{version: w.version}
	for _, f := range w.members {
		skipped, _ := f.draws.Skipped()
		b.sources, b.skipped = append(b.sources, source{f, f.generation}), b.skipped+skipped
		for _, c := range f.draws.Chains() {
			b.draws, b.begun = b.draws+c.Draws, b.begun+min(c.Draws, 1)
		}
	}
	return b
}

// current returns no figures if some of their draws have since been overwritten or deleted.
func (w *Watcher) current() *figures {
	if slices.ContainsFunc(w.figures.sources, func(s source) bool { return s.generation != s.file.generation || !slices.Contains(w.members, s.file) }) {
		return &figures{}
	}
	return w.figures
}

// size returns the number of chains that were compared, and the draws of each.
func (f *figures) size() (compared, draws int) {
	if f.Set == nil {
		return 0, 0
	}
	return len(f.Numbers), len(f.Set.Variables[0].Chains[0])
}

// isRearranged says that some file's counts and traces follow only these figures.
func (f *figures) isRearranged() bool {
	return slices.ContainsFunc(f.Files, func(file chains.GatheredFile) bool { return file.Arranged != nil })
}

// isDue keeps the cost for a line from growing: once the figures are costly, they wait for a tenth more draws, or
// for quiet. Between renewals it also rests, so that they take a tenth of a core while a sampler may want it. It rests
// less when the figures have become useless, which is seldom.
func (w *Watcher) isDue() bool {
	const fewValues, leastRest, longestCatchingUp = 50_000, 400 * time.Millisecond, 10 * time.Second
	last, rested := w.figures, w.now().Sub(w.figures.ended)
	if w.version == last.version || rested < leastRest || (w.behind && rested < longestCatchingUp) {
		return false
	}
	now := w.basis()
	compared, draws := last.size()
	switch {
	case !slices.ContainsFunc(w.members, func(f *file) bool { return !f.isFinished() }):
		return true
	case w.current() != last || now.draws > 4*last.draws || !slices.ContainsFunc(w.members, func(f *file) bool { return !f.draws.Quiet }):
		return rested >= 2*last.cost
	case rested < 9*last.cost:
		return false
	}
	return last.isRearranged() || compared*draws*len(last.diagnoses) <= fewValues || 10*(now.draws-last.draws) >= compared*draws ||
		now.begun != last.begun || now.skipped != last.skipped || !slices.Equal(now.sources, last.sources)
}

func (w *Watcher) renewIfDue(ctx context.Context) {
	w.mu.Lock()
	due := w.isDue()
	w.mu.Unlock()
	if due {
		_ = turn.Catch(func() error { // it is abandoned only when the context ends
			w.renew(turn.Until(ctx))
			return nil
		})
	}
}

func (w *Watcher) renew(yield turn.Yield) {
	began := w.now()
	next, shots := w.takeSnapshots()
	next.Gathered = chains.Gather(shots, yield)
	for _, f := range next.Files {
		if f.Fault != nil {
			next.doubts = append(next.doubts, fmt.Sprintf("Left out %v.", f.Fault))
		}
	}
	if next.Set != nil {
		next.diagnose(yield)
	}
	w.mu.Lock()
	defer w.mu.Unlock()
	next.ended, next.cost, w.figures = w.now(), w.now().Sub(began), next
}

// takeSnapshots also tells of the bad lines.
func (w *Watcher) takeSnapshots() (next *figures, shots []*chains.Snapshot) {
	var doubts []string
	w.mu.Lock()
	defer w.mu.Unlock()
	for _, f := range w.members {
		shots = append(shots, f.draws.Snapshot())
		count, causes := f.draws.Skipped()
		for _, cause := range causes {
			doubts = append(doubts, fmt.Sprintf("Skipped a line of %s: %s.", f.path, cause))
		}
		if count > len(causes) {
			doubts = append(doubts, fmt.Sprintf("Skipped %s of %s in all.", phrase.Counted(count, "line"), f.path))
		}
	}
	return &figures{basis: w.basis(), featured: w.figures.featured, doubts: doubts}, shots
}

func (f *figures) diagnose(yield turn.Yield) {
	workspace := diag.Workspace{Yield: yield}
	for _, v := range f.Set.Variables {
		yield.Now()
		f.diagnoses = append(f.diagnoses, judge.Diagnose(&workspace, v.Name, v.Chains).Renumbered(f.Numbers))
	}
	doubts := slices.Concat(f.Set.Doubts, f.doubts)
	f.order, f.reading = judge.WorstFirst(f.diagnoses), judge.ReadSomeChains(f.diagnoses, f.Origins, len(f.Numbers), doubts)
	// The plots stay with a variable while it is among the worst, or they would jump at each renewal.
	const amongWorst = 3
	worst := f.diagnoses[f.order[0]]
	if !slices.ContainsFunc(f.order[:min(len(f.order), amongWorst)], func(v int) bool {
		return f.diagnoses[v].Variable == f.featured && f.diagnoses[v].Concern() == worst.Concern()
	}) {
		f.featured = worst.Variable
	}
}
