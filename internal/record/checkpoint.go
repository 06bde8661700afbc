package record

import (
	"cmp"
	"math"
	"slices"

	"gradlab/internal/engine"
	"gradlab/internal/linalg"
	"gradlab/internal/record/draws"
	"gradlab/internal/trace"
)

// Checkpoint is a record at one moment, as a plain value. The bulk is in the record's file, which it indexes.
// It has an element for each ChainSet.
type Checkpoint []SavedSet

// SavedSet is a ChainSet at one moment.
type SavedSet struct {
	Chains []SavedLog
	GaveUp *string
	Check  *trace.Check
	// Posting is for an outside entry, and Done counts the iterations that it is judged by.
	Posting *Posting
	Done    int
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
		saved := SavedSet{GaveUp: s.gaveUp.Load(), Check: s.check.Load()}
		for _, log := range s.Chains {
			chain, err := log.save(withRecent(i))
			if err != nil {
				return c, err
			}
			saved.Chains = append(saved.Chains, chain)
		}
		if s.IsOutside() {
			saved.Posting, saved.Done = new(s.Posting()), s.counted().Done()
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
