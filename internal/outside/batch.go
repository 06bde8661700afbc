// Package outside takes in the draws that another program has made for one of a run's entries. It checks a Batch, and
// makes of it what a chain of ours would have left.
package outside

import (
	"fmt"
	"math"

	"gradlab/internal/engine"
	"gradlab/internal/linalg"
	"gradlab/internal/num"
	"gradlab/internal/phrase"
)

// Batch is some consecutive draws of one chain. One with no draws shows that its program lives, and may bring totals.
type Batch struct {
	// Chain counts from 0. From counts the chain's iterations before the batch, burn-in included.
	Chain, From int
	// Draws has a row for each: v if Whitened, and else x with its prior mean.
	Whitened bool
	Draws    linalg.Dense
	// Seconds and Gradients are the chain's totals at the batch's end, burn-in included. They are NaN if not known.
	Seconds, Gradients float64

	// The rest is optional. These have a value for each draw. LogDensity is that of v, up to a constant.
	Divergent, Depths, LogDensity []float64
	// V has the same draws as v, where Draws has x. It serves only to check LogDensity.
	V linalg.Dense
	// MaxDepth is the limit on Depths.
	MaxDepth int
	// Target is the id of the target that was sampled.
	Target string
	// Notes go to the entry's result, each once.
	Notes []string
}

// End counts the chain's iterations after the batch.
func (b Batch) End() int { return b.From + b.Draws.Rows }

// CheckShape says what is wrong with a batch for an entry, apart from its draws' values.
func (b Batch) CheckShape(e *engine.Entry) error {
	switch {
	case b.Chain < 0 || b.Chain >= e.OwnChains:
		return Refuse(Wrong, "chain: %s has %s, numbered from 1, so there is no chain %d", e.Label, phrase.Counted(e.OwnChains, "chain"), b.Chain+1)
	case b.From < 0:
		return Refuse(Wrong, "from: takes the number of the chain's iterations before this batch, not %d", b.From)
	case b.From > e.Iterations() || b.End() > e.Iterations():
		return Refuse(Wrong, "%s was declared with at most %s a chain (burn_in %d and draws %d), and this batch has %s after the first %s; "+
			"start a run that declares more", e.Label, phrase.Counted(e.Iterations(), "iteration"), e.BurnIn, e.Draws, num.Count(b.Draws.Rows), num.Count(b.From))
	case b.V.Rows != 0 && b.V.Rows != b.Draws.Rows:
		return Refuse(Wrong, "the batch has %s of x, and %s of v", phrase.Counted(b.Draws.Rows, "draw"), num.Count(b.V.Rows))
	}
	for _, err := range []error{
		checkWidth(e, b.Draws, b.Whitened), checkWidth(e, b.V, true), checkTotal("seconds", b.Seconds), checkTotal("gradients", b.Gradients),
		b.checkSeries("divergent", b.Divergent, "0 or 1", func(v float64) bool { return v == 0 || v == 1 }),
		b.checkSeries("tree_depth", b.Depths, "a number from 0 to 1,000", func(v float64) bool { return v >= 0 && v <= 1000 }),
		b.checkSeries("log_density", b.LogDensity, "a finite number", func(v float64) bool { return math.Abs(v) <= math.MaxFloat64 }),
	} {
		if err != nil {
			return err
		}
	}
	return nil
}

func nameOf(whitened bool) string {
	if whitened {
		return "v"
	}
	return "x"
}

func checkWidth(e *engine.Entry, draws linalg.Dense, whitened bool) error {
	n, rank := e.Model.N(), e.Model.Rank()
	if draws.Rows == 0 || (whitened && draws.Cols == rank) || (!whitened && draws.Cols == n) {
		return nil
	}
	return Refuse(Wrong, "%s: each draw has %s, but on this target a draw of x has %d and a draw of v has %d",
		nameOf(whitened), phrase.Counted(draws.Cols, "number"), n, rank)
}

func checkTotal(name string, total float64) error {
	const most = 1e15
	if total < 0 || total > most {
		return Refuse(Wrong, "%s: takes the chain's total so far, which cannot be negative or above %g, not %g", name, most, total)
	}
	return nil
}

func (b Batch) checkSeries(name string, values []float64, takes string, allowed func(float64) bool) error {
	if len(values) != 0 && len(values) != b.Draws.Rows {
		return Refuse(Wrong, "%s: has %s, for %s", name, phrase.Counted(len(values), "value"), phrase.Counted(b.Draws.Rows, "draw"))
	}
	for t, v := range values {
		if !allowed(v) {
			return Refuse(Wrong, "%s: takes %s for each draw, and %s has %g", name, takes, b.nameDraw(t), v)
		}
	}
	return nil
}

// nameDraw names one of the batch's rows by its place in the chain.
func (b Batch) nameDraw(row int) string {
	return fmt.Sprintf("draw %d of chain %d", b.From+row+1, b.Chain+1)
}

// largest is far beyond any model's x, and its square can still be summed.
const largest = 1e100

// checkValues takes one of the batch's draws.
func (b Batch) checkValues(row int, draw []float64, whitened bool) error {
	for i, v := range draw {
		if inRange := math.Abs(v) <= largest; !inRange {
			return Refuse(Wrong, "%s has %g at %s[%d], where a finite number of at most %g is needed; the sampler may have diverged",
				b.nameDraw(row), v, nameOf(whitened), i+1, largest)
		}
	}
	return nil
}
