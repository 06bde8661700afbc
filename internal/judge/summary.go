package judge

import (
	"math"
	"slices"
	"sync"
	"sync/atomic"

	"gonum.org/v1/gonum/floats"

	"gradlab/internal/engine/diag"
	"gradlab/internal/trace"
)

// Components has a value for every component of x.
type Components struct {
	// These hold once Ranked. ESS is Geyer's, for each chain; Response is the mean on the response's scale.
	ESS                [][]float64
	Mean, SD, Response []float64
	// These hold once Complete.
	Rhat, Bulk, Tail, MCSE, Lower, Upper []float64
}

// undefinedComponents is all NaN.
func undefinedComponents(n, chains int) Components {
	c := Components{ESS: make([][]float64, chains)}
	for _, field := range []*[]float64{&c.Mean, &c.SD, &c.Response, &c.Rhat, &c.Bulk, &c.Tail, &c.MCSE, &c.Lower, &c.Upper} {
		*field = slices.Repeat([]float64{math.NaN()}, n)
	}
	for chain := range c.ESS {
		c.ESS[chain] = slices.Clone(c.Mean)
	}
	return c
}

// Summary holds the figures from all of a trace's draws. They come in two passes, so that the ranking need not wait
// for the sorts of the second.
type Summary struct {
	Components
	trace     trace.Trace
	allocated sync.Once
	// These count the tasks that are left of each pass.
	rankingLeft, comparingLeft atomic.Int64
	reason                     atomic.Pointer[string]
	// slowestOnly says that the second pass is left out, and that the slowest components stand in for it.
	slowestOnly bool

	// Each of these is worked out once, when the first pass is over.
	exact   func() Evidence
	slowest func() Diagnostics
	// gaps has the gap from each other Summary that it was compared with, by a weak pointer. The nil one is the closed form.
	gaps sync.Map
}

func newSummary(t trace.Trace, slowestOnly bool) *Summary {
	s := &Summary{trace: t, slowestOnly: slowestOnly}
	s.exact = sync.OnceValue(func() Evidence {
		return Evidence{
			ess: spreads(s.ESS), x: undefinedDiagnostics(), theta: examineTheta(t, new(diag.Workspace).Across), reason: s.Reason(),
			draws: t.Draws, iterations: t.BurnIn + float64(t.Draws), faults: faultsOf(t), summary: s,
		}
	})
	s.slowest = sync.OnceValue(s.diagnoseSlowest)
	return s
}

// Restore returns a summary of a trace from figures that were saved. Unless complete, they have no second pass.
func Restore(t trace.Trace, c Components, complete bool, reason string) *Summary {
	s := newSummary(t, !complete)
	s.Components = c
	if reason != "" {
		s.explain(reason)
	}
	return s
}

// Draws is how many of each chain's it covers.
func (s *Summary) Draws() int { return s.trace.Draws }

// Ranked says whether the first pass is over.
func (s *Summary) Ranked() bool { return s.rankingLeft.Load() == 0 }

// Over says whether no task is left.
func (s *Summary) Over() bool { return s.Ranked() && s.comparingLeft.Load() == 0 }

// Complete says whether both passes were made.
func (s *Summary) Complete() bool { return s.Over() && !s.slowestOnly }

// Reason says why x has no ESS, or is empty.
func (s *Summary) Reason() string {
	if why := s.reason.Load(); why != nil {
		return *why
	}
	return ""
}

func (s *Summary) explain(reason string) { s.reason.CompareAndSwap(nil, &reason) }

// Standing needs the first pass to be over.
func (s *Summary) Standing() Standing {
	e := s.exact()
	e.complete = s.Complete()
	if e.complete {
		e.x = Diagnostics{Rhat: slices.Max(s.Rhat), Bulk: slices.Min(s.Bulk), Tail: slices.Min(s.Tail)}
	} else if s.slowestOnly && e.reason == "" {
		e.x = s.slowest()
	}
	return e.Standing(s.trace)
}

// diagnoseSlowest compares the chains at the components with the least ESS, which is where they disagree if anywhere.
func (s *Summary) diagnoseSlowest() Diagnostics {
	const count = 16
	total, order := make([]float64, len(s.Mean)), make([]int, len(s.Mean))
	for _, chain := range s.ESS {
		floats.Add(total, chain)
	}
	floats.Argsort(total, order)
	var scratch Scratch
	// One pass over a chain serves several components, for as many as fit in about a megabyte.
	worst, together := flawless(), min(count, max(1, (1<<17)/(len(s.trace.Chains)*max(1, s.Draws()))))
	for components := range slices.Chunk(order[:min(count, len(order))], together) {
		pooled, err := scratch.read(s.trace, components)
		if err != nil {
			return undefinedDiagnostics()
		}
		for _, draws := range pooled {
			worst = worst.worse(diagnosticsOf(scratch.diag.Across(split(draws, s.Draws()))))
		}
	}
	return worst
}

func split(values []float64, length int) [][]float64 {
	return slices.Collect(slices.Chunk(values, length))
}

// spreadOf gives the minimum, median and maximum. One NaN makes all three NaN.
func spreadOf(values []float64) [3]float64 {
	sorted, n := slices.Sorted(slices.Values(values)), len(values)
	if math.IsNaN(sorted[0]) {
		return [3]float64{sorted[0], sorted[0], sorted[0]}
	}
	return [3]float64{sorted[0], (sorted[(n-1)/2] + sorted[n/2]) / 2, sorted[n-1]}
}

// Median is NaN if any value is.
func Median(values []float64) float64 { return spreadOf(values)[1] }

// spreads is spreadOf for each row.
func spreads(rows [][]float64) [][3]float64 {
	result := make([][3]float64, len(rows))
	for c, row := range rows {
		result[c] = spreadOf(row)
	}
	return result
}
