package exactness

import (
	"slices"

	"gradlab/internal/linalg"
)

// A step's mean squared move, in posterior variances, must reach these in every direction. Below leastToTest at both
// values of δ, even a gross mistake might not show. Below leastToRun at its own δ, a run would get nowhere.
const leastToTest, leastToRun = 3e-4, 1e-7

// scatter adds up the outer products of moves.
type scatter struct {
	sums  [Rank][Rank]float64
	count int
}

func (s *scatter) add(move [Rank]float64) {
	s.count++
	for i, a := range move {
		for j, b := range move {
			s.sums[i][j] += a * b
		}
	}
}

// reach is a step's mean squared move in the direction where that is least, and in the one where it is most.
func (s *scatter) reach() (least, most float64) {
	moments := linalg.NewDense(Rank, Rank)
	for i, row := range s.sums {
		for j, sum := range row {
			moments.Row(i)[j] = sum / float64(steps*max(1, s.count))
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
	least, most := t.moves[0].reach()
	lively, _ := t.moves[1].reach()
	moves := least >= leastToRun && max(least, lively) >= leastToTest
	constant := slices.IndexFunc(t.drifts[:], func(drift zTest) bool { return drift.squares == 0 })
	switch {
	case moves && constant < 0:
		return ""
	case moves:
		return "It never changes " + describe(constant).name + ", so most of the posterior is out of its reach."
	case t.tally.nans == t.tally.steps:
		return "It never accepts a proposal."
	case t.tally.accepted == 0:
		return "It never accepts a proposal. Its steps may be far too long, or its log ratio far too low."
	case most == 0:
		return "The point that it accepts is always the one that it started from. Does step return the new point?"
	case most > 1000*least && most >= leastToTest:
		return "It moves in some directions and not in others. A step should be able to change each element of w on its own: " +
			"normal() gives a different number for each, and normal(1) only one."
	case t.tally.share(t.tally.accepted) < 0.02:
		return "It accepts almost nothing. Its steps may be far too long, or its log ratio far too low."
	case t.sampler.Target > 0 && t.deltas[0] < 1e-6:
		return "Tuning shrank delta to almost nothing in search of the target acceptance rate. As the steps get shorter, the log ratio should approach 0."
	}
	return "Its steps are tiny beside the width of the posterior."
}
