package analysis

import (
	"fmt"
	"math"
	"slices"
	"time"

	"gradlab/internal/engine/clock"
	"gradlab/internal/engine/diag"
	"gradlab/internal/record"
	"gradlab/internal/turn"
)

// Provisional figures use at most this many chains, and this many of their latest draws.
const liveChains, liveDraws = 4, 20000

// liveEstimate is the provisional evidence, from the watched components.
type liveEstimate struct {
	evidence
	done  int
	stale time.Time
}

// SetCrowd says how many other students are watching runs of their own, whose live figures share the cores with these.
func (run *Analysis) SetCrowd(others int) { run.crowd.Store(int32(others)) }

// InCrowd lengthens the time for which a live figure stands, so that a crowd's together take what a few runs' would.
func (run *Analysis) InCrowd(rest time.Duration) time.Duration {
	const few, longest = 6, 6 * time.Second
	return max(rest, min(rest*time.Duration(run.crowd.Load())/few, longest))
}

// liveEstimate is recomputed rarely enough that all of a run's samplers take about 2% of a core.
func (s *Sampler) liveEstimate() liveEstimate {
	s.liveMu.Lock()
	defer s.liveMu.Unlock()
	began, done := time.Now(), s.Done()
	if s.live.stale.IsZero() || (done != s.live.done && began.After(s.live.stale)) {
		cost := clock.Timed(func() { s.live.evidence = s.recentEvidence(done) })
		s.live.done, s.live.stale = done, began.Add(s.of.InCrowd(min(cost*time.Duration(50*len(s.of.Samplers)), 2*time.Second)))
	}
	return s.live
}

// Settled says whether the provisional figures have caught up with the chains.
func (run *Analysis) Settled() bool {
	return !slices.ContainsFunc(run.Samplers, func(s *Sampler) bool {
		a := s.Final()
		return (a == nil || !a.Ranked()) && s.liveEstimate().done != s.Done()
	})
}

// Window is the range of iterations that provisional figures describe when done have been made:
// the draws once there are enough, and until then the latest part of burn-in.
func (s *Sampler) Window(done int) (from, to int) {
	if kept := done - s.BurnIn; kept >= min(record.RecentWindow/4, s.BurnIn/2, s.Planned()) && kept > 0 {
		return done - min(kept, liveDraws), done
	}
	to = min(done, s.BurnIn)
	return to - min(record.RecentWindow, (to+1)/2), to
}

func (s *Sampler) recentEvidence(done int) evidence {
	// δ may take some hundreds of iterations to come down to where the chain moves at all.
	const young = 500
	from, to := s.Window(done)
	e := s.watch(from, to, min(len(s.Chains), liveChains), nil)
	// The score charges burn-in's time to the draws, so a window is charged its part of that too.
	e.iterations = float64(to-from) * float64(s.Iterations()) / float64(s.Planned())
	if (e.reason != "" || e.thetaStuck) && to-from < young {
		e.reason, e.draws = fmt.Sprintf("it is too early, after %s iterations", Count(done)), 0
	}
	return e
}

// watch looks at the watched components and θ, over some iterations of the first chains. It has no bulk or tail ESS.
func (s *Sampler) watch(from, to, chains int, yield turn.Yield) evidence {
	e := evidence{x: undefinedDiagnostics(), theta: flawless(), ess: make([][3]float64, chains), draws: to - from, iterations: float64(to)}
	workspace := diag.Workspace{Yield: yield}
	if s.Sampler.Learns() {
		theta := s.examineTheta(from, to, chains, func(chains [][]float64) diag.Across {
			return diag.Across{Rhat: diag.SplitRhat(chains), Bulk: math.Inf(1), Tail: math.Inf(1)}
		})
		e.thetaESS, e.theta, e.thetaStuck = theta.leastESS, theta.worst, theta.stuck
	}

	ess, worst := make([][]float64, chains), flawless()
	const together = 4 // which bounds the memory of a long look
	for first := 0; first < len(s.Watched); first += together {
		series, err := s.watchedSeries(first, together, from, to, chains, yield)
		if err != nil {
			e.reason = err.Error()
			return e
		}
		for _, chains := range series {
			if e.reason = diag.Check(chains); e.reason != "" {
				return e
			}
			for c, chain := range chains {
				ess[c] = append(ess[c], CappedESS(&workspace, chain))
			}
			worst.Rhat = max(worst.Rhat, diag.SplitRhat(chains))
		}
	}
	e.ess, e.x = spreads(ess), worst
	return e
}

// watchedSeries returns up to count watched components, each as chains of equal length.
func (s *Sampler) watchedSeries(first, count, from, to, chains int, yield turn.Yield) ([][][]float64, error) {
	series := make([][][]float64, min(count, len(s.Watched)-first))
	for _, log := range s.Chains[:chains] {
		rows, err := log.WatchedOver(first, first+len(series), from, to, yield)
		if err != nil {
			return nil, err
		}
		for k, row := range rows {
			series[k] = append(series[k], row)
		}
	}
	for _, chains := range series {
		shortest := len(slices.MinFunc(chains, func(a, b []float64) int { return len(a) - len(b) }))
		for c, chain := range chains {
			chains[c] = chain[len(chain)-shortest:]
		}
	}
	return series, nil
}
