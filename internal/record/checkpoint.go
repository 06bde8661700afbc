package record

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"gradlab/internal/engine"
	"gradlab/internal/linalg"
	"gradlab/internal/record/draws"
)

// Checkpoint is a record at one moment, as a plain value. The bulk is in the record's file, which it indexes.
// It has an element for each ChainSet.
type Checkpoint []SavedSet

// SavedSet is a ChainSet at one moment.
type SavedSet struct {
	Chains []SavedLog
	GaveUp *string
}

// SavedLog is a Log at one moment.
type SavedLog struct {
	State                 engine.Chain
	Kept, Thinned, Traces draws.Index
	// Columns names the series of Traces that follow f, δ and the sum of α.
	Columns        []engine.Column
	Thinning       int
	Recent         [][]float64
	SnapshotStride int
	Snapshots      []int
}

func (c Checkpoint) fileLength() (length int64) {
	for _, s := range c {
		for _, log := range s.Chains {
			length = max(length, log.Kept.End(), log.Thinned.End(), log.Traces.End())
		}
	}
	return length
}

// Checkpoint puts the draws so far safely in the file, and describes them. Chains may move meanwhile. The watched
// components' recent values are too large to write every time, so they go in only where withRecent says so.
func (r *Record) Checkpoint(withRecent func(set int) bool) (c Checkpoint, err error) {
	for i, s := range r.ChainSets {
		saved := SavedSet{GaveUp: s.gaveUp.Load()}
		for _, log := range s.Chains {
			chain, err := log.save(withRecent(i))
			if err != nil {
				return c, err
			}
			saved.Chains = append(saved.Chains, chain)
		}
		c = append(c, saved)
	}
	return c, r.file.Sync()
}

// unsavedTraces has a row for each iteration since the last checkpoint.
func (l *Log) unsavedTraces() linalg.Dense {
	t := l.traces
	series := [][]float64{t.F, t.Delta, t.AlphaSum[1:]}
	for _, at := range placesAmong(l.set.Columns, l.storedColumns) {
		if at >= 0 {
			series = append(series, t.Columns[at])
		} else {
			series = append(series, unknown(len(t.F)))
		}
	}
	rows := linalg.Dense{Rows: l.state.Iteration - l.tracesSaved, Cols: len(series), Stride: len(series)}
	rows.Data = make([]float64, rows.Rows*rows.Cols)
	for c, values := range series {
		for t, v := range values[l.tracesSaved:] {
			rows.Row(t)[c] = v
		}
	}
	return rows
}

// placesAmong returns where each wanted column is among others, or −1. Equal columns, as the lengthscales of several
// inputs are, pair off in order.
func placesAmong(others, wanted []engine.Column) []int {
	free := map[engine.Column][]int{}
	for place, column := range others {
		free[column] = append(free[column], place)
	}
	places := slices.Repeat([]int{-1}, len(wanted))
	for c, column := range wanted {
		if left := free[column]; len(left) > 0 {
			places[c], free[column] = left[0], left[1:]
		}
	}
	return places
}

// unknown stands for a series that one build traces and another does not.
func unknown(length int) []float64 { return slices.Repeat([]float64{math.NaN()}, length) }

func (l *Log) save(withRecent bool) (saved SavedLog, err error) {
	l.writing.Lock()
	defer l.writing.Unlock()
	if l.broken != nil {
		return saved, l.broken
	}
	var kept, thinned, traces error
	l.broken = l.traceStore.Append(l.unsavedTraces())
	l.tracesSaved = l.state.Iteration
	saved = SavedLog{State: l.state, Thinning: l.thinning, Columns: l.storedColumns}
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

// Damage is nil until a read finds the file of draws damaged. It then names the file, even if the reader could not.
func (r *Record) Damage() error { return r.file.Damage() }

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
		s.gaveUp.Store(c[i].GaveUp)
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
		store, index, draw := l.kept, at-l.set.BurnIn, make([]float64, l.set.Width())
		if index < 0 { // burn-in is thinned, so a neighbour stands in
			store, index = l.thinned, at/l.thinning
		}
		if err := store.Read(linalg.Dense{Rows: len(draw), Cols: 1, Stride: 1, Data: draw}, 0, index, 1); err != nil {
			return err
		}
		l.snapshots.iterations, l.snapshots.draws = append(l.snapshots.iterations, at), append(l.snapshots.draws, draw)
	}
	return l.checkForZeros(saved)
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
	last := make([]float64, l.set.Width())
	err := l.kept.Read(linalg.Dense{Rows: len(last), Cols: 1, Stride: 1, Data: last}, 0, saved.Kept.Draws-1, 1)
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
