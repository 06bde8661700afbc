package summary

import (
	"cmp"
	"errors"
	"slices"

	"gradlab/internal/draws"
	"gradlab/internal/engine"
	"gradlab/internal/linalg"
)

// Checkpoint is a record at one moment, as a plain value. The bulk is in the run's file, which it indexes.
type Checkpoint struct{ Samplers []savedSampler }

type savedSampler struct {
	Chains   []savedLog
	Analysis *savedAnalysis
	GaveUp   *string
}

type savedLog struct {
	State                 engine.Chain
	Kept, Thinned, Traces draws.Index
	Thinning              int
	Recent                [][]float64
	SnapshotStride        int
	Snapshots             []int
}

type savedAnalysis struct {
	Components
	Draws    int
	Complete bool
	Reason   *string
}

func (c Checkpoint) fileLength() (length int64) {
	for _, s := range c.Samplers {
		for _, log := range s.Chains {
			length = max(length, log.Kept.End(), log.Thinned.End(), log.Traces.End())
		}
	}
	return length
}

// Analyses returns each sampler's analysis, or nil where it has not begun.
func (r *Run) Analyses() (analyses []*Analysis) {
	for _, s := range r.Samplers {
		analyses = append(analyses, s.Analysis())
	}
	return analyses
}

// Checkpoint puts the draws so far safely on disk, and describes them. Chains may move meanwhile. For a run at rest,
// the caller gives its Analyses, none of them under way. Those are then saved too, or for a sampler that has none,
// the window of its provisional figures, which is too large to write every time.
func (r *Run) Checkpoint(atRest []*Analysis) (c Checkpoint, err error) {
	for i, s := range r.Samplers {
		saved := savedSampler{GaveUp: s.gaveUp.Load()}
		for _, log := range s.Chains {
			chain, err := log.save(atRest != nil && atRest[i] == nil)
			if err != nil {
				return c, err
			}
			saved.Chains = append(saved.Chains, chain)
		}
		if atRest != nil && atRest[i] != nil {
			a := atRest[i]
			saved.Analysis = &savedAnalysis{a.Components, a.draws, a.Complete(), a.reason.Load()}
		}
		c.Samplers = append(c.Samplers, saved)
	}
	return c, r.file.Sync()
}

// series lists the traces as the file has them, with a value for each iteration.
func (t Traces) series() [][]float64 {
	return append([][]float64{t.F, t.Delta, t.AlphaSum[1:]}, t.Hyper...)
}

func (l *Log) save(withRecent bool) (saved savedLog, err error) {
	l.writing.Lock()
	defer l.writing.Unlock()
	if l.broken != nil {
		return saved, l.broken
	}
	series := l.traces.series()
	rows := linalg.Dense{Rows: l.state.Iteration - l.tracesSaved, Cols: len(series), Stride: len(series)}
	rows.Data = make([]float64, rows.Rows*rows.Cols)
	for c, values := range series {
		for t, v := range values[l.tracesSaved:] {
			rows.Row(t)[c] = v
		}
	}
	var kept, thinned, traces error
	l.broken, l.tracesSaved = l.traceStore.Append(rows), l.state.Iteration
	saved = savedLog{State: l.state, Thinning: l.thinning}
	saved.Kept, kept = l.kept.Save()
	saved.Thinned, thinned = l.thinned.Save()
	saved.Traces, traces = l.traceStore.Save()
	if withRecent {
		saved.Recent = slices.Clone(l.recent)
	}
	if l.snapshots != nil {
		saved.SnapshotStride, saved.Snapshots = l.snapshots.stride, l.snapshots.iterations
	}
	return saved, cmp.Or(l.broken, kept, thinned, traces)
}

// Restore brings a new record to a checkpoint that was made with its file.
func (r *Run) Restore(c Checkpoint) error {
	if !slices.EqualFunc(r.Samplers, c.Samplers, func(s *Sampler, saved savedSampler) bool { return len(s.Chains) == len(saved.Chains) }) {
		return errors.New("its checkpoint does not have the chains of its spec")
	}
	if err := r.file.Reopen(c.fileLength()); err != nil {
		return err
	}
	for i, s := range r.Samplers {
		for k, log := range s.Chains {
			if err := log.restore(c.Samplers[i].Chains[k]); err != nil {
				return err
			}
		}
		s.gaveUp.Store(c.Samplers[i].GaveUp)
		if saved := c.Samplers[i].Analysis; saved != nil {
			a := s.newAnalysis(saved.Components, saved.Draws, !saved.Complete)
			a.reason.Store(saved.Reason)
			s.analysis.Store(a)
		}
	}
	return nil
}

func (l *Log) restore(saved savedLog) error {
	done := saved.State.Iteration
	if done > 0 && saved.State.Work.Evaluations == 0 { // format 1 has no counts, and only the total of the seconds
		saved.State.Uncounted = true
		saved.State.BurnInSeconds = saved.State.Seconds * float64(min(done, l.sampler.BurnIn)) / float64(done)
	}
	l.state, l.thinning, l.tracesSaved = saved.State, saved.Thinning, done
	if saved.Recent != nil {
		l.recent = saved.Recent
	}
	if err := cmp.Or(l.kept.Load(saved.Kept), l.thinned.Load(saved.Thinned), l.traceStore.Load(saved.Traces)); err != nil {
		return err
	}

	// Each series is read after a zero, which AlphaSum keeps.
	rows := linalg.NewDense(plainTraces+len(l.traces.Hyper), 1+done)
	if err := l.traceStore.Read(rows.Slice(0, rows.Rows, 1, 1+done), 0, 0, 1); err != nil {
		return err
	}
	row := func(c int) []float64 { return slices.Clip(rows.Row(c)) }
	l.traces.F, l.traces.Delta, l.traces.AlphaSum = row(0)[1:], row(1)[1:], row(2)
	for c := range l.traces.Hyper {
		l.traces.Hyper[c] = row(plainTraces + c)[1:]
	}

	if l.snapshots != nil {
		*l.snapshots = snapshots{stride: saved.SnapshotStride, iterations: saved.Snapshots}
	}
	for _, at := range saved.Snapshots {
		store, index, draw := l.kept, at-l.sampler.BurnIn, make([]float64, l.sampler.Width())
		if index < 0 { // burn-in is thinned, so a neighbour stands in
			store, index = l.thinned, at/l.thinning
		}
		if err := store.Read(linalg.Dense{Rows: len(draw), Cols: 1, Stride: 1, Data: draw}, 0, index, 1); err != nil {
			return err
		}
		l.snapshots.draws = append(l.snapshots.draws, draw)
	}
	return nil
}
