package record

import (
	"math"
	"slices"

	"gradlab/internal/engine"
	"gradlab/internal/engine/sampler"
	"gradlab/internal/linalg"
	"gradlab/internal/trace"
	"gradlab/internal/turn"
)

// Trace returns the first draws of each chain.
func (s *ChainSet) Trace(draws int) trace.Trace {
	from := min(s.BurnIn, s.Done())
	t := s.traceOver(from, from+draws, s.Chains)
	t.Rows, t.Fields = s.Model.Inputs.Rows, s.Model.Fields
	t.Expect = s.expectation(t)
	if s.Posterior == engine.FixedTheta && s.Model.HasClosedForm() {
		t.Exact = func(component int) (mean, sd float64) {
			mean, sd, _ = s.Model.ExactMarginal(component)
			return mean, sd
		}
	}
	for c, log := range s.Chains {
		t.Chains[c].Read = log.ReadKeptInTurns
	}
	return t
}

// WatchedTrace has the watched components alone, over the iterations [from, to) of the first chains. Within burn-in it
// takes each chain's latest iterations, of which a restart may have left fewer.
func (s *ChainSet) WatchedTrace(from, to, chains int) trace.Trace {
	t := s.traceOver(from, to, s.Chains[:chains])
	t.Rows, t.Fields = len(s.Watched), 1
	if from >= s.BurnIn {
		for c, log := range s.Chains[:chains] {
			t.Chains[c].Read = log.watchedReader(from - s.BurnIn)
		}
		return t
	}
	recent := make([][][]float64, chains)
	for c := range recent {
		recent[c] = s.Chains[c].recentValues()
		t.Draws = min(t.Draws, len(recent[c][0]))
	}
	for c, components := range recent {
		for k, series := range components {
			components[k] = series[len(series)-t.Draws:]
		}
		t.Chains[c].Read = trace.InMemory(components)
	}
	return t
}

// watchedReader numbers the watched components from 0, and the draws from the first that is given.
func (l *Log) watchedReader(first int) func(linalg.Dense, []int, int, turn.Yield) error {
	return func(dst linalg.Dense, watched []int, from int, yield turn.Yield) error {
		components := make([]int, len(watched))
		for k, place := range watched {
			components[k] = l.set.Watched[place]
		}
		return l.ReadKeptInTurns(dst, components, first+from, yield)
	}
}

// traceOver has all of the iterations [from, to) but x.
func (s *ChainSet) traceOver(from, to int, logs []*Log) trace.Trace {
	t := trace.Trace{Draws: to - from, BurnIn: float64(s.BurnIn)}
	for _, h := range s.Hyperparameters {
		t.Theta = append(t.Theta, trace.Hyperparameter{Name: h.Name, Symbol: h.Symbol, Field: h.Field, Setting: h.Setting, Power: h.Power, Input: h.Input})
	}
	done := s.Done()
	for _, log := range logs {
		state, columns := log.State(), log.Traces().Columns
		chain := trace.Chain{Accepted: state.Accepted, Spent: spentBy(state), Paths: trace.Paths{MaxDepth: s.MaxDepth()}}
		if s.IsOutside() {
			chain.Spent = reportedBy(state, done)
		}
		for _, series := range columns[:len(t.Theta)] {
			chain.Theta = append(chain.Theta, series[from:to])
		}
		for _, statistic := range s.Sampler.Statistics {
			switch series := columns[s.ColumnOf(statistic.Name, 0)][from:to]; {
			case s.IsOutside() && slices.ContainsFunc(series, math.IsNaN): // it was not reported
			case statistic.Name == sampler.Divergences.Name:
				chain.Paths.Divergent = series
			case statistic.StanColumn == sampler.TreeDepth.StanColumn:
				chain.Paths.Depths = series
			}
		}
		t.Chains = append(t.Chains, chain)
	}
	return t
}

func spentBy(c engine.Chain) trace.Spent {
	count := func(work int) float64 {
		if c.Uncounted {
			return math.NaN()
		}
		return float64(work)
	}
	return trace.Spent{
		Iterations: c.Iteration, Seconds: c.Seconds, Blur: c.Blur,
		Products: count(c.Work.Products), Factorisations: count(c.Work.Factorisations), Evaluations: count(c.Work.Evaluations),
	}
}

// MaxDepth is the limit on the depth of the sampler's trees, or 0 if it builds none or that is not known.
func (s *ChainSet) MaxDepth() int {
	for _, setting := range s.Sampler.Settings {
		if setting.Name == sampler.MaxDepth.Name {
			return int(s.Options.Number(setting))
		}
	}
	return s.Posting().MaxDepth
}
