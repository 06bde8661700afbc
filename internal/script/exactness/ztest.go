package exactness

import "math"

// A change or a chance that is negligible counts as 0. Rounding may well lean one way.
const negligible = 1e-10

// unseenMoves is how many rare moves might, by bad luck, be missing from a sample.
const unseenMoves = 15

// zTest tests whether the changes in independent replicates have mean 0.
type zTest struct {
	// open is the change in the replicate that is under way. The other two are sums over those that have ended.
	open, sum, squares float64
	// These give the mean square of a single accepted move.
	accepted, acceptedSquares float64
}

// add takes a proposal's change, and its chance of acceptance.
func (t *zTest) add(change, alpha float64) {
	t.accepted += alpha
	if math.Abs(change) > negligible {
		t.open += alpha * change
		t.acceptedSquares += alpha * change * change
	}
}

func (t *zTest) endReplicate() {
	t.sum += t.open
	t.squares += t.open * t.open
	t.open = 0
}

// z is nearly Σd/√Σd². Unlike Student's t, that cannot be made large by a few changes, or by a constant. But many slight
// changes one way may be balanced by rare moves the other way, so the variance also allows for some that were not seen.
func (t zTest) z() float64 {
	if t.acceptedSquares == 0 {
		return 0
	}
	return t.sum / math.Sqrt(t.squares+unseenMoves*t.acceptedSquares/t.accepted)
}

func largestZ(tests []zTest) (largest float64) {
	for _, t := range tests {
		largest = max(largest, math.Abs(t.z()))
	}
	return largest
}
