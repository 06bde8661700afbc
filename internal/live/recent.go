package live

import (
	"cmp"
	"encoding/json"
	"fmt"
	"runtime"
	"slices"
	"time"

	"gradlab/internal/judge"
	"gradlab/internal/viz"
)

// recentFigure returns a plot's figure as JSON. While chains are moving, it is rebuilt rarely enough to take about 1%
// of a core, and less in a crowd. In a browser a plot costs more, and has one reader, so it gets 5%.
func (s *screen) recentFigure(plot viz.Plot, view viz.View, moving bool, crowd int) json.RawMessage {
	const mostFigures, longest = 64, 1500 * time.Millisecond
	times := time.Duration(100)
	if runtime.GOOS == "js" {
		times = 20
	}
	latest := s.figures.lock(plot.Name+"?"+view.Encode(), mostFigures)
	defer latest.Unlock()
	version, lifetime := fmt.Sprint(s.board.VersionFor(plot)), lifetimeInCrowd(min(times*latest.cost, longest), crowd)
	if version != latest.version && (!moving || time.Since(latest.at) > lifetime) {
		first := latest.at.IsZero()
		latest.rebuild(version, func() json.RawMessage { return plot.Build(s.board, view).JSON() })
		s.plotCosts.Store(plot.Name, latest.cost)
		if first {
			latest.cost = 0 // in a browser it pays for compiling, which would keep the plot still while the chains move
		}
	}
	return latest.value
}

// cheapest names the plot that took least time when it was last built.
func (s *screen) cheapest(plots []viz.Plot) string {
	if len(plots) == 0 {
		return ""
	}
	costOf := func(p viz.Plot) time.Duration {
		stored, _ := s.plotCosts.Load(p.Name)
		cost, _ := stored.(time.Duration) // 0 for one that is yet to be built
		return cost
	}
	return slices.MinFunc(plots, func(p, q viz.Plot) int { return cmp.Compare(costOf(p), costOf(q)) }).Name
}

// recentStandings asks the analysis less often in a crowd. Left to itself, that spends about 2% of a core on the
// provisional figures of each run.
func (s *screen) recentStandings() []judge.Standing {
	const times, longest = 50, 2 * time.Second
	moving, latest := s.run.Status().Moving(), &s.standings
	latest.Lock()
	defer latest.Unlock()
	alone := min(times*latest.cost, longest)
	lifetime := lifetimeInCrowd(alone, int(s.crowd.Load()))
	if !moving || lifetime == alone || time.Since(latest.at) > lifetime {
		latest.rebuild("", s.run.Analysis().Standings)
	}
	return latest.value
}
