package analysis

import (
	"fmt"
	"slices"
	"time"

	"gradlab/internal/engine/clock"
	"gradlab/internal/judge"
	"gradlab/internal/num"
	"gradlab/internal/record"
)

// Provisional figures use at most this many chains, and this many of their latest draws.
const liveChains, liveDraws = 4, 20000

// liveEstimate is the provisional evidence, from the watched components.
type liveEstimate struct {
	judge.Evidence
	done  int
	stale time.Time
}

// liveEstimate is recomputed rarely enough that all of a run's samplers take about 2% of a core.
func (s *Sampler) liveEstimate() liveEstimate {
	s.liveMu.Lock()
	defer s.liveMu.Unlock()
	began, done := time.Now(), s.Done()
	if s.live.stale.IsZero() || (done != s.live.done && began.After(s.live.stale)) {
		cost := clock.Timed(func() { s.live.Evidence = s.recentEvidence(done) })
		s.live.done, s.live.stale = done, began.Add(min(cost*time.Duration(50*len(s.of.Samplers)), 2*time.Second))
	}
	return s.live
}

// Settled says whether the provisional figures have caught up with the chains.
func (run *Analysis) Settled() bool {
	return !slices.ContainsFunc(run.Counted().Samplers, func(s *Sampler) bool {
		return !s.isRanked() && s.liveEstimate().done != s.Done()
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

func (s *Sampler) recentEvidence(done int) judge.Evidence {
	// δ may take some hundreds of iterations to come down to where the chain moves at all.
	const young = 500
	from, to := s.Window(done)
	window := s.WatchedTrace(from, to, min(len(s.Chains), liveChains))
	// The score charges burn-in's time to the draws, so a window is charged its part of that too.
	window.BurnIn *= float64(window.Draws) / float64(s.Planned())
	evidence := judge.Glance(window, nil)
	if s.IsOutside() && done == 0 {
		return evidence.Excused("no draws have come yet")
	}
	if to-from < young {
		return evidence.Excused(fmt.Sprintf("it is too early, after %s iterations", num.Count(done)))
	}
	return evidence
}
