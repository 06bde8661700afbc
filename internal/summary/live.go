package summary

import (
	"math"
	"slices"
	"time"

	"gradlab/internal/engine/clock"
	"gradlab/internal/engine/diag"
	"gradlab/internal/linalg"
)

// Provisional figures use at most this many chains, and this many of their latest draws.
const liveChains, liveDraws = 4, 20000

// liveEstimate is the provisional ESS and R-hat, from the watched components.
type liveEstimate struct {
	ess    [][3]float64
	rhat   float64
	reason string
	// share is the part of the chain's iterations whose time counts against that ESS.
	share float64

	done  int
	stale time.Time
}

// liveEstimate is recomputed rarely enough that all of a run's samplers take about 2% of a core.
func (s *Sampler) liveEstimate() liveEstimate {
	s.liveMu.Lock()
	defer s.liveMu.Unlock()
	began, done := time.Now(), s.Done()
	if s.live.stale.IsZero() || (done != s.live.done && began.After(s.live.stale)) {
		cost := clock.Timed(func() { s.live = s.estimate(done) })
		s.live.done, s.live.stale = done, began.Add(min(cost*time.Duration(50*len(s.run.Samplers)), 2*time.Second))
	}
	return s.live
}

// Settled says whether the provisional figures have caught up with the chains.
func (r *Run) Settled() bool {
	return !slices.ContainsFunc(r.Samplers, func(s *Sampler) bool {
		a := s.Analysis()
		return (a == nil || !a.Ranked()) && s.liveEstimate().done != s.Done()
	})
}

// Window is the range of iterations that provisional figures describe when done have been made:
// the draws once there are enough, and until then the latest part of burn-in.
func (s *Sampler) Window(done int) (from, to int) {
	if kept := done - s.BurnIn; kept >= min(recentWindow/4, s.BurnIn/2, s.Draws) && kept > 0 {
		return done - min(kept, liveDraws), done
	}
	to = min(done, s.BurnIn)
	return to - min(recentWindow, (to+1)/2), to
}

func (s *Sampler) estimate(done int) liveEstimate {
	from, to := s.Window(done)
	// The score charges burn-in's time to the draws, so a window is charged its part of that too.
	live := liveEstimate{rhat: math.NaN(), share: float64(to-from) / float64(done) * float64(s.Iterations()) / float64(s.Draws)}
	logs := s.Chains[:min(len(s.Chains), liveChains)]
	series, ess := make([][][]float64, len(logs[0].watched)), make([][]float64, len(logs))
	for _, log := range logs {
		rows, err := log.watchedOver(from, to)
		if err != nil {
			live.reason = err.Error()
			return live
		}
		for k, row := range rows {
			series[k] = append(series[k], row)
		}
	}

	var workspace diag.Workspace
	rhat := 0.0
	for _, chains := range series {
		shortest := len(slices.MinFunc(chains, func(a, b []float64) int { return len(a) - len(b) }))
		for c, chain := range chains {
			chains[c] = chain[len(chain)-shortest:]
		}
		if live.reason = diag.Check(chains); live.reason != "" {
			return live
		}
		for c, chain := range chains {
			ess[c] = append(ess[c], cappedESS(&workspace, chain))
		}
		rhat = max(rhat, diag.SplitRhat(chains))
	}
	live.ess, live.rhat = spreads(ess), rhat
	return live
}

// watchedOver returns the watched components over a window. Within burn-in it takes the chain's latest iterations.
func (l *Log) watchedOver(from, to int) (rows [][]float64, err error) {
	if burnIn := l.sampler.BurnIn; from >= burnIn {
		values := linalg.NewDense(len(l.watched), to-from)
		for k := range l.watched {
			rows = append(rows, values.Row(k))
		}
		return rows, l.ReadKept(values, l.watched, from-burnIn)
	}
	l.mu.Lock()
	defer l.mu.Unlock()
	for _, series := range l.recent {
		rows = append(rows, series[max(0, len(series)-(to-from)):]) // a restart may have left fewer
	}
	return rows, nil
}
