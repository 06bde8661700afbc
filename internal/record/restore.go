package record

import (
	"cmp"
	"errors"
	"slices"

	"gradlab/internal/linalg"
	"gradlab/internal/record/draws"
)

// mostChecked is the largest file that is checked whole on opening. A larger one is checked as it is read.
const mostChecked = 64 << 20

// Restore brings a new record to a checkpoint that was made with its file.
func (r *Record) Restore(c Checkpoint) error {
	if !slices.EqualFunc(r.ChainSets, c, func(s *ChainSet, saved SavedSet) bool { return len(s.Chains) == len(saved.Chains) }) {
		return errors.New("its checkpoint does not have the chains of its spec")
	}
	length := c.fileLength()
	if err := r.file.Reopen(length); err != nil {
		return err
	}
	for i, s := range r.ChainSets {
		for k, log := range s.Chains {
			err := log.restore(c[i].Chains[k])
			if err == nil && length <= mostChecked {
				err = cmp.Or(log.kept.Check(), log.thinned.Check())
			}
			if err != nil {
				return err
			}
		}
		for _, log := range s.Chains {
			s.noteFailure(log.state)
		}
		s.gaveUp.Store(c[i].GaveUp)
		s.check.Store(c[i].Check)
		s.posting.Store(c[i].Posting)
	}
	return nil
}

func (l *Log) restore(saved SavedLog) error {
	l.state, l.thinning = saved.State, saved.Thinning
	if done := l.state.Iteration; l.state.Uncounted && l.state.BurnInSeconds == 0 && done > 0 { // only the total is known
		l.state.BurnInSeconds = l.state.Seconds * float64(min(done, l.set.BurnIn)) / float64(done)
	}
	if saved.Recent != nil {
		l.recent = saved.Recent
	}
	if err := cmp.Or(l.kept.Load(saved.Kept), l.thinned.Load(saved.Thinned), l.restoreTraces(saved)); err != nil {
		return err
	}
	if l.snapshots != nil {
		*l.snapshots = snapshots{stride: saved.SnapshotStride}
	}
	// Older formats kept more of a very wide draw than memory now allows for.
	for _, k := range linalg.Spread(len(saved.Snapshots), mostSnapshots(l.set.Entry)) {
		at := saved.Snapshots[k]
		store, index := l.kept, at-l.set.BurnIn
		if index < 0 { // burn-in is thinned, so a neighbour stands in
			store, index = l.thinned, at/l.thinning
		}
		draw, err := l.readDraw(store, index)
		if err != nil {
			return err
		}
		l.snapshots.iterations, l.snapshots.draws = append(l.snapshots.iterations, at), append(l.snapshots.draws, draw)
	}
	return l.checkForZeros(saved)
}

// readDraw returns one whole draw, as it is stored.
func (l *Log) readDraw(store draws.Store, index int) ([]float64, error) {
	draw := make([]float64, l.set.Width())
	return draw, store.Read(linalg.Dense{Rows: len(draw), Cols: 1, Stride: 1, Data: draw}, 0, index, 1)
}

// checkForZeros is all that can be done without checksums. Draws alone may be zero, as a chain starts there, but an
// iteration's traces never all are, and the last draw is not if the chain has moved.
func (l *Log) checkForZeros(saved SavedLog) error {
	const fault = "has zeros in place of its numbers"
	for t := 0; t < len(l.traces.F) && !saved.Traces.Checked(); t++ {
		if l.traces.F[t] == 0 && l.traces.Delta[t] == 0 && l.traces.AlphaSum[t+1] == 0 {
			return l.set.record.file.Damaged(fault)
		}
	}
	position := l.state.Position.X
	if l.set.KeepsW() {
		position = l.state.Position.W
	}
	if saved.Kept.Checked() || saved.Kept.Draws == 0 || allZero(position) {
		return nil
	}
	last, err := l.readDraw(l.kept, saved.Kept.Draws-1)
	if err == nil && allZero(last) {
		return l.set.record.file.Damaged(fault)
	}
	return err
}

func allZero(values []float64) bool {
	return !slices.ContainsFunc(values, func(v float64) bool { return v != 0 })
}

func (l *Log) restoreTraces(saved SavedLog) error {
	done, width := saved.State.Iteration, plainTraces+len(saved.Columns)
	l.traceStore, l.storedColumns, l.tracesSaved = l.set.record.file.New(width, l.set.Iterations(), false), saved.Columns, done
	if err := l.traceStore.Load(saved.Traces); err != nil {
		return err
	}
	// Each series has its own memory, so that one can grow without a copy of all. It is read after a zero, which AlphaSum keeps.
	series := make([][]float64, width)
	for c := range series {
		series[c] = make([]float64, 1+done)
		if err := l.traceStore.Read(linalg.AsRow(series[c][1:]), c, 0, 1); err != nil {
			return err
		}
	}
	l.traces.F, l.traces.Delta, l.traces.AlphaSum = series[0][1:], series[1][1:], series[2]
	for c, at := range placesAmong(saved.Columns, l.set.Columns) {
		if at >= 0 {
			l.traces.Columns[c] = series[plainTraces+at][1:]
		} else {
			l.traces.Columns[c] = unknown(done)
		}
	}
	return nil
}
