package record

import (
	"slices"
	"sync"

	"gradlab/internal/engine"
	"gradlab/internal/linalg"
	"gradlab/internal/record/draws"
)

const (
	// RecentWindow is how many iterations of burn-in the provisional figures look back.
	RecentWindow = 2000
	// watchedComponents is how many components of x the provisional figures use.
	watchedComponents = 12
	// plainTraces counts the traces that every sampler has.
	plainTraces = 3
)

// Log is the record of one chain.
type Log struct {
	set *ChainSet
	// kept holds every draw after burn-in, and thinned every thinning-th one of burn-in.
	kept, thinned draws.Store
	thinning      int

	// writing keeps a checkpoint out of the middle of a segment. It guards the next four, and is taken before mu.
	writing     sync.Mutex
	broken      error
	traceStore  draws.Store
	tracesSaved int
	// storedColumns is the order of traceStore's columns, which is that of the build that began the run.
	storedColumns []engine.Column

	mu     sync.Mutex
	state  engine.Chain
	traces Traces
	// recent holds each watched component over the latest part of burn-in.
	recent [][]float64
	// snapshots is kept for the first chain only, or for any that may be the first to count.
	snapshots *snapshots
}

// Traces hold a value for each iteration. They only grow, so a copy can be read without a lock.
type Traces struct {
	F, Delta []float64
	// AlphaSum[t] adds up the acceptance probabilities of the first t iterations.
	AlphaSum []float64
	// Columns has a series for each of the entry's.
	Columns [][]float64
}

// makeRoom readies the traces for more iterations. Room doubles, which leaves little garbage, but never passes the plan.
func (t *Traces) makeRoom(more, planned int) {
	const firstRoom = 1 << 16
	grow := func(series []float64, planned int) []float64 {
		needed := len(series) + more
		if needed <= cap(series) {
			return series
		}
		return append(make([]float64, 0, max(needed, min(planned, max(firstRoom, 2*needed)))), series...)
	}
	t.F, t.Delta, t.AlphaSum = grow(t.F, planned), grow(t.Delta, planned), grow(t.AlphaSum, 1+planned)
	t.Columns = slices.Clone(t.Columns) // readers hold the old list
	for c, series := range t.Columns {
		t.Columns[c] = grow(series, planned)
	}
}

// MeanAlpha is the mean acceptance probability of the iterations [from, to).
func (t Traces) MeanAlpha(from, to int) float64 {
	return (t.AlphaSum[to] - t.AlphaSum[from]) / float64(to-from)
}

// thinningOf returns how many iterations of burn-in each stored one stands for, and how many are stored.
func thinningOf(e *engine.Entry) (thinning, stored int) {
	const fewestThinned, thinnedElements = 250, 1 << 17
	thinning = 1 + e.BurnIn/max(fewestThinned, thinnedElements/e.Width())
	return thinning, (e.BurnIn + thinning - 1) / thinning
}

func newLog(s *ChainSet, index int) *Log {
	file := s.record.file
	thinning, thinned := thinningOf(s.Entry)
	l := &Log{
		set: s, state: s.NewChain(index), thinning: thinning, storedColumns: s.Columns,
		traces:     Traces{AlphaSum: []float64{0}, Columns: make([][]float64, len(s.Columns))},
		recent:     make([][]float64, len(s.Watched)),
		kept:       file.New(s.Width(), s.Draws, s.Single()),
		thinned:    file.New(s.Width(), thinned, s.Single()),
		traceStore: file.New(plainTraces+len(s.Columns), s.Iterations(), false),
	}
	if index == 0 || s.IsOutside() {
		l.snapshots = &snapshots{stride: 1}
	}
	return l
}

// State is the chain's latest state.
func (l *Log) State() engine.Chain {
	l.mu.Lock()
	defer l.mu.Unlock()
	return l.state
}

// Traces returns the traces so far.
func (l *Log) Traces() Traces {
	l.mu.Lock()
	defer l.mu.Unlock()
	return l.traces
}

// Append records the chain's next segment, and the state after it.
func (l *Log) Append(state engine.Chain, segment engine.Segment) error {
	l.writing.Lock()
	defer l.writing.Unlock()
	if l.broken == nil {
		l.broken = l.append(state, segment)
	}
	return l.broken
}

func (l *Log) append(state engine.Chain, segment engine.Segment) error {
	burnIn := l.set.BurnIn
	split := min(max(burnIn-segment.Start, 0), len(segment.F))
	early := segment.Draws.RowRange(0, split)
	if first := (l.thinning - segment.Start%l.thinning) % l.thinning; first < split {
		every := early.RowRange(first, split)
		every.Rows, every.Stride = (every.Rows+l.thinning-1)/l.thinning, every.Stride*l.thinning
		if err := l.thinned.Append(every); err != nil {
			return err
		}
	}
	if err := l.kept.Append(segment.Draws.RowRange(split, len(segment.F))); err != nil {
		return err
	}

	pastBurnIn := l.set.Kept() >= RecentWindow
	l.mu.Lock()
	defer l.mu.Unlock()
	l.extendRecent(early)
	if pastBurnIn {
		clear(l.recent) // no window reaches back so far
	}
	if l.snapshots != nil {
		l.snapshots.add(segment, burnIn, mostSnapshots(l.set.Entry))
	}
	t := &l.traces
	t.makeRoom(len(segment.F), l.set.Iterations())
	t.F, t.Delta = append(t.F, segment.F...), append(t.Delta, segment.Delta...)
	sum := t.AlphaSum[segment.Start]
	for _, alpha := range segment.Alpha {
		sum += alpha
		t.AlphaSum = append(t.AlphaSum, sum)
	}
	for c := range t.Columns {
		for k := range segment.Columns.Rows {
			t.Columns[c] = append(t.Columns[c], segment.Columns.Row(k)[c])
		}
	}
	l.set.noteFailure(state) // first, so that nobody takes a failed chain on
	l.state = state
	l.set.record.Touch()
	return nil
}

func (l *Log) extendRecent(rows linalg.Dense) {
	if rows.Rows == 0 {
		return
	}
	rows = rows.RowRange(max(0, rows.Rows-RecentWindow), rows.Rows)
	columns := l.set.Watched
	if l.set.KeepsW() {
		values := linalg.NewDense(rows.Rows, len(l.set.Watched))
		linalg.Dots(values, rows, l.set.watchedRows)
		rows, columns = values, nil
	}
	for k, series := range l.recent {
		if len(series)+rows.Rows > cap(series) {
			kept := series[max(0, len(series)-RecentWindow):]
			series = append(make([]float64, 0, min(2*RecentWindow, 2*(len(kept)+rows.Rows))), kept...)
		}
		column := k
		if columns != nil {
			column = columns[k]
		}
		for t := range rows.Rows {
			series = append(series, rows.Data[t*rows.Stride+column])
		}
		l.recent[k] = series
	}
}

// recentValues returns each watched component over the latest part of burn-in.
func (l *Log) recentValues() [][]float64 {
	l.mu.Lock()
	defer l.mu.Unlock()
	return slices.Clone(l.recent)
}
