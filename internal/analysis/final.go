package analysis

import (
	"math"
	"slices"
	"sync"
	"sync/atomic"

	"gonum.org/v1/gonum/floats"

	"gradlab/internal/engine/diag"
	"gradlab/internal/engine/forecast"
	"gradlab/internal/linalg"
)

// Components has a value for every component of x.
type Components struct {
	// These hold once Ranked. ESS is Geyer's, for each chain; Response is the mean on the response's scale.
	ESS                [][]float64
	Mean, SD, Response []float64
	// These hold once Complete.
	Rhat, Bulk, Tail, MCSE, Lower, Upper []float64
}

// Final holds the figures from all of a sampler's draws. They come in two stages, so that the ranking need not wait
// for the sorts of the second.
type Final struct {
	Components

	allocated                 sync.Once
	draws                     int
	rankingLeft, completeLeft atomic.Int64
	reason                    atomic.Pointer[string]
	heldOut                   atomic.Pointer[forecast.Scores]
	// sampled says that the second stage is left out, and that slowest stands in for it.
	sampled    bool
	ranking    func() [][3]float64
	theta      func() thetaEvidence
	statistics func() map[string]Number
	faults     func() pathFaults
	slowest    func() Diagnostics
	burnIn     int
	sampler    *Sampler
	// gaps has the gap from each other Final that it was compared with, by a weak pointer. The nil one is the closed form.
	gaps sync.Map
}

func (s *Sampler) newFinal(c Components, draws int, sampled bool) *Final {
	f := &Final{Components: c, draws: draws, burnIn: s.BurnIn, sampled: sampled, sampler: s}
	f.ranking = sync.OnceValue(func() [][3]float64 { return spreads(f.ESS) })
	f.theta = sync.OnceValue(func() thetaEvidence { return s.exactTheta(draws) })
	f.statistics = sync.OnceValue(func() map[string]Number { return s.statistics(draws) })
	f.faults = sync.OnceValue(func() pathFaults { return s.pathFaults(draws) })
	f.slowest = sync.OnceValue(func() Diagnostics { return s.diagnoseSlowest(f) })
	return f
}

// evidence needs the first stage to be over.
func (f *Final) evidence() evidence {
	theta := f.theta()
	e := evidence{
		ess: f.ranking(), thetaESS: theta.leastESS, x: undefinedDiagnostics(), theta: theta.worst, thetaStuck: theta.stuck,
		draws: f.draws, iterations: float64(f.burnIn + f.draws), faults: f.faults(),
	}
	if why := f.reason.Load(); why != nil {
		e.reason = *why
	}
	if f.Complete() {
		e.x = Diagnostics{Rhat: slices.Max(f.Rhat), Bulk: slices.Min(f.Bulk), Tail: slices.Min(f.Tail)}
	} else if f.sampled && e.reason == "" {
		e.x = f.slowest()
	}
	return e
}

// diagnoseSlowest compares the chains at the components with the least ESS, which is where they disagree if anywhere.
func (s *Sampler) diagnoseSlowest(f *Final) Diagnostics {
	const count = 16
	total, order := make([]float64, len(f.Mean)), make([]int, len(f.Mean))
	for _, chain := range f.ESS {
		floats.Add(total, chain)
	}
	floats.Argsort(total, order)
	var workspace diag.Workspace
	// One pass over a chain serves several components, for as many as fit in about a megabyte.
	worst, together := flawless(), min(count, max(1, (1<<17)/(len(s.Chains)*max(1, f.draws))))
	pooled := linalg.NewDense(together, len(s.Chains)*f.draws)
	for components := range slices.Chunk(order[:min(count, len(order))], together) {
		for c, log := range s.Chains {
			if log.ReadKept(pooled.Slice(0, len(components), c*f.draws, (c+1)*f.draws), components, 0) != nil {
				return undefinedDiagnostics()
			}
		}
		for k := range components {
			across := workspace.Across(split(pooled.Row(k), f.draws))
			worst = worst.worse(Diagnostics{across.Rhat, math.Inf(1), across.Bulk, across.Tail})
		}
	}
	return worst
}

// Ranked says whether the first stage is over.
func (f *Final) Ranked() bool { return f.rankingLeft.Load() == 0 }

// Complete says whether both stages are over.
func (f *Final) Complete() bool { return f.Ranked() && !f.sampled && f.completeLeft.Load() == 0 }

// Over says whether no job is left.
func (f *Final) Over() bool { return f.Ranked() && f.completeLeft.Load() == 0 }

// Final returns nil until Analyse is called.
func (s *Sampler) Final() *Final { return s.final.Load() }

// DropFinal is called when the chains are to move again.
func (s *Sampler) DropFinal() {
	if s.final.Swap(nil) != nil {
		s.of.Touch()
	}
}

func split(values []float64, length int) [][]float64 {
	return slices.Collect(slices.Chunk(values, length))
}

func (f *Final) explain(reason string) { f.reason.CompareAndSwap(nil, &reason) }

// spreadOf gives the minimum, median and maximum. One NaN makes all three NaN.
func spreadOf(values []float64) [3]float64 {
	sorted, n := slices.Sorted(slices.Values(values)), len(values)
	if math.IsNaN(sorted[0]) {
		return [3]float64{sorted[0], sorted[0], sorted[0]}
	}
	return [3]float64{sorted[0], (sorted[(n-1)/2] + sorted[n/2]) / 2, sorted[n-1]}
}

func median(values []float64) float64 { return spreadOf(values)[1] }

// spreads is spreadOf for each row.
func spreads(rows [][]float64) [][3]float64 {
	result := make([][3]float64, len(rows))
	for c, row := range rows {
		result[c] = spreadOf(row)
	}
	return result
}
