package exactness

import (
	"math"
	"slices"

	"gradlab/internal/linalg"
)

// A step's mean squared move, in posterior variances, must reach these in every direction. Below leastToTest at every δ,
// a mistake might well not show. Below leastToRun at its own δ, a run would get nowhere.
const leastToTest, leastToRun = 1e-4, 1e-7

// scatter adds up the outer products of moves, in its lower triangle.
type scatter [Rank][Rank]float64

func (s *scatter) add(move [Rank]float64, weight float64) {
	for i, a := range move {
		for j, b := range move[:i+1] {
			s[i][j] += weight * a * b
		}
	}
}

// reach is a step's mean squared move in the direction where that is least, and in the one where it is most.
func (s *sample) reach() (least, most float64) {
	moments := linalg.NewDense(Rank, Rank)
	for i := range Rank {
		for j := range Rank {
			moments.Row(i)[j] = s.moves[max(i, j)][min(i, j)] / float64(s.steps)
		}
	}
	eigenvalues, _, err := linalg.SymmetricEigen(moments, nil)
	if err != nil {
		return 0, 0
	}
	return eigenvalues[Rank-1], eigenvalues[0]
}

// immobility says in what way the sampler hardly moves, or is empty if it moves enough. One that stands still keeps
// any distribution, so its lack of drift would mean nothing.
func (t *trial) immobility() string {
	own := t.samples[ownStep]
	least, most := own.reach()
	movesAtSomeDelta := slices.ContainsFunc(t.samples, func(s *sample) bool {
		least, _ := s.reach()
		return least >= leastToTest
	})
	moves := movesAtSomeDelta && least >= leastToRun
	constant := slices.IndexFunc(own.drifts[:], func(drift zTest) bool { return drift.acceptedSquares == 0 })
	switch {
	case moves && constant < 0:
		return ""
	case moves:
		return "It never changes " + describe(constant).name + ", so most of the posterior is out of its reach."
	case own.nans == own.steps:
		return "It never accepts a proposal."
	case own.stays == own.steps && !movesAtSomeDelta:
		return "The point that it returns is always the one that it started from. Does step return the new point?"
	case own.accepted < 0.02*float64(own.steps):
		return "It accepts almost nothing. Its steps may be far too long, or its log ratio far too low."
	case t.sampler.Target > 0 && own.delta > math.Ldexp(1, 2*topRung) && movesAtSomeDelta:
		return "gradlab accepts whatever it returns, so tuning makes delta grow without end. If step accepts or rejects by itself, " +
			"return the proposal and its log ratio instead, or set TARGET = None."
	case most > 1000*least && most >= leastToTest:
		return "It moves in some directions and not in others. A step should be able to change each element of w on its own: " +
			"normal() gives a different number for each, and normal(1) only one."
	case t.sampler.Target > 0 && own.delta < math.Ldexp(1, 2*bottomRung):
		return "Tuning shrank delta to almost nothing in search of the target acceptance rate. As the steps get shorter, the log ratio should approach 0."
	}
	return "Its steps are tiny beside the width of the posterior."
}
