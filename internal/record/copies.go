package record

import "math"

// Original returns the first of some chains that this one repeats, or nil. Chains with one seed are copies, or grow
// together from different starts. Counted apart, they would multiply the ESS and flatter R-hat.
func (l *Log) Original(among []*Log) *Log {
	for _, other := range among {
		if other != l && coincide(other.Traces().F, l.Traces().F, l.set.BurnIn) {
			return other
		}
	}
	return nil
}

// coincide says that two chains' log-likelihoods are, of late, much closer to each other than either is to its own
// last value. Independent chains are further apart than one step.
func coincide(a, b []float64, burnIn int) bool {
	const (
		fewestMoves, mostMoves, mostIterations = 20, 100, 2000
		near, exceptions                       = 0.1, 0.1 // shares of a step, and of the moves
	)
	end := min(len(a), len(b))
	var moves, apart float64
	for t := end - 1; t > max(burnIn, end-mostIterations) && moves < mostMoves && apart <= exceptions*mostMoves; t-- {
		if step := max(math.Abs(a[t]-a[t-1]), math.Abs(b[t]-b[t-1])); step > 0 {
			if moves++; math.Abs(a[t]-b[t]) > near*step {
				apart++
			}
		}
	}
	return moves >= fewestMoves && apart <= exceptions*moves
}

// distinct leaves out each chain that repeats an earlier one.
func distinct(chains []*Log) (kept []*Log) {
	for _, log := range chains {
		if log.Original(kept) == nil {
			kept = append(kept, log)
		}
	}
	return kept
}
