package viz

import (
	"fmt"
	"slices"
	"strings"

	"gradlab/internal/analysis"
	"gradlab/internal/engine/sampler"
	"gradlab/internal/num"
)

// runningCounts draws how often an event has happened so far, in all of each sampler's chains. A line that is level
// shows that it has stopped.
func (b *Board) runningCounts(v View, samplers []*analysis.Sampler, statistic sampler.Statistic) Figure {
	if b.furthest() == 0 {
		return notBegun(b.Samplers...)
	}
	w, reach := b.window(v, b.furthest()), spanOf(Values{0, 4})
	var lines []Mark
	var kept []string
	for _, s := range samplers {
		s = s.Counted()
		done, column := s.Done(), b.column(s, statistic.Name, v)
		between := func(from, to int) (count float64) {
			for _, log := range s.Chains {
				for _, events := range log.Traces().Columns[column][from:to] {
					if events > 0 { // another program may not report it for every draw
						count += events
					}
				}
			}
			return count
		}
		counted, total := 0, 0.0
		iterations, totals := w.sample(done, func(at int) float64 {
			counted, total = at+1, total+between(counted, at+1)
			return total
		})
		lines = append(lines, Mark{Kind: Line, Style: b.Styles[s.Label], X: iterations, Y: totals, Label: s.Label})
		reach.include(totals...)
		if done > s.BurnIn {
			kept = append(kept, s.Label+" "+num.Count(int(between(s.BurnIn, done))))
		}
	}
	if !slices.ContainsFunc(lines, func(line Mark) bool { return len(line.X) > 0 }) {
		return empty(noneReached)
	}

	f := Figure{X: w.axis(), Y: reach.axis(statistic.Symbol+" so far", 0.05)}
	f.Y.Whole = true
	if kept != nil {
		f.Note = fmt.Sprintf("After burn-in, in all chains: %s.", strings.Join(kept, ", "))
	}
	f.Alt = fmt.Sprintf("The count of %s so far, against the iteration.", statistic.Symbol)
	b.shadeBurnIn(&f, samplers)
	f.add(lines...)
	return f
}
