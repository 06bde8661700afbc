package diag

import (
	"math"
	"slices"
)

// Examination is a Summary of any program's variable.
type Examination struct {
	Summary
	// Constant says that there are enough draws, and all are the same.
	Constant bool
	// Stuck lists the chains that should have moved, and hardly did. Reason then tells of the first.
	Stuck []int
}

// Examine is Summarise for a variable that may be discrete, so that its chains may rightly keep still. It takes
// chains of equal length, and treats ties as ArviZ does. A stuck chain is compared with the others, if any of them moves.
func (w *Workspace) Examine(chains [][]float64) Examination {
	e, moves := Examination{Summary: Summary{Geyer: math.NaN(), Across: UndefinedAcross()}}, make([]int, len(chains))
	for c, chain := range chains {
		var finite bool
		if moves[c], finite = Moves(chain); !finite || len(chain) < MinDraws {
			e.Reason = checkChain(chains, c)
			return e
		}
	}
	if e.Constant = allAmong(chains, chains[0][0]); e.Constant {
		e.Reason = checkChain(chains, 0)
		return e
	}
	if e.Stuck = stuckChains(chains, moves); e.Stuck != nil {
		e.Reason = checkChain(chains, e.Stuck[0])
	}
	if len(e.Stuck) == len(chains) {
		return e
	}
	e.Across = w.acrossWithTies(chains)
	if e.Stuck != nil {
		return e
	}
	e.Geyer = w.meanGeyer(chains)
	if math.IsInf(e.Rhat, 1) {
		e.Reason = "every half-chain is constant, and they differ"
	} else if math.IsNaN(e.Geyer + e.Bulk + e.Tail + e.Rhat + e.MCSE) {
		e.Reason = tooFewValues
	}
	return e
}

// acrossWithTies has an infinite R-hat for half-chains that are constant and differ.
func (w *Workspace) acrossWithTies(chains [][]float64) Across {
	half := len(chains[0]) / 2
	a := w.across(chains, 0, float64(2*half*len(chains)))
	halves := slices.Collect(slices.Chunk(w.split[:2*half*len(chains)], half))
	if !slices.ContainsFunc(halves, varies) { // rounding may have left a variance just above 0
		a.Rhat = math.Inf(1)
		if allAmong(halves, halves[0][0]) {
			a.Rhat = math.NaN()
		}
	}
	return a
}

// meanGeyer passes over constant chains, which have none.
func (w *Workspace) meanGeyer(chains [][]float64) float64 {
	sum, count := 0.0, 0.0
	for _, chain := range chains {
		if varies(chain) {
			sum, count = sum+w.Geyer(chain), count+1
		}
	}
	return sum / count
}

func varies(chain []float64) bool { return !allAmong([][]float64{chain}, chain[0]) }

func allAmong(chains [][]float64, values ...float64) bool {
	return !slices.ContainsFunc(chains, func(chain []float64) bool {
		return slices.ContainsFunc(chain, func(v float64) bool { return !slices.Contains(values, v) })
	})
}

// stuckChains excuses a still chain if its variable is discrete, and no chain moves much more than chance would allow.
func stuckChains(chains [][]float64, moves []int) (stuck []int) {
	if slices.Min(moves) >= MinMoves {
		return nil
	}
	const lively = 10 * MinMoves
	excused := slices.Max(moves) < lively && isDiscrete(chains)
	for c := range chains {
		if moves[c] < MinMoves && !excused {
			stuck = append(stuck, c)
		}
	}
	return stuck
}

// isDiscrete knows an indicator, and a variable that comes back to a value that it has left. It is for chains with few moves.
func isDiscrete(chains [][]float64) bool {
	return allAmong(chains, 0, 1) || slices.ContainsFunc(chains, func(chain []float64) bool {
		visits := slices.Compact(slices.Clone(chain))
		slices.Sort(visits)
		return len(visits) > len(slices.Compact(visits))
	})
}
