package summary

import (
	"math"
	"slices"
	"sync"
	"sync/atomic"

	"gonum.org/v1/gonum/floats"

	"gradlab/internal/engine/diag"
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

// Analysis is the exact pass over a sampler's draws, in two stages so that the ranking need not wait for the sorts.
type Analysis struct {
	Components

	draws                     int
	rankingLeft, completeLeft atomic.Int64
	reason                    atomic.Pointer[string]
	// sampled says that the second stage is left out, and that slowest stands in for it.
	sampled bool
	ranking func() [][3]float64
	theta   func() thetaEvidence
	slowest func() Diagnostics
	burnIn  int
}

func (s *Sampler) newAnalysis(c Components, draws int, sampled bool) *Analysis {
	a := &Analysis{Components: c, draws: draws, burnIn: s.BurnIn, sampled: sampled}
	a.ranking = sync.OnceValue(func() [][3]float64 { return spreads(c.ESS) })
	a.theta = sync.OnceValue(func() thetaEvidence { return s.exactTheta(draws) })
	a.slowest = sync.OnceValue(func() Diagnostics { return s.diagnoseSlowest(a) })
	return a
}

// evidence needs the first stage to be over.
func (a *Analysis) evidence() evidence {
	theta := a.theta()
	e := evidence{
		ess: a.ranking(), thetaESS: theta.leastESS, x: undefinedDiagnostics(), theta: theta.worst, thetaStuck: theta.stuck,
		draws: a.draws, iterations: float64(a.burnIn + a.draws),
	}
	if why := a.reason.Load(); why != nil {
		e.reason = *why
	}
	if a.Complete() {
		e.x = Diagnostics{Rhat: slices.Max(a.Rhat), Bulk: slices.Min(a.Bulk), Tail: slices.Min(a.Tail)}
	} else if a.sampled && e.reason == "" {
		e.x = a.slowest()
	}
	return e
}

// diagnoseSlowest compares the chains at the components with the least ESS, which is where they disagree if anywhere.
func (s *Sampler) diagnoseSlowest(a *Analysis) Diagnostics {
	const count = 16
	total, order := make([]float64, len(a.Mean)), make([]int, len(a.Mean))
	for _, chain := range a.ESS {
		floats.Add(total, chain)
	}
	floats.Argsort(total, order)
	var workspace diag.Workspace
	worst, pooled := flawless(), make([]float64, len(s.Chains)*a.draws)
	chains := split(pooled, a.draws)
	for _, i := range order[:min(count, len(order))] {
		for c, log := range s.Chains {
			if log.ReadKept(linalg.AsRow(chains[c]), []int{i}, 0) != nil {
				return undefinedDiagnostics()
			}
		}
		across := workspace.Across(chains)
		worst = worst.worse(Diagnostics{across.Rhat, math.Inf(1), across.Bulk, across.Tail})
	}
	return worst
}

// Ranked says whether the first stage is over.
func (a *Analysis) Ranked() bool { return a.rankingLeft.Load() == 0 }

// Complete says whether both stages are over.
func (a *Analysis) Complete() bool { return a.Ranked() && !a.sampled && a.completeLeft.Load() == 0 }

// Over says whether no job is left.
func (a *Analysis) Over() bool { return a.Ranked() && a.completeLeft.Load() == 0 }

// Analysis returns nil until Analyse is called.
func (s *Sampler) Analysis() *Analysis { return s.analysis.Load() }

// DropAnalysis is called when the chains are to move again.
func (s *Sampler) DropAnalysis() {
	if s.analysis.Swap(nil) != nil {
		s.run.version.Add(1)
	}
}

// Job is one block of components in one stage. Jobs may run in any order, and at once.
type Job func(*Scratch) error

// Scratch is a worker's space for jobs.
type Scratch struct {
	diag  diag.Workspace
	block []float64
}

// Analyse starts the exact pass over the draws that all chains have, and returns the jobs of its two stages.
// If sampled, the second is left out, and the chains are compared only at their slowest components.
func (s *Sampler) Analyse(sampled bool) (ranking, rest []Job) {
	n := s.Model.N()
	a := s.newAnalysis(Components{ESS: make([][]float64, len(s.Chains))}, s.Kept(), sampled)
	undefined := slices.Repeat([]float64{math.NaN()}, n)
	for _, field := range []*[]float64{&a.Mean, &a.SD, &a.Response, &a.Rhat, &a.Bulk, &a.Tail, &a.MCSE, &a.Lower, &a.Upper} {
		*field = slices.Clone(undefined)
	}
	for c := range a.ESS {
		a.ESS[c] = slices.Clone(undefined)
	}

	if a.draws == 0 {
		a.explain("no draws: it stopped during burn-in")
		n = 0
	}
	const blockElements = 1 << 19
	size := min(max(blockElements/max(1, a.draws*len(s.Chains)), 8), 32)
	for rows := range slices.Chunk(linalg.Indices(n/s.Model.Fields), max(1, size/s.Model.Fields)) {
		ranking = append(ranking, s.job(a, rows, &a.rankingLeft, s.rank))
		if !sampled {
			rest = append(rest, s.job(a, rows, &a.completeLeft, s.compare))
		}
	}
	s.analysis.Store(a)
	s.run.version.Add(1)
	return ranking, rest
}

// stage handles one row of the data: its component in each field, with that component's chains end to end.
type stage func(a *Analysis, scratch *Scratch, components []int, pooled [][]float64)

// job reads a block of the data's rows, and hands each to a stage.
func (s *Sampler) job(a *Analysis, rows []int, left *atomic.Int64, handle stage) Job {
	left.Add(1)
	return func(scratch *Scratch) error {
		fields, length := s.Model.Fields, len(s.Chains)*a.draws
		var components []int
		for _, row := range rows {
			for field := range fields {
				components = append(components, field*s.Model.Inputs.Rows+row)
			}
		}
		scratch.block = slices.Grow(scratch.block[:0], len(components)*length)[:len(components)*length]
		for c, log := range s.Chains {
			chain := linalg.Dense{Rows: len(components), Cols: a.draws, Stride: length, Data: scratch.block[c*a.draws:]}
			if err := log.ReadKept(chain, components, 0); err != nil {
				return err
			}
		}
		pooled := split(scratch.block, length)
		for k := 0; k < len(components); k += fields {
			handle(a, scratch, components[k:k+fields], pooled[k:k+fields])
		}
		if left.Add(-1) == 0 {
			if a.Ranked() {
				a.evidence() // so that no request has to work it out
			}
			s.run.version.Add(1)
		}
		return nil
	}
}

func split(values []float64, length int) [][]float64 {
	return slices.Collect(slices.Chunk(values, length))
}

func (a *Analysis) explain(reason string) { a.reason.CompareAndSwap(nil, &reason) }

func (s *Sampler) rank(a *Analysis, scratch *Scratch, components []int, pooled [][]float64) {
	count := float64(len(pooled[0]))
	for field, i := range components {
		mean, squares := diag.Moments(pooled[field])
		a.Mean[i], a.SD[i] = mean, math.Sqrt(squares/(count-1))
		chains := split(pooled[field], a.draws)
		if reason := diag.Check(chains); reason != "" {
			a.explain(reason)
			continue
		}
		for c, chain := range chains {
			a.ESS[c][i] = cappedESS(&scratch.diag, chain)
		}
	}
	s.Model.Family.Response(s.Model.Observations, pooled)
	for field, i := range components {
		a.Response[i] = floats.Sum(pooled[field]) / count
	}
}

// cappedESS allows a chain no more effective draws than distinct ones. Geyer's estimate takes a few brief
// excursions of a stuck chain for white noise.
func cappedESS(w *diag.Workspace, chain []float64) float64 {
	moves, _ := diag.Moves(chain)
	return min(w.Geyer(chain), float64(moves+1))
}

func (s *Sampler) compare(a *Analysis, scratch *Scratch, components []int, pooled [][]float64) {
	for field, i := range components {
		if chains := split(pooled[field], a.draws); diag.Check(chains) == "" {
			across := scratch.diag.Across(chains)
			a.Rhat[i], a.Bulk[i], a.Tail[i], a.MCSE[i] = across.Rhat, across.Bulk, across.Tail, across.MCSE
			a.Lower[i], a.Upper[i] = across.Lower, across.Upper
		}
	}
}

// spreads gives the minimum, median and maximum of each row. One NaN makes all three NaN.
func spreads(rows [][]float64) [][3]float64 {
	result := make([][3]float64, len(rows))
	for c, row := range rows {
		sorted := slices.Sorted(slices.Values(row))
		n := len(sorted)
		result[c] = [3]float64{sorted[0], (sorted[(n-1)/2] + sorted[n/2]) / 2, sorted[n-1]}
		if math.IsNaN(sorted[0]) {
			result[c] = [3]float64{sorted[0], sorted[0], sorted[0]}
		}
	}
	return result
}
