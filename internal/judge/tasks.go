package judge

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"gradlab/internal/engine/diag"
	"gradlab/internal/linalg"
	"gradlab/internal/trace"
	"gradlab/internal/turn"
)

// Task is a short piece of a Summary's work. Tasks may run in any order, and at once. One that fails can be done again.
type Task func(*Scratch) error

// Scratch is the space for one task at a time. After a task that failed it must be cleared.
type Scratch struct {
	Yield turn.Yield
	diag  diag.Workspace
	block []float64
	// compared says that its last task was of the second pass.
	compared bool
}

// Clear frees the space.
func (s *Scratch) Clear() { *s = Scratch{Yield: s.Yield} }

// read returns the draws of each of some components, with the chains end to end. They last until the next call.
func (s *Scratch) read(t trace.Trace, components []int) (pooled [][]float64, err error) {
	length := len(t.Chains) * t.Draws
	s.block = slices.Grow(s.block[:0], len(components)*length)[:len(components)*length]
	for c, chain := range t.Chains {
		dst := linalg.Dense{Rows: len(components), Cols: t.Draws, Stride: length, Data: s.block[c*t.Draws:]}
		if err := chain.Read(dst, components, 0, s.Yield); err != nil {
			return nil, err
		}
	}
	return split(s.block, length), nil
}

// longDraws is the number, over all chains, beyond which a task saves memory at the cost of time.
const longDraws = 1 << 16

// rowsInTask is how many rows a task takes, when a component has this many draws over all chains.
func rowsInTask(draws, fields int) int {
	const cachedElements, mostElements = 1 << 19, 1 << 23
	draws = max(1, draws)
	components := min(max(cachedElements/draws, 8), 32, mostElements/draws)
	return max(1, components/fields)
}

// Size is the memory that summarising a trace takes.
type Size struct {
	// Figures is what the summary keeps, Tasks what its tasks hold while they wait, and Scratch the most that one uses.
	Figures, Tasks, Scratch int
}

// SizeOf takes the shape of a trace.
func SizeOf(chains, draws, rows, fields int) Size {
	const figures, perTask = 9, 96
	perTaskRows := rowsInTask(chains*draws, fields)
	size := Size{
		Figures: 8 * (figures + chains) * rows * fields,
		Tasks:   2 * perTask * rows / perTaskRows,
		Scratch: 8*chains*draws*fields*min(perTaskRows, rows) + diag.WorkspaceBytes(chains, draws),
	}
	if chains*draws <= longDraws {
		size.Scratch += diag.WorkspaceBytes(chains, draws) // it serves both passes
	}
	return size
}

// Options say how a trace is summarised.
type Options struct {
	// SlowestOnly leaves out the second pass, and compares the chains at their slowest components alone.
	SlowestOnly bool
	// Further tasks are part of the second pass.
	Further []Task
	// AfterPass, if set, is called when a pass is over.
	AfterPass func()
}

// Summarise returns an empty summary of a trace, and the tasks of the two passes that fill it in.
func Summarise(t trace.Trace, o Options) (s *Summary, ranking, comparing []Task) {
	s = newSummary(t, o.SlowestOnly)
	if t.Draws == 0 {
		s.explain("no draws: it stopped during burn-in")
		return s, s.pass([]Task{func(*Scratch) error { return nil }}, false, o.AfterPass), nil
	}
	rows := rowsInTask(t.Draws*len(t.Chains), t.Fields)
	for top := 0; top < t.Rows; top += rows {
		bottom := min(top+rows, t.Rows)
		ranking, comparing = append(ranking, s.forRows(top, bottom, s.rank)), append(comparing, s.forRows(top, bottom, s.compare))
	}
	ranking = s.pass(ranking, false, o.AfterPass)
	if o.SlowestOnly {
		return s, ranking, nil
	}
	return s, ranking, s.pass(append(comparing, o.Further...), true, o.AfterPass)
}

// pass has its tasks count themselves off.
func (s *Summary) pass(tasks []Task, compares bool, after func()) []Task {
	left, long := &s.rankingLeft, len(s.trace.Chains)*s.Draws() > longDraws
	if compares {
		left = &s.comparingLeft
	}
	left.Store(int64(len(tasks)))
	run := func(task Task, scratch *Scratch) error {
		s.allocated.Do(func() { s.Components = undefinedComponents(s.trace.Components(), len(s.trace.Chains)) })
		if long && scratch.compared != compares {
			scratch.Clear() // the two passes use different parts of a workspace
		}
		scratch.compared, scratch.diag.Yield = compares, scratch.Yield
		defer func() { scratch.diag.Rest() }()
		if err := task(scratch); err != nil || left.Add(-1) > 0 {
			return err
		}
		if long {
			scratch.Clear()
		}
		if after != nil {
			after()
		}
		return nil
	}
	for i, task := range tasks {
		tasks[i] = func(scratch *Scratch) error { return run(task, scratch) }
	}
	return tasks
}

// forRows hands over each of the rows [top, bottom): its component in each field, and that component's pooled draws.
func (s *Summary) forRows(top, bottom int, handle func(w *diag.Workspace, components []int, pooled [][]float64)) Task {
	return func(scratch *Scratch) error {
		fields := s.trace.Fields
		var components []int
		for row := top; row < bottom; row++ {
			for field := range fields {
				components = append(components, field*s.trace.Rows+row)
			}
		}
		pooled, err := scratch.read(s.trace, components)
		for k := 0; k < len(pooled); k += fields {
			handle(&scratch.diag, components[k:k+fields], pooled[k:k+fields])
		}
		return err
	}
}

// rank is the first pass: the moments, and each chain's ESS.
func (s *Summary) rank(w *diag.Workspace, components []int, pooled [][]float64) {
	count := float64(len(pooled[0]))
	for field, i := range components {
		mean, squares := diag.Moments(pooled[field])
		s.Mean[i], s.SD[i] = mean, math.Sqrt(squares/(count-1))
		chains := split(pooled[field], s.Draws())
		if reason := diag.Check(chains); reason != "" {
			s.explain(reason)
			continue
		}
		for c, chain := range chains {
			s.ESS[c][i] = CappedESS(w, chain)
		}
	}
	if s.trace.Expect != nil {
		s.trace.Expect(components[0], pooled)
	}
	for field, i := range components {
		s.Response[i] = floats.Sum(pooled[field]) / count
	}
}

// CappedESS allows a chain no more effective draws than distinct ones. Geyer's estimate takes a few brief
// excursions of a stuck chain for white noise.
func CappedESS(w *diag.Workspace, chain []float64) float64 {
	moves, _ := diag.Moves(chain)
	return min(w.Geyer(chain), float64(moves+1))
}

// compare is the second pass: the diagnostics across chains.
func (s *Summary) compare(w *diag.Workspace, components []int, pooled [][]float64) {
	for field, i := range components {
		if chains := split(pooled[field], s.Draws()); diag.Check(chains) == "" {
			across := w.Across(chains)
			s.Rhat[i], s.Bulk[i], s.Tail[i], s.MCSE[i] = across.Rhat, across.Bulk, across.Tail, across.MCSE
			s.Lower[i], s.Upper[i] = across.Lower, across.Upper
		}
	}
}
