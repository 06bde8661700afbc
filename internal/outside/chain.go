package outside

import (
	"fmt"
	"math"
	"slices"

	"gradlab/internal/engine"
	"gradlab/internal/engine/model"
	"gradlab/internal/linalg"
	"gradlab/internal/phrase"
)

// CheckGap refuses a batch that begins after the end of a chain of this many iterations.
func (b Batch) CheckGap(iterations int) error {
	if b.From <= iterations {
		return nil
	}
	reason := fmt.Sprintf("chain %d has %s, and this batch comes after %d; send the draws from %d on", b.Chain+1, phrase.Counted(iterations, "iteration"), b.From, iterations)
	return &Refusal{Fault: Gap, Reason: reason, Iterations: iterations}
}

// Continue returns a chain's state after the batch, and the iterations that are new to it. It takes the chain's
// ChecksumColumn. changed is false for a batch that brings nothing.
func (g *Reading) Continue(chain engine.Chain, checksums []float64) (next engine.Chain, segment engine.Segment, changed bool, err error) {
	if err := g.CheckGap(chain.Iteration); err != nil {
		return chain, segment, false, err
	}
	known := min(chain.Iteration-g.From, g.Draws.Rows)
	for t := range known {
		if g.checksums[t] != checksums[g.From+t] {
			return chain, segment, false, Refuse(Conflict, "%s differs from the one that came before in its place; "+
				"a program that has started again needs a new run, and each chain needs its own number", g.nameDraw(t))
		}
	}
	seconds := g.Seconds
	if seconds < 1e-9 { // too short to have been measured, and a score could overflow
		seconds = math.NaN()
	}
	if known == g.Draws.Rows {
		return g.withTotalsAlone(chain, seconds)
	}
	if err := g.checkTotalsRise(chain, seconds); err != nil {
		return chain, segment, false, err
	}

	moved := make([]bool, g.Draws.Rows-known)
	for k := range moved {
		if t := known + k; t > 0 {
			moved[k] = g.checksums[t] != g.checksums[t-1]
		} else {
			moved[k] = g.From == 0 || g.checksums[0] != checksums[g.From-1]
		}
	}
	next = chain.AfterDraws(g.entry, g.alongProbes.RowRange(known, g.Draws.Rows), moved)
	last := g.Draws.Rows - 1
	next.Position.Point = model.Point{X: slices.Clone(g.x.Row(last)), F: g.f[last]}
	next.SetTotals(g.entry, chain, seconds, g.Gradients)
	g.checkExcess(&next.Received, known)
	return next, g.segmentFrom(known), true, nil
}

// withTotalsAlone lets an empty batch at a chain's end bring its totals up to date. A repeat changes nothing.
func (g *Reading) withTotalsAlone(chain engine.Chain, seconds float64) (next engine.Chain, segment engine.Segment, changed bool, err error) {
	if g.Draws.Rows > 0 || g.From < chain.Iteration || chain.Iteration == 0 {
		return chain, segment, false, nil
	}
	if err := g.checkTotalsRise(chain, seconds); err != nil {
		return chain, segment, false, err
	}
	gradients := g.Gradients
	newSeconds := !math.IsNaN(seconds) && seconds != chain.Seconds
	newGradients := !math.IsNaN(gradients) && (chain.Uncounted || math.Round(gradients) != float64(chain.Work.Evaluations))
	if !newSeconds {
		seconds = chain.Seconds
	}
	if !newGradients && !chain.Uncounted {
		gradients = float64(chain.Work.Evaluations)
	}
	next = chain
	next.SetTotals(g.entry, chain, seconds, gradients)
	return next, g.segmentFrom(0), newSeconds || newGradients, nil
}

func (g *Reading) checkTotalsRise(chain engine.Chain, seconds float64) error {
	const fell = "%s: takes the chain's total so far, and not the batch's own, but chain %d's has fallen from %.10g to %.10g"
	if before := chain.Received.Seconds; seconds < before {
		return Refuse(Wrong, fell, "seconds", g.Chain+1, before, seconds)
	}
	if before := float64(chain.Work.Evaluations); math.Round(g.Gradients) < before {
		return Refuse(Wrong, fell, "gradients", g.Chain+1, before, g.Gradients)
	}
	return nil
}

func (g *Reading) segmentFrom(first int) engine.Segment {
	rows := g.Draws.Rows - first
	unknown := slices.Repeat([]float64{math.NaN()}, rows)
	columns := linalg.NewDense(rows, len(g.entry.Columns))
	for c, series := range [][]float64{g.Divergent, g.Depths, g.checksums} { // as the entry has them
		for t := range rows {
			columns.Row(t)[c] = math.NaN()
			if len(series) > 0 {
				columns.Row(t)[c] = series[first+t]
			}
		}
	}
	return engine.Segment{Start: g.From + first, F: g.f[first:], Delta: unknown, Alpha: unknown, Draws: g.x.RowRange(first, g.Draws.Rows), Columns: columns}
}
